using Microsoft.Extensions.Caching.Hybrid;
using Microsoft.Extensions.DependencyInjection;
using Portolan.Caching;
using Portolan.Mapping;
using Portolan.Storage;

namespace Portolan;

/// <summary>Gives a store a cache, for the queries and maps that say <c>Cached</c>.</summary>
public static class CacheExtensions
{
    private const int MaxNameLength = 100;

    /// <summary>Keeps the rows of cached reads in a <see cref="HybridCache"/>. Every node that writes to the database needs this call too.</summary>
    /// <param name="builder">The builder.</param>
    /// <param name="name">Names the database in the cache: the same on all of its nodes, and different for every other database.</param>
    /// <param name="cache">The cache. If none is given, it is taken from the application's services.</param>
    /// <param name="options">Limits and times.</param>
    public static DataStoreBuilder UseCache(this DataStoreBuilder builder, string name, HybridCache? cache = null, RowCacheOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(builder);
        ArgumentException.ThrowIfNullOrWhiteSpace(name);
        if (name.Length > MaxNameLength || !name.All(c => char.IsAsciiLetterOrDigit(c) || c is '.' or '-' or '_'))
        {
            throw new ArgumentException($"A cache's name has up to {MaxNameLength} ASCII letters, digits, dots, hyphens and underscores.", nameof(name));
        }

        return builder.UseFront((store, context) =>
        {
            var found = cache ?? context.Services?.GetService<HybridCache>() ?? throw new InvalidOperationException(
                "UseCache found no HybridCache. Pass one, or call services.AddHybridCache() and build the store with AddPortolan.");
            return new CachingStore(store, new SharedCache(found, name, options ?? new(), context), context);
        });
    }

    /// <summary>
    /// Drops what was cached from the tables of a class, of what it owns and of its link tables. Call it once a write that Portolan cannot
    /// see has been committed: raw SQL, a trigger, another program. Without a cache it does nothing.
    /// </summary>
    public static Task InvalidateCacheAsync<T>(this DataStore store)
        where T : class
    {
        ArgumentNullException.ThrowIfNull(store);
        var maps = store.Model.MapsOf(typeof(T)) is { Length: > 0 } all ? all : [store.Model.Get(typeof(T))];
        HashSet<Table> tables = [];
        HashSet<RowLayout> seen = [];
        Array.ForEach(maps, map => Collect(map.Layout));
        return Invalidate(store, tables);

        void Collect(RowLayout layout)
        {
            if (seen.Add(layout))
            {
                var lists = layout.Relations.OfType<CollectionMember>().ToList();
                tables.UnionWith(layout.Parts.Select(part => part.Table).Concat(lists.Select(list => list.Through?.Table).OfType<Table>()));
                lists.FindAll(list => list.IsOwned).ForEach(owned => Collect(owned.Target.Layout));
            }
        }
    }

    /// <summary>Drops everything that was cached from this store. Without a cache it does nothing.</summary>
    public static Task InvalidateCacheAsync(this DataStore store)
    {
        ArgumentNullException.ThrowIfNull(store);
        return Invalidate(store, store.Model.Tables);
    }

    private static Task Invalidate(DataStore store, IEnumerable<Table> tables) =>
        store.Backend.As<CachingStore>()?.Stamps.RenewAsync(tables) ?? Task.CompletedTask;
}
