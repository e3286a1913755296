namespace Portolan.Sql;

/// <summary>How one table differs from what the earlier migrations left, once renames are taken into account.</summary>
internal sealed class TableChange
{
    public TableChange(TableState before, Table table, SchemaWriter writer)
    {
        (Before, Table) = (before, table);
        foreach (var column in table.Columns.Where(writer.Stores))
        {
            var (old, now) = (before.Columns.Find(c => c.Name == column.Name), SchemaSnapshot.Of(column, writer));
            if (old is null)
            {
                Added.Add(column);
            }
            else if (old != now)
            {
                Changed.Add((old, column, old.Sql != now.Sql || now is { Fill: ColumnFill.Computed, Formula: not null }));
            }
        }

        Dropped = before.Columns.FindAll(old => !table.Columns.Exists(c => c.Name == old.Name && writer.Stores(c)));
    }

    public TableState Before { get; }

    public Table Table { get; }

    public List<Column> Added { get; } = [];

    /// <summary>A column that is remade takes its indexes and foreign keys with it.</summary>
    public List<(ColumnState Old, Column Column, bool IsRemade)> Changed { get; } = [];

    public List<ColumnState> Dropped { get; }

    public bool ChangesKey => !Before.Key.SequenceEqual(Table.Key.Select(c => c.Name));

    public List<ForeignKeyState> DroppedForeignKeys { get; } = [];

    public List<ForeignKey> AddedForeignKeys { get; } = [];

    /// <summary>The SQL of the value that existing rows get, for each column that becomes required.</summary>
    public Dictionary<Column, string> Values { get; } = [];

    public bool Remakes(IEnumerable<string> columns) => Changed.Exists(c => c.IsRemade && columns.Contains(c.Old.Name));

    public bool ChangesNullability(IEnumerable<string> columns) => Changed.Exists(c => c.Old.Nullable != c.Column.IsNullable && columns.Contains(c.Old.Name));

    /// <summary>The columns that existing rows may have no value for.</summary>
    public IEnumerable<Column> NewlyRequired() =>
        Added.Where(SchemaAdditions.NeedsValue).Concat(Changed.Where(c => c.Old.Nullable && c.Column is { IsNullable: false, Fill: not ColumnFill.Computed }).Select(c => c.Column));

    public IEnumerable<string> Losses() =>
    [
        .. Dropped.Where(c => c is not { Fill: ColumnFill.Computed, Formula: not null }).Select(c => $"drops the column {Table}.{c.Name}"),
        .. Changed.Where(c => !Keeps(c.Column.Type, c.Old.Portable())).Select(c => $"changes {c.Column} to a type that may not hold its values"),
        .. Changed.Where(c => c.Old.Fill != ColumnFill.Computed && c.Column.Fill == ColumnFill.Computed && (c.Column.Formula ?? (object?)c.Column.NativeFormula) is not null)
            .Select(c => $"replaces the values of {c.Column} with a formula"),
    ];

    // Integers that become text are not among these: an enum's would stay numbers, and no longer match its names.
    private static bool Keeps(ColumnType now, ColumnType old) => (old.Store, now.Store) switch
    {
        (StoreType.Int16 or StoreType.Int32, StoreType.Double) or (StoreType.Date, StoreType.DateTime) => true,
        (StoreType.Int16 or StoreType.Int32 or StoreType.Int64, StoreType.Decimal) =>
            ColumnCheck.Holds(now, new(StoreType.Decimal, Precision: old.Store switch { StoreType.Int16 => 5, StoreType.Int32 => 10, _ => 19 })),
        _ => ColumnCheck.Holds(now, old),
    };
}
