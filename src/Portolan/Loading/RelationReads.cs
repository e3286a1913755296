using Portolan.Criteria;
using Portolan.Mapping;
using Portolan.Storage;
using Portolan.Tracking;

namespace Portolan.Loading;

/// <summary>The one statement that reads a relation for many owners. Its objects are not complete until their load is.</summary>
internal static class RelationReads
{
    /// <summary>The object for each foreign key, or the default where there is none. What the load knows is not read again.</summary>
    public static async ValueTask<Loaded[]> TargetsAsync(Load load, EntityModel target, List<Value> keys, CancellationToken cancellationToken)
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

        return Array.ConvertAll(found, one => target.ClrType.IsInstanceOfType(one.Entity) ? one : default);
    }

    /// <summary>The items for each owner's key. The items of an owner that is marked in <paramref name="overwritten"/> take their rows.</summary>
    public static async ValueTask<ItemList?[]> ItemsAsync(Load load, CollectionMember member, List<Value> keys, bool[]? overwritten, CancellationToken cancellationToken)
    {
        var sink = new ItemSink(load, member, keys, overwritten);
        var select = load.Context.Runtime.Selects.Items(member, load.Options.IgnoredFilters ?? [], load.Context.Scope.AllTenants);
        await ReadAsync(load, select, [.. sink.Positions.Keys], sink, cancellationToken).ConfigureAwait(false);
        return [.. keys.Select(key => sink.Lists[sink.Positions[key]])];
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

    private sealed class ItemSink : IRowSink
    {
        private readonly Load _load;
        private readonly CollectionMember _member;
        private readonly bool _isPositional;
        private readonly List<(Value Key, bool IsOverwritten)> _owners = [];
        private readonly Dictionary<Value, Loaded>? _shared;
        private int _last;

        public ItemSink(Load load, CollectionMember member, List<Value> keys, bool[]? overwritten)
        {
            (_load, _member, _isPositional, Positions) = (load, member, LoadSelects.IsPositional(member.Entity.Layout), new(keys.Count));
            _shared = member.Through is not null && !load.Options.IsTracked ? [] : null;
            for (var i = 0; i < keys.Count; i++)
            {
                if (Positions.TryAdd(keys[i], Positions.Count))
                {
                    _owners.Add((keys[i], overwritten?[i] ?? false));
                }
            }

            Lists = new ItemList?[Positions.Count];
        }

        public Dictionary<Value, int> Positions { get; }

        public ItemList?[] Lists { get; }

        public void Accept(ReadOnlySpan<Value> row)
        {
            _last = _isPositional ? (int)row[^1].Integer : _owners[_last].Key == row[^1] ? _last : Positions[row[^1]];
            var list = Lists[_last] ??= new();
            list.Items.Add(Take(row));
            if (_member.ItemKey is { } name)
            {
                (list.Names ??= []).Add(name.Codec.DecodeBoxed(row[name.Index]) ?? "");
            }

            if (_isPositional && _load.Options.IsTracked && _member.Link is { } link && Keys.Of(link.Slots, row) is var spelling && spelling != _owners[_last].Key
                && _load.Context.Tracker[_member.Entity.Layout] is var owners && owners.Find(_owners[_last].Key) is { } owner)
            {
                owners.NoteSpelling(spelling, owner);
            }
        }

        private Loaded Take(ReadOnlySpan<Value> row)
        {
            var layout = _member.Target.Layout;
            if (_shared is null)
            {
                return _load.Take(layout, row, _owners[_last].IsOverwritten);
            }

            var key = Keys.Of(layout.Key, row);
            return _shared.TryGetValue(key, out var known) ? known : _shared[key] = _load.Take(layout, row);
        }
    }
}

/// <summary>One owner's items as they were read, with their names if they are a dictionary's.</summary>
internal sealed class ItemList
{
    public List<Loaded> Items { get; } = [];

    public List<object>? Names { get; set; }
}
