namespace Portolan.Storage;

/// <summary>An immutable read or set-based write. It is built once for each shape, and run with an array of arguments.</summary>
internal abstract class Statement
{
    /// <summary>The store's own translation. A statement belongs to one store, and racing writers store equal values.</summary>
    public object? Translation { get; set; }
}
