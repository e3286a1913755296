using Portolan.Criteria;
using Portolan.Mapping;
using Portolan.Storage;

namespace Portolan.Loading;

/// <summary>The one statement that reads a relation for many owners. Its objects are not complete until their load is.</summary>
internal static class RelationReads
{
    /// <summary>The object for each foreign key, or the default where there is none. What the load knows is not read again.</summary>
    public static async ValueTask<Loaded[]> TargetsAsync(Load load, EntityModel target, IReadOnlyList<Value> keys, CancellationToken cancellationToken)
    {
        var found = new Loaded[keys.Count];
        Dictionary<Value, int>? missing = null;
        for (var i = 0; i < found.Length; i++)
        {
            if (keys[i].IsNull)
            {
                continue;
            }

            found[i] = load.Known(target.Layout, keys[i]);
            if (found[i].Entity is null)
            {
                (missing ??= []).TryAdd(keys[i], missing.Count);
            }
            else if (found[i].Entry is { } entry && entry.Model.Relations.Length > 0)
            {
                load.Lazy.Adopt(entry);
            }
        }

        if (missing is not null)
        {
            var sink = new TargetSink(load, target.Layout, missing);
            await ReadAsync(load, load.Context.Runtime.Selects.Referenced(target, load.Context.Scope.AllTenants), sink.Keys, sink, cancellationToken).ConfigureAwait(false);
            for (var i = 0; i < found.Length; i++)
            {
                if (found[i].Entity is null && missing.TryGetValue(keys[i], out var position))
                {
                    found[i] = sink.Found[position];
                }
            }
        }

        return target.Base is null ? found : Array.ConvertAll(found, one => target.ClrType.IsInstanceOfType(one.Entity) ? one : default);
    }

    /// <summary>The items for each owner's key. The items of an owner that is marked in <paramref name="overwritten"/> take their rows.</summary>
    public static async ValueTask<ItemLists> ItemsAsync(Load load, CollectionMember member, IReadOnlyList<Value> keys, bool[]? overwritten, CancellationToken cancellationToken)
    {
        var select = load.Context.Runtime.Selects.Items(member, load.Options.IgnoredFilters ?? [], load.Context.Scope.AllTenants);
        var lists = new ItemLists(load, member, select, keys, overwritten);
        await ReadAsync(load, select, lists.Keys, lists, cancellationToken).ConfigureAwait(false);
        return lists;
    }

    public static ValueTask ReadAsync(Load load, LoadSelect select, Value[] keys, IRowSink sink, CancellationToken cancellationToken) =>
        load.Context.Connection.ReadAsync(select.Select, select.Bind(Value.OfList(keys), load.Context.Scope), sink, load.Options.Reads, cancellationToken);

    private sealed class TargetSink(Load load, RowLayout layout, Dictionary<Value, int> positions) : IRowSink
    {
        public Value[] Keys { get; } = [.. positions.Keys];

        public Loaded[] Found { get; } = new Loaded[positions.Count];

        public void Accept(ReadOnlySpan<Value> row)
        {
            var key = Mapping.Keys.Of(layout.Key, row);
            var position = LoadSelects.IsPositional(layout) ? (int)row[^1].Integer : positions[key];
            Found[position] = load.Take(layout, row);
            if (Found[position].Entry is { } entry && Keys[position] != key)
            {
                load.Context.Tracker[layout].NoteSpelling(Keys[position], entry);
            }
        }
    }
}
