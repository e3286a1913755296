using System.Runtime.CompilerServices;
using Portolan.Storage;

namespace Portolan.Memory;

/// <summary>
/// How a table is held. A row has a value for each column, by ordinal, and then its mark: an integer that rises in the order of
/// arrival, whose <see cref="Value.Reference"/> is free for whoever loaded the row. An update keeps the mark.
/// </summary>
internal sealed class TableLayout
{
    private static readonly ConditionalWeakTable<Table, TableLayout> Known = [];

    private TableLayout(Table table)
    {
        Table = table;
        Mark = table.Columns.Count;
        Identity = table.Columns.Find(c => c.Fill == ColumnFill.Identity);

        int[] key = table.Key.Length > 0 ? [.. table.Key.Select(c => c.Ordinal)] : [Mark];
        List<RowOrder> orders = [new(table.Key, key, isUnique: table.Key.Length > 0)];
        foreach (var index in table.Indexes.Concat(table.ForeignKeys.Select(f => new TableIndex(f.Columns, IsUnique: false))))
        {
            int[] positions = [.. index.Columns.Select(c => c.Ordinal).Union(key)];
            if (index.IsUnique || !orders.Exists(o => o.Positions.AsSpan().StartsWith(positions.AsSpan(0, index.Columns.Length))))
            {
                orders.Add(new(index.Columns, positions, index.IsUnique));
            }
        }

        Orders = [.. orders];
    }

    public Table Table { get; }

    /// <summary>Where the mark stands in a row.</summary>
    public int Mark { get; }

    public Column? Identity { get; }

    /// <summary>The key's index, then the others. Every foreign key starts one of them.</summary>
    public RowOrder[] Orders { get; }

    public static TableLayout Of(Table table) => Known.GetValue(table, static t => new(t));

    public Value[] NewRow() => new Value[Mark + 1];
}
