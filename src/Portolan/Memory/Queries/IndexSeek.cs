using Portolan.Storage;

namespace Portolan.Memory;

/// <summary>The use of one index: equal values for its first columns, then a set or a range for the next.</summary>
internal sealed class IndexSeek
{
    private readonly Table _table;
    private readonly int _index;
    private readonly Restriction[] _equal;
    private readonly Condition? _set;
    private readonly Restriction? _lower;
    private readonly Restriction? _upper;
    private readonly bool _isUnique;
    private readonly bool _isSorted;
    private readonly bool _descending;

    public IndexSeek(Table table, int index, Restrictions known, IReadOnlyList<Ordering> sort)
    {
        (_table, _index) = (table, index);
        var order = TableLayout.Of(table).Orders[index];
        _equal = [.. order.Positions.TakeWhile(known.Equal.ContainsKey).Select(p => known.Equal[p])];
        _isUnique = order.IsUnique && _equal.Length >= order.Declared.Length
            && order.Declared.All(c => !c.IsNullable || !known.Equal[c.Ordinal].MatchesNull);

        var rest = order.Positions[_equal.Length..];
        if (rest is [var next, ..] && !known.Sets.TryGetValue(next, out _set))
        {
            (_lower, _upper) = (known.Lower.GetValueOrDefault(next), known.Upper.GetValueOrDefault(next));
        }

        // Terms that are fixed do not affect the order.
        var moving = sort.Where(o => known.PositionOf(o.Term) is not { } p || !known.Equal.ContainsKey(p)).ToList();
        _descending = moving is [{ IsDescending: true }, ..];
        _isSorted = sort.Count > 0 && moving.Count <= rest.Length
            && moving.Index().All(o => o.Item.IsDescending == _descending && known.PositionOf(o.Item.Term) == rest[o.Index]);
        _descending &= _isSorted;
    }

    public Access ToAccess(Scope scope)
    {
        var kind = _isUnique ? Access.Unique
            : Array.Exists(_equal, r => r.Other.Reads.Count > 0) ? Access.Linked
            : _set is not null ? Access.Listed
            : _equal.Length > 0 ? Access.Fixed
            : Access.Scan;
        var detail = (_equal.Length * 8) + (_lower is null ? 0 : 2) + (_upper is null ? 0 : 2) + (_isSorted ? 1 : 0);
        return new(kind + detail, _isSorted, () => _set is null ? Range : Each(Conditions.Members(_set, scope), scope.Shape.AddKept()));
    }

    private Func<Frame, IEnumerable<Value[]>> Each(Func<Frame, HashSet<Value>> members, int place)
    {
        var direction = _descending ? -1 : 1;
        var comparer = Comparer<Value>.Create((a, b) => direction * ValueOrder.Compare(a, b));
        Func<Frame, Value[]> sorted = frame => [.. members(frame).Order(comparer)];
        return frame => frame.Data[_table] is { } rows && Prefix(frame) is { } prefix
            ? frame.Keep(place, sorted).SelectMany(member => Starting(rows[_index], [.. prefix, member]))
            : [];
    }

    private IEnumerable<Value[]> Range(Frame frame)
    {
        if (frame.Data[_table] is not { } rows || Prefix(frame) is not { } prefix)
        {
            return [];
        }

        if (_isUnique)
        {
            return rows[_index].Find(prefix) is { } row ? [row] : [];
        }

        var low = _lower is null ? new(prefix, IsAfter: false) : new Bound([.. prefix, _lower.Other.Evaluate(frame)], _lower.Operator == ComparisonOperator.Greater);
        var high = _upper is null ? new(prefix, IsAfter: true) : new Bound([.. prefix, _upper.Other.Evaluate(frame)], _upper.Operator == ComparisonOperator.LessOrEqual);
        return rows[_index].Between(low, high, _descending);
    }

    private IEnumerable<Value[]> Starting(RowTree tree, Value[] prefix) => tree.Between(new(prefix, IsAfter: false), new(prefix, IsAfter: true), _descending);

    /// <summary>The values for the first columns; null if no row can match them.</summary>
    private Value[]? Prefix(Frame frame)
    {
        var prefix = new Value[_equal.Length];
        for (var i = 0; i < prefix.Length; i++)
        {
            if ((prefix[i] = _equal[i].Other.Evaluate(frame)).IsNull && !_equal[i].MatchesNull)
            {
                return null;
            }
        }

        return prefix;
    }
}
