using Portolan.Mappers;
using Portolan.Storage;

namespace Portolan;

/// <summary>What a save does to a row.</summary>
public enum RowChangeKind
{
    /// <summary>Adds it.</summary>
    Insert,

    /// <summary>Changes some of its columns.</summary>
    Update,

    /// <summary>Removes it.</summary>
    Delete,
}

/// <summary>One row for a mapper to insert, update or delete.</summary>
public sealed class RowChange
{
    private readonly MapperTable _table;
    private readonly WriteBatch _batch;
    private readonly int _row;
    private readonly bool[] _isReturned;

    internal RowChange(MapperTable table, WriteBatch batch, int row)
    {
        (_table, _batch, _row, _isReturned) = (table, batch, row, new bool[batch.Shape.Returned.Length]);
        Kind = batch.Shape.Kind switch { WriteKind.Insert => RowChangeKind.Insert, WriteKind.Update => RowChangeKind.Update, _ => RowChangeKind.Delete };
        Match = table.ToRow(batch.Shape.Match.Select((c, i) => (c.Column, batch.Match(row, i))));
        Values = table.ToRow(batch.Shape.Set.Select((c, i) => (c.Column, batch.Set(row, i))));
    }

    /// <summary>What to do.</summary>
    public RowChangeKind Kind { get; }

    /// <summary>The table that the map names, for a mapper that serves several.</summary>
    public string Table => _table.Name;

    /// <summary>What the stored row must hold: its key, and its version and tenant if it has them. Empty for an insert.</summary>
    public IReadOnlyDictionary<string, object?> Match { get; }

    /// <summary>The columns to write: of an insert all that the source does not fill, of an update those that changed.</summary>
    public IReadOnlyDictionary<string, object?> Values { get; }

    /// <summary>The whole row as it will be, for a source that replaces rows. It leaves out lazy members that have not changed.</summary>
    public IReadOnlyDictionary<string, object?> Row => field ??= Kind != RowChangeKind.Update ? Values : _table.ToRow(
        _table.Slots.Where(s => !s.IsLazy || Values.ContainsKey(s.Name)).Select(s => (s.Column, RowWrite.Resolve(_batch.Rows[_row].After[s.Index]))));

    /// <summary>Hands back what the source has put into a column, such as a new key. It is ignored if the save has no use for it.</summary>
    public void Return(string column, object? value)
    {
        var slot = _table.Find(column);
        if (Array.FindIndex(_batch.Shape.Returned, c => c.Column == slot.Column) is >= 0 and var index)
        {
            _batch.Return(_row, index, _table.ToValue(slot, value));
            _isReturned[index] = true;
        }
    }

    internal void CheckReturned()
    {
        if (Array.IndexOf(_isReturned, false) is >= 0 and var index)
        {
            var column = _batch.Shape.Returned[index].Column;
            throw _table.Mistake($"handed back no value for {column.Label}, which its source fills. Call change.Return(\"{_table.NameOf(column)}\", value) after the write.");
        }
    }
}
