using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;

namespace Portolan;

/// <summary>
/// A reference that loads when it is awaited. That one statement loads the same relation for every object of the same result.
/// </summary>
public class Ref<T> : IRef, IEquatable<Ref<T>>
    where T : class
{
    /// <summary>Refers to an object in hand.</summary>
    public Ref(T value) => Loaded = value ?? throw new ArgumentNullException(nameof(value));

    private protected Ref()
    {
    }

    /// <summary>Whether <see cref="Value"/> can be read.</summary>
    public bool IsLoaded => Loaded is not null;

    /// <summary>The loaded object. In a query it stands for a join, and needs no load.</summary>
    /// <exception cref="InvalidOperationException">It is not loaded.</exception>
    public T Value => Loaded ?? throw new InvalidOperationException(
        $"This Ref<{typeof(T).Name}> is not loaded. Await it first, or name it in the query's Include.");

    /// <summary>The object's key, with no load; a tuple for a composite key. Null while a new object has none.</summary>
    public object? Key => ReadKey();

    object? IRef.Target => Loaded;

    private protected T? Loaded { get; set; }

    /// <summary>Refers to an object in hand; null stays null.</summary>
    [return: NotNullIfNotNull(nameof(value))]
    public static implicit operator Ref<T>?(T? value) => value is null ? null : new(value);

    /// <summary>Whether both lead to the same row.</summary>
    public static bool operator ==(Ref<T>? left, Ref<T>? right) => left is null ? right is null : left.Equals(right);

    /// <summary>Whether they lead to different rows.</summary>
    public static bool operator !=(Ref<T>? left, Ref<T>? right) => !(left == right);

    /// <summary>Loads the object unless it is loaded.</summary>
    /// <exception cref="EntityNotFoundException">Its row does not exist.</exception>
    public ValueTask<T> LoadAsync(CancellationToken cancellationToken = default) => FetchAsync(cancellationToken);

    /// <summary>Lets <c>await album.Artist</c> stand for <see cref="LoadAsync"/>.</summary>
    public ValueTaskAwaiter<T> GetAwaiter()
    {
#pragma warning disable CA2012 // The awaiter is the task's only consumer.
        return LoadAsync().GetAwaiter();
#pragma warning restore CA2012
    }

    /// <inheritdoc />
    public bool Equals(Ref<T>? other) =>
        other is not null
        && (ReferenceEquals(this, other) || (Loaded is not null && ReferenceEquals(Loaded, other.Loaded)) || (Key is { } key && key.Equals(other.Key)));

    /// <inheritdoc />
    public sealed override bool Equals(object? obj) => Equals(obj as Ref<T>);

    /// <inheritdoc />
    public sealed override int GetHashCode() => Key?.GetHashCode() ?? RuntimeHelpers.GetHashCode(Loaded);

    /// <inheritdoc />
    public sealed override string ToString() => $"Ref<{typeof(T).Name}>({Key ?? "new"})";

    private protected virtual object? ReadKey() => KeyReaders.Read(Value);

    private protected virtual ValueTask<T> FetchAsync(CancellationToken cancellationToken) => new(Value);
}
