using System.Collections.Concurrent;
using Portolan.Mapping;
using Portolan.Storage;

namespace Portolan.Saving;

/// <summary>One table of a hierarchy as saves see it: its keys as slots of the row, and the shapes of its writes.</summary>
internal sealed class TableWrites
{
    private const int MostShapes = 1024;
    private const char Skipped = '-', Written = 'w', Emptied = 'n';

    private readonly RowLayout _layout;
    private readonly RowColumn[] _key;
    private readonly ConcurrentDictionary<string, WriteShape> _shapes = new(StringComparer.Ordinal);
    private Tuple<string, WriteShape>? _last;

    public TableWrites(RowLayout layout, TablePart part, IReadOnlyList<Table> tables)
    {
        (_layout, Part) = (layout, part);
        _key = [.. part.Key.Select((column, i) => new RowColumn(column, layout.Key[i].Index))];
        Columns = [.. _key.UnionBy(part.Columns, c => c.Column).Where(c => c.Column.Fill != ColumnFill.Computed).OrderBy(c => c.Column.Ordinal)];
        Key = Locate(Table.Key.Length > 0 ? Table.Key : part.Key, Table) ?? Locate(part.Key, Table)!;
        IsReferredTo = tables.Any(t => t.ForeignKeys.Exists(k => k.Target == Table));
        ForeignKeys = [.. Table.ForeignKeys.Select(k => Locate(k.Columns, k.Target)).OfType<ColumnGroup>()];
        UniqueKeys = [Key, .. Table.Indexes.Where(i => i.IsUnique).Select(i => Locate(i.Columns, i)).OfType<ColumnGroup>()];
    }

    public TablePart Part { get; }

    public Table Table => Part.Table;

    /// <summary>The columns that can be written.</summary>
    public RowColumn[] Columns { get; }

    public ColumnGroup Key { get; }

    public bool IsReferredTo { get; }

    public ColumnGroup[] ForeignKeys { get; }

    public ColumnGroup[] UniqueKeys { get; }

    public bool HoldsVersion => _layout.Version?.Part == Part;

    public bool IsFilledOnInsert(int slot) => _layout.Slots[slot].IsFilledOnInsert;

    public bool IsChangedBy(RowWrite row)
    {
        foreach (var column in Columns)
        {
            if (row.Before[column.Position] != row.After[column.Position])
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>The one shape for all writes of this kind to these columns.</summary>
    public WriteShape ShapeOf(RowOperation operation)
    {
        Span<char> name = stackalloc char[Columns.Length + 2];
        name[^1] = (char)operation.Kind;
        name[^2] = operation is { Kind: not WriteKind.Insert, IsExtra: false } && HoldsVersion && !operation.Row.Before[_layout.Version!.Index].IsNull ? Written : Skipped;
        for (var i = 0; i < Columns.Length; i++)
        {
            name[i] = Use(operation, Columns[i]);
        }

        if (_last is { } last && name.SequenceEqual(last.Item1))
        {
            return last.Item2;
        }

        // A wide table has more sets of changed columns than are worth keeping.
        var text = name.ToString();
        if (!_shapes.ContainsKey(text) && _shapes.Count >= MostShapes)
        {
            _shapes.Clear();
        }

        return (_last = new(text, _shapes.GetOrAdd(text, static (key, self) => self.Create(key), this))).Item2;
    }

    private char Use(RowOperation operation, in RowColumn column)
    {
        var (row, at) = (operation.Row, column.Position);
        return operation.Emptied?.Contains(at) == true ? Emptied
            : operation.Forced?.Contains(at) == true ? Written
            : operation.IsExtra || operation.Kind == WriteKind.Delete ? Skipped
            : operation.Kind == WriteKind.Update ? (row.Before[at] != row.After[at] ? Written : Skipped)
            : IsFilledOnInsert(at) || (column.Column.Fill == ColumnFill.Identity && ReferenceEquals(row.After[at].Reference, row)) ? Skipped
            : Written;
    }

    private WriteShape Create(string name)
    {
        var kind = (WriteKind)name[^1];
        RowColumn[] set = [.. Columns.Select((c, i) => name[i] == Emptied ? c with { Position = _layout.Slots.Count } : c).Where((_, i) => name[i] != Skipped)];
        var guards = new[] { name[^2] == Written ? _layout.Version : null, _layout.Tenant }.OfType<Slot>().Where(s => s.Part == Part && !_layout.Key.Contains(s));
        var computed = _layout.Slots.Where(s => s.Part == Part && s.Column.Fill == ColumnFill.Computed && !s.IsLazy).Select(s => new RowColumn(s.Column, s.Index));
        return new(
            kind,
            Table,
            set,
            match: kind == WriteKind.Insert ? [] : [.. _key, .. guards.Select(s => new RowColumn(s.Column, s.Index))],
            returned: kind == WriteKind.Delete ? [] : [.. Columns.Where((_, i) => kind == WriteKind.Insert && name[i] == Skipped), .. computed]);
    }

    // Null if this map leaves out one of the columns.
    private ColumnGroup? Locate(Column[] columns, object subject)
    {
        var found = Array.ConvertAll(columns, column => Array.Find(Columns, c => c.Column == column));
        return Array.Exists(found, c => c.Column is null) ? null
            : new(subject, [.. found.Select(c => _layout.Slots[c.Position])], [.. found.Where(c => c.Column.IsNullable).Select(c => c.Position)]);
    }
}

/// <summary>The slots of a key, and those of them that can be null for a while.</summary>
/// <param name="Subject">What values are compared within: the table whose key they are, or a unique index.</param>
/// <param name="Slots">In the key's order.</param>
/// <param name="Optional">Indexes of slots.</param>
internal sealed record ColumnGroup(object Subject, Slot[] Slots, int[] Optional);
