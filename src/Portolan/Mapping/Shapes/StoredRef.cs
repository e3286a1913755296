using Portolan.Storage;

namespace Portolan.Mapping;

/// <summary>A <see cref="Ref{T}"/> that came from a row or a key.</summary>
internal interface IStoredRef : IRef
{
    Value StoredKey { get; }

    IRefSource Source { get; set; }

    void Resolve(object? target);
}

/// <summary>Where a stored <see cref="Ref{T}"/> gets its object.</summary>
internal interface IRefSource
{
    /// <summary>The class whose key the references hold.</summary>
    EntityModel Keyed { get; }

    /// <summary>Resolves the reference, and the others of its batch, or throws.</summary>
    ValueTask LoadAsync(IStoredRef reference, CancellationToken cancellationToken);
}

internal sealed class StoredRef<T>(Value key, IRefSource source) : Ref<T>, IStoredRef
    where T : class
{
    public Value StoredKey => key;

    public IRefSource Source { get; set; } = source;

    public void Resolve(object? target) => Loaded = target as T;

    private protected override object? ReadKey() => Keys.Decode(Source.Keyed, key);

    private protected override ValueTask<T> FetchAsync(CancellationToken cancellationToken) => Loaded is { } loaded ? new(loaded) : LoadFirstAsync(cancellationToken);

    private async ValueTask<T> LoadFirstAsync(CancellationToken cancellationToken)
    {
        await Source.LoadAsync(this, cancellationToken).ConfigureAwait(false);
        return Value;
    }
}
