using Portolan.Storage;

namespace Portolan.Memory;

/// <summary>The rows of every table at one moment. It never changes, so any thread may read it.</summary>
internal sealed class Snapshot(TableRows?[] tables, long edition = 0)
{
    public static Snapshot Empty { get; } = new([]);

    /// <summary>How often its keeper had taken in rows from outside. Writes leave it as it is.</summary>
    public long Edition { get; } = edition;

    /// <summary>A table's rows; null if it has never had any. A table that has not changed between two snapshots gives the same object.</summary>
    public TableRows? this[Table table] => table.Ordinal < tables.Length ? tables[table.Ordinal] : null;

    /// <summary>Holds rows that were fetched elsewhere, with a value for each column, so that a <see cref="QueryPlan"/> can read them.</summary>
    /// <remarks>Nothing is checked. Of rows with one key, the last counts.</remarks>
    public Snapshot With(Table table, IEnumerable<Value[]> rows)
    {
        var draft = Edit();
        var held = draft.Edit(table);
        foreach (var values in rows)
        {
            var row = held.Layout.NewRow();
            values.AsSpan(0, table.Columns.Count).CopyTo(row);
            held.Stamp(row);
            if (held[0].Find(Array.ConvertAll(held.Layout.Orders[0].Positions, p => row[p])) is { } earlier)
            {
                held.Remove(earlier);
            }

            held.Add(row);
        }

        return draft.Freeze();
    }

    public Draft Edit() => new(this, [.. tables], Edition);

    /// <summary>A draft for rows that come from outside.</summary>
    public Draft NextEdition() => new(this, [.. tables], Edition + 1);
}
