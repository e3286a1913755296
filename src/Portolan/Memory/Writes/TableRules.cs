using Portolan.Storage;

namespace Portolan.Memory;

/// <summary>What a write to one table must work out and keep: its formulas, and the foreign keys that lead to it.</summary>
internal sealed class TableRules
{
    private readonly FrameShape _shape = new();
    private readonly Evaluator?[] _formulas;
    private readonly Column[] _computed;
    private readonly TimeProvider _time;

    public TableRules(Table table, IReadOnlyList<Table> all, TimeProvider time)
    {
        (Table, _time) = (table, time);
        var scope = new Scope(_shape);
        scope.Declare(table.Self);
        _formulas = [.. table.Columns.Select(c => c.Formula is null ? null : scope.Evaluator(c.Formula))];
        _computed = [.. table.Columns.Where(c => c is { Fill: ColumnFill.Computed, Formula: not null })];

        // A view's rows belong to its owner, so no constraint leads to it or from it.
        References = table.IsView ? [] : [.. table.ForeignKeys.Where(f => !f.Target.IsView)];
        Referrers = [.. from other in all
                        where !other.IsView
                        from key in other.ForeignKeys
                        where key.Target == table
                        select (other, Array.FindIndex(TableLayout.Of(other).Orders, o => o.Positions.AsSpan().StartsWith([.. key.Columns.Select(c => c.Ordinal)])))];
    }

    public Table Table { get; }

    public ForeignKey[] References { get; }

    /// <summary>Each table that refers to this one, with its index on that foreign key.</summary>
    public (Table Table, int Index)[] Referrers { get; }

    /// <summary>Works out a value for a column, as the column would hold it.</summary>
    public static Value Evaluate(Column column, Evaluator value, Frame frame)
    {
        try
        {
            return Narrow(column, value(frame));
        }
        catch (OverflowException e)
        {
            throw StoreErrors.DoesNotFit(column, "Its new value is too large for its type. Use a wider type.", e);
        }
    }

    /// <summary>Numbers are worked out in 64 bits. A column of floats holds the nearest, and a small integer must fit.</summary>
    public static Value Narrow(Column column, Value value) =>
        column.Type.Store == StoreType.Single && value.Kind == ValueKind.Real ? Value.Of((float)value.Real)
        : column.Range?.Problem(value) is { } problem ? throw StoreErrors.DoesNotFit(column, problem)
        : value;

    /// <summary>Fills the columns of a new row that were not given.</summary>
    public void FillDefaults(Value[] row, Column[] omitted)
    {
        foreach (var column in omitted)
        {
            if (_formulas[column.Ordinal] is not null)
            {
                row[column.Ordinal] = column.Fill == ColumnFill.Default ? Formula(column, row) : default;
            }
            else if (column.Fill is ColumnFill.Default or ColumnFill.Computed && (column.NativeFormula is not null || !column.IsNullable))
            {
                throw new MappingException(
                    $"{column.Label} is filled by the database, and this store runs no SQL. Give the map its formula as a lambda or a value, or use a SQL store.");
            }
        }
    }

    public void FillComputed(Value[] row)
    {
        foreach (var column in _computed)
        {
            row[column.Ordinal] = Formula(column, row);
        }
    }

    /// <summary>Whether a row's foreign key leads to a row that is not there.</summary>
    public static bool Dangles(Draft data, ForeignKey key, Value[] row) =>
        data[key.Target]?.Find(0, row, key.Columns) is null && !Array.Exists(key.Columns, c => row[c.Ordinal].IsNull);

    private Value Formula(Column column, Value[] row)
    {
        var frame = new Frame(_shape, Snapshot.Empty, [], _time);
        frame.Rows[0] = row;
        return Evaluate(column, _formulas[column.Ordinal]!, frame);
    }
}
