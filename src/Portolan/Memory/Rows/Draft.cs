using Portolan.Storage;

namespace Portolan.Memory;

/// <summary>A snapshot that one writer is changing. What it started from, and what it has frozen, stay as they are.</summary>
internal sealed class Draft(Snapshot origin, TableRows?[] tables, long edition)
{
    private TableRows?[] _tables = tables;
    private Snapshot? _frozen = origin;
    private object _owner = new();

    /// <summary>A table's rows as they are now, to be read before the next change.</summary>
    public TableRows? this[Table table] => table.Ordinal < _tables.Length ? _tables[table.Ordinal] : null;

    /// <summary>A table's rows, to be changed until the next <see cref="Freeze"/>.</summary>
    public TableRows Edit(Table table) => Put(this[table]?.OwnedBy(_owner) ?? new(TableLayout.Of(table), _owner));

    /// <summary>As <see cref="Edit"/>, starting from no rows.</summary>
    public TableRows Clear(Table table) => Put(new(TableLayout.Of(table), _owner));

    public Snapshot Freeze()
    {
        if (_frozen is null)
        {
            // Under a new owner, the next change copies whatever it touches.
            (_frozen, _owner) = (new([.. _tables], edition), new());
        }

        return _frozen;
    }

    private TableRows Put(TableRows rows)
    {
        var ordinal = rows.Layout.Table.Ordinal;
        if (ordinal >= _tables.Length)
        {
            Array.Resize(ref _tables, ordinal + 1);
        }

        _frozen = null;
        return _tables[ordinal] = rows;
    }
}
