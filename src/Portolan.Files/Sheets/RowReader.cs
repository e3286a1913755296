using Portolan.Storage;

namespace Portolan.Files;

/// <summary>Turns the cells that a format finds into rows of values.</summary>
internal sealed class RowReader
{
    private readonly Cell[] _cells;
    private readonly int?[] _fields;

    public RowReader(SourceText source, Table table, FileStoreOptions options, MemberTypes members)
    {
        (Source, Table, Names, Members) = (source, table, new(table), members);
        (_cells, _fields) = (new Cell[table.Columns.Count], new int?[table.Columns.Count]);
        Columns = [.. table.Columns.Select(column => new ColumnReader(column, options, members, (offset, problem) => Error(offset, column, problem)))];
    }

    public SourceText Source { get; }

    public Table Table { get; }

    public ColumnNames Names { get; }

    public MemberTypes Members { get; }

    public ColumnReader[] Columns { get; }

    public List<Origin> Rows { get; } = [];

    /// <summary>Whether <c>1.234</c> is a little over one where nothing in the file says otherwise.</summary>
    public bool AssumesPoint { get; set; } = true;

    /// <summary>Whether the row that is being read has a mapped value yet.</summary>
    public bool HasCells => Array.Exists(_cells, c => c.Kind != CellKind.Absent);

    /// <summary>Says which field of each row holds a column, from 1, for messages.</summary>
    public void Number(Column column, int field) => _fields[column.Ordinal] = field;

    public void Put(Column column, Cell cell) => _cells[column.Ordinal] = _cells[column.Ordinal].Kind == CellKind.Absent
        ? cell
        : throw Error(cell.Start, column, "This row names the column twice. Remove one of the two.");

    public void EndRow(RowSpan span)
    {
        var origin = new Origin(span, new Place[_cells.Length], new Value[_cells.Length + 1]);
        for (var i = 0; i < _cells.Length; i++)
        {
            Columns[i].Read(_cells[i], origin);
        }

        Rows.Add(origin);
        Array.Clear(_cells);
    }

    /// <summary>Reads the values whose meaning depends on the rest of the file.</summary>
    public void Settle()
    {
        var shown = Columns.Where(c => c.IsNumber).Aggregate(Habits.None, (all, column) => all | column.Shown);
        Array.ForEach(Columns, column => column.Settle(shown, AssumesPoint));
    }

    public StoreUnavailableException Error(int offset, Column column, string problem) => Source.Error(offset, problem, column.Name, _fields[column.Ordinal]);
}
