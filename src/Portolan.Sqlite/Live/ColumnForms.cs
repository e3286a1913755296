namespace Portolan.Sqlite;

/// <summary>Works out how each mapped column is stored. One that is not there yet is taken as Portolan would create it.</summary>
internal sealed class ColumnForms(LiveSchema live)
{
    /// <summary>The key column that a foreign key leads to in the end, or the column itself.</summary>
    public static Column Root(Column column)
    {
        // Keys that refer to each other in a circle have no end.
        for (var steps = 0; steps < 16; steps++)
        {
            var from = column;
            if (from.Table.ForeignKeys.Find(k => k.Columns.Contains(from)) is not { } key)
            {
                break;
            }

            column = key.Target.Key[Array.IndexOf(key.Columns, from)];
        }

        return column;
    }

    public ColumnTraits Traits(Column column) => live.Find(column)?.Detail as ColumnTraits
        ?? new ColumnTraits { IsIndexed = column.Table.Key.Contains(column) || column.Table.Indexes.Exists(i => i.Columns.Contains(column)) };

    public Affinity AffinityOf(Column column) => SqliteTypes.AffinityOf(Declared(column));

    /// <summary>Null where it is not known, as in a view.</summary>
    public string? Collation(Column column) => live.Find(column) is { } found ? found.Collation : "BINARY";

    public ColumnForm Of(Column column)
    {
        var (declared, affinity) = (Declared(column), AffinityOf(column));
        var isOurs = declared == SqliteTypes.Name(column.Type);
        return column.Type.Kind switch
        {
            ValueKind.Integer or ValueKind.Boolean => affinity is Affinity.Text or Affinity.None ? ColumnForm.Loose : ColumnForm.Plain,
            ValueKind.Real when affinity == Affinity.Text => ColumnForm.Loose,
            ValueKind.Real => !isOurs && (column.Type.Store == StoreType.Single || affinity == Affinity.None) ? ColumnForm.AnyReal : ColumnForm.Plain,
            ValueKind.Text => affinity switch { Affinity.Text => ColumnForm.Plain, Affinity.None => ColumnForm.Loose, _ => ColumnForm.NumericText },
            ValueKind.Decimal => affinity switch
            {
                Affinity.None => ColumnForm.DecimalMixed,
                Affinity.Text => ColumnForm.DecimalText,
                Affinity.Real => ColumnForm.DecimalReal,
                _ => ColumnForm.DecimalNumber,
            },
            ValueKind.DateTime or ValueKind.Date when affinity == Affinity.Integer => ColumnForm.UnixSeconds,
            ValueKind.DateTime or ValueKind.Date when affinity == Affinity.Real => ColumnForm.JulianDay,

            // Only an index gains from trusting the spelling, so a column with none takes whatever another program wrote.
            ValueKind.DateTime or ValueKind.Date or ValueKind.Time => isOurs && Traits(column).IsIndexed ? ColumnForm.Plain : ColumnForm.AnyTime,
            ValueKind.Guid => GuidForm(Root(column)) ?? GuidForm(column) ?? ColumnForm.Plain,
            ValueKind.Duration => affinity == Affinity.Text ? ColumnForm.DurationText : ColumnForm.Plain,
            _ => ColumnForm.Plain,
        };
    }

    private string Declared(Column column) => live.Find(column)?.NativeType ?? SqliteTypes.Name(column.Type);

    // A foreign key must be spelled as the key that it refers to.
    private ColumnForm? GuidForm(Column column) => Declared(column) == SqliteTypes.Name(column.Type)
        ? null
        : Traits(column).GuidForm ?? (SqliteTypes.Suggested(Declared(column)).Store == StoreType.Binary ? ColumnForm.GuidBytes : ColumnForm.GuidUpper);
}
