using Portolan.Mapping;
using Portolan.Storage;
using Portolan.Tracking;

namespace Portolan.Loading;

/// <summary>Finds objects by key: in the session where it can, else in the store.</summary>
internal static class Finder
{
    public static async ValueTask<T?> FindAsync<T>(SessionContext context, EntityModel entity, object key, bool mustExist, CancellationToken cancellationToken)
        where T : class
    {
        using var pass = context.Gate.Enter();
        cancellationToken.ThrowIfCancellationRequested();
        var stored = Keys.Encode(entity, key);
        if (!TryKnown(context, entity, stored, out var found))
        {
            var select = context.Runtime.Selects.ByKey(entity, filtered: true, context.Scope.AllTenants);
            var sink = new OneSink(new(context, Options(context, entity)), entity.Layout, overwrites: false);
            await sink.Load.ReadAsync(entity, select.Select, select.Bind(stored, context.Scope), sink, cancellationToken).ConfigureAwait(false);
            found = Conclude(context, entity, stored, sink.Found);
        }

        return found as T ?? (mustExist ? throw NotFound(entity) : null);
    }

    /// <summary>The objects that exist, each once, in the order of their keys in <paramref name="keys"/>.</summary>
    public static async Task<List<T>> FindManyAsync<T>(SessionContext context, EntityModel entity, IEnumerable<object> keys, CancellationToken cancellationToken)
        where T : class
    {
        Value[] wanted = [.. keys.Select(key => Keys.Encode(entity, key)).Distinct()];
        using var pass = context.Gate.Enter();
        cancellationToken.ThrowIfCancellationRequested();
        var load = new Load(context, Options(context, entity));
        var found = new object?[wanted.Length];
        List<int> missing = [.. Enumerable.Range(0, wanted.Length).Where(i => !TryKnown(context, entity, wanted[i], out found[i]))];
        var sink = new ManySink(load, entity.Layout);
        if (missing.Count > 0)
        {
            var select = context.Runtime.Selects.ByKeys(entity, context.Scope.AllTenants);
            var arguments = select.Bind(Value.OfList([.. missing.Select(i => wanted[i])]), context.Scope);
            await load.ReadAsync(entity, select.Select, arguments, sink, cancellationToken).ConfigureAwait(false);
            missing.ForEach(i => found[i] = Conclude(context, entity, wanted[i], sink.Found.GetValueOrDefault(wanted[i])));
        }

        if (entity.Layout.Relations.Count > 0)
        {
            foreach (var entry in wanted.Except(sink.Found.Keys).Select(key => context.Tracker[entity.Layout].Find(key)).OfType<Entry>())
            {
                load.Lazy.Adopt(entry);
            }
        }

        return [.. found.OfType<T>()];
    }

    /// <summary>Reads an object and what it owns again, over any unsaved changes. The caller holds the gate.</summary>
    public static async ValueTask ReloadAsync(SessionContext context, Entry entry, CancellationToken cancellationToken)
    {
        var root = entry.Layout.Root;
        var select = context.Runtime.Selects.ByKey(root, filtered: false, context.Scope.AllTenants);
        var sink = new OneSink(new(context, new(IsTracked: true, context.Reads)), entry.Layout, overwrites: true);
        await sink.Load.ReadAsync(root, select.Select, select.Bind(entry.Key, context.Scope), sink, cancellationToken).ConfigureAwait(false);
        if (sink.Found != entry)
        {
            context.Tracker.Detach(entry);
            throw new EntityNotFoundException($"This {entry.Model.Name} was deleted after it was loaded, so the session has let it go. Add a new one if it is still wanted.");
        }
    }

    private static LoadOptions Options(SessionContext context, EntityModel entity) => new(IsTracked: true, context.Reads with { CacheFor = entity.Layout.CacheFor });

    private static EntityNotFoundException NotFound(EntityModel entity) =>
        new($"There is no {entity.Name} with that key that this session can see. Check the key, or use FindAsync, which gives null.");

    private static bool TryKnown(SessionContext context, EntityModel entity, in Value key, out object? found)
    {
        var set = context.Tracker.Sets[entity.Layout.Index];
        var entry = set?.Find(key);
        if (set is not null && entry is not { State: EntryState.Stored } && context.Tracker.Added.Count > 0)
        {
            entry = set.FindAdded(key) ?? entry;
        }

        found = entry is { State: not EntryState.Removed } ? entry.Entity : null;
        return entry is not null && (entry.State != EntryState.Stored || (!entry.IsStale && (entry.IsVisible || !entry.Layout.HasFilters)));
    }

    private static object? Conclude(SessionContext context, EntityModel entity, in Value key, Entry? found)
    {
        if (found is not null)
        {
            found.IsVisible = true;
        }
        else if (entity.Base is null && !entity.Layout.HasFilters && context.Tracker[entity.Layout].Find(key) is { } gone && !Differences.InAggregate(gone))
        {
            context.Tracker.Detach(gone);
        }

        return found?.Entity;
    }

    private sealed class OneSink(Load load, RowLayout layout, bool overwrites) : IRowSink
    {
        public Load Load => load;

        public Entry? Found { get; private set; }

        public void Accept(ReadOnlySpan<Value> row) => Found = load.Take(layout, row, overwrites).Entry;

        public void Restart() => Found = null;
    }

    private sealed class ManySink(Load load, RowLayout layout) : IRowSink
    {
        public Dictionary<Value, Entry> Found { get; } = [];

        public void Accept(ReadOnlySpan<Value> row) => Found[Keys.Of(layout.Key, row)] = load.Take(layout, row).Entry!;

        public void Restart() => Found.Clear();
    }
}
