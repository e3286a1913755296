namespace Portolan;

/// <summary>A <see cref="Ref{T}"/> of any class.</summary>
internal interface IRef
{
    /// <summary>The object, or null while it is not loaded.</summary>
    object? Target { get; }

    object? Key { get; }
}
