using Portolan.Storage;

namespace Portolan.Memory;

/// <summary>Finds the rows that hold given values in some columns, by the index that covers most of them.</summary>
internal sealed class RowFinder
{
    private readonly Table _table;
    private readonly int[] _positions;
    private readonly int _index;
    private readonly int[] _prefix;

    public RowFinder(Table table, IEnumerable<Column> columns)
    {
        _table = table;
        _positions = [.. columns.Select(c => c.Ordinal)];
        (_index, _prefix) = TableLayout.Of(table).Orders
            .Select((order, index) => (Order: order, Index: index, Prefix: order.Positions.TakeWhile(_positions.Contains).ToArray()))
            .OrderByDescending(o => o.Order.IsUnique && o.Prefix.Length >= o.Order.Declared.Length)
            .ThenByDescending(o => o.Prefix.Length)
            .Select(o => (o.Index, o.Prefix))
            .First();
    }

    /// <summary>The rows that agree with <paramref name="sample"/> in the columns. Null matches nothing.</summary>
    public List<Value[]> Find(Draft data, Value[] sample)
    {
        if (data[_table] is not { } rows || Array.Exists(_positions, p => sample[p].IsNull))
        {
            return [];
        }

        var prefix = Array.ConvertAll(_prefix, p => sample[p]);
        return [.. rows[_index].Between(new(prefix, IsAfter: false), new(prefix, IsAfter: true)).Where(row => Array.TrueForAll(_positions, p => row[p] == sample[p]))];
    }
}
