using System.Runtime.InteropServices;
using Portolan.Criteria;
using Portolan.Mapping;
using Portolan.Storage;
using Portolan.Tracking;

namespace Portolan.Loading;

/// <summary>Takes the rows of a collection for many owners, and sorts their objects by owner. Each owner's items are a chain through one list.</summary>
internal sealed class ItemLists : IRowSink
{
    private readonly Load _load;
    private readonly CollectionMember _member;
    private readonly bool[]? _overwritten;
    private readonly bool _isPositional;
    private readonly LoadSelect _select;
    private readonly Dictionary<Value, int> _positions;
    private readonly Dictionary<Value, Loaded>? _shared;

    // An item is its entry if it is tracked, and else its object.
    private readonly ChunkedList<(object Item, long Rank, int Previous)> _items = new();
    private readonly List<long> _ranks = [];
    private readonly List<object>? _names;

    // By owner: the place of its key in Keys. By that place: the first owner with the key, and the end and length of its chain.
    private readonly int[] _placeOf;
    private readonly (int Owner, int Last, int Count)[] _chains;
    private int _current;

    /// <summary>The items of an owner that is marked in <paramref name="overwritten"/> take their rows, whatever changes they have.</summary>
    public ItemLists(Load load, CollectionMember member, LoadSelect select, IReadOnlyList<Value> ownerKeys, bool[]? overwritten)
    {
        (_load, _member, _select, _overwritten, _isPositional) = (load, member, select, overwritten, LoadSelects.IsPositional(member.Entity.Layout));
        (_positions, _placeOf, _chains) = (new(ownerKeys.Count), new int[ownerKeys.Count], new (int, int, int)[ownerKeys.Count]);
        _shared = member.Through is not null && !load.Options.IsTracked ? [] : null;
        _names = member.ItemKey is null ? null : [];
        for (var i = 0; i < ownerKeys.Count; i++)
        {
            if (!_positions.TryGetValue(ownerKeys[i], out _placeOf[i]))
            {
                _positions.Add(ownerKeys[i], _placeOf[i] = _positions.Count);
                _chains[_placeOf[i]].Owner = i;
            }
        }

        Keys = [.. _positions.Keys];
    }

    /// <summary>The owners' keys, each once.</summary>
    public Value[] Keys { get; }

    public bool HasSeveralForOne => Array.Exists(_chains, chain => chain.Count > 1);

    public void Accept(ReadOnlySpan<Value> row)
    {
        ref readonly var matched = ref row[_select.OwnerOutput];
        _current = _isPositional ? (int)matched.Integer : Keys[_current] == matched ? _current : _positions[matched];
        ref var chain = ref _chains[_current];
        var (entity, entry) = Take(row, _overwritten?[chain.Owner] ?? false);
        _items.Add((entry ?? entity, _select.RankOutput is { } rank ? row[rank].Integer : 0, chain.Last));
        _names?.Add(_member.ItemKey!.Codec.DecodeBoxed(row[_member.ItemKey.Index]) ?? "");
        (chain.Last, chain.Count) = (_items.Count - 1, chain.Count + 1);

        if (_isPositional && _load.Options.IsTracked && _member.Link is { } link && Mapping.Keys.Of(link.Slots, row) is var spelling && spelling != Keys[_current]
            && _load.Context.Tracker[_member.Entity.Layout] is var owners && owners.Find(Keys[_current]) is { } owner)
        {
            owners.NoteSpelling(spelling, owner);
        }
    }

    /// <summary>Replaces the contents of the lists with an owner's items, and with their names if they are a dictionary's.</summary>
    public void CopyTo(int owner, List<Loaded> items, List<object>? names = null)
    {
        items.Clear();
        names?.Clear();
        _ranks.Clear();
        var (_, at, count) = _chains[_placeOf[owner]];
        for (; items.Count < count; at = _items[at].Previous)
        {
            items.Add(_items[at].Item is Entry entry ? new(entry.Entity, entry) : new(_items[at].Item, null));
            _ranks.Add(_items[at].Rank);
            if (_names is not null)
            {
                names?.Add(_names[at]);
            }
        }

        items.Reverse();
        names?.Reverse();
        if (_select.RankOutput is not null)
        {
            _ranks.Reverse();
            CollectionsMarshal.AsSpan(_ranks).Sort(CollectionsMarshal.AsSpan(items));
        }
    }

    private Loaded Take(ReadOnlySpan<Value> row, bool overwrites)
    {
        var layout = _member.Target.Layout;
        if (_shared is null)
        {
            return _load.Take(layout, row, overwrites);
        }

        var key = Mapping.Keys.Of(layout.Key, row);
        return _shared.TryGetValue(key, out var known) ? known : _shared[key] = _load.Take(layout, row);
    }
}
