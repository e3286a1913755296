using Portolan.Storage;

namespace Portolan.Caching;

/// <summary>A store with a cache in front of it.</summary>
internal sealed class CachingStore(Store inner, SharedCache cache, StoreContext context) : ForwardingStore(inner)
{
    public TableStamps Stamps { get; } = new(cache, context);

    public EntryShelf Entries { get; } = new(cache, context.Time);

    public bool IsPaused => cache.IsPaused;

    protected override StoreConnection Wrap(StoreConnection connection) => new CachingConnection(connection, this);
}
