using Portolan.Storage;

namespace Portolan.Memory;

/// <summary>
/// One statement's changes to one table. Values and unique keys are checked row by row, and foreign keys by <see cref="Finish"/>.
/// A failure leaves the draft half changed, for the caller to roll back.
/// </summary>
internal sealed class TableWriter(Draft draft, TableRules rules)
{
    private readonly Table _table = rules.Table;
    private readonly List<(ForeignKey Key, Value[] Row)> _unresolved = [];
    private readonly List<Value[]> _removed = [];
    private TableRows? _rows;

    // A statement that changes nothing must leave the table as the same object, or a file would be written again.
    private TableRows Rows => _rows ??= _table.IsView
        ? throw new MappingException($"{_table.Label} is stored in a view, which is only read. Write to the tables behind it.")
        : draft.Edit(_table);

    public static Column[] Omitted(Table table, IEnumerable<Column> given) => [.. table.Columns.Except(given)];

    /// <summary>Completes a new row, whose given columns are filled, and adds it.</summary>
    public void Insert(Value[] row, Column[] omitted)
    {
        if (Rows.Layout.Identity is { } identity && row[identity.Ordinal].IsNull)
        {
            row[identity.Ordinal] = Rows.LastIdentity < long.MaxValue
                ? Value.Of(Rows.LastIdentity + 1)
                : throw StoreErrors.DoesNotFit(identity, "The highest key has been used. Give the row a key of its own.");
        }

        rules.FillDefaults(row, omitted);
        Rows.Stamp(row);
        Add(row, before: null);
    }

    /// <summary>Puts a changed copy in the place of a row. As in the databases, it cannot take a unique value that a later row will give up.</summary>
    public void Replace(Value[] before, Value[] after)
    {
        Rows.Remove(before);
        Add(after, before);
        if (rules.Referrers.Length > 0 && Rows.Layout.Orders[0].Compare(before, after) != 0)
        {
            _removed.Add(before);
        }
    }

    public void Delete(Value[] row)
    {
        Rows.Remove(row);
        if (rules.Referrers.Length > 0)
        {
            _removed.Add(row);
        }
    }

    public void Finish(IReadOnlyList<ForeignKey>? except = null)
    {
        if (_unresolved.Exists(u => except?.Contains(u.Key) != true && TableRules.Dangles(draft, u.Key, u.Row)) || _removed.Exists(IsMissed))
        {
            throw StoreErrors.BrokenReference(_table);
        }
    }

    private bool IsMissed(Value[] removed) =>
        Rows.Find(0, removed, _table.Key) is null && Array.Exists(rules.Referrers, r => draft[r.Table]?.Find(r.Index, removed, _table.Key) is not null);

    private void Add(Value[] row, Value[]? before)
    {
        rules.FillComputed(row);
        foreach (var column in _table.Columns)
        {
            ref readonly var value = ref row[column.Ordinal];
            if ((before is null || before[column.Ordinal] != value) && ValueCheck.Problem(column, value) is { } problem)
            {
                throw StoreErrors.DoesNotFit(column, problem);
            }
        }

        if (Rows.Collision(row) is { } collision)
        {
            throw StoreErrors.Duplicate(_table, collision.Order.Declared);
        }

        Rows.Add(row);
        foreach (var key in rules.References)
        {
            // A later row of this statement may yet be the one that it refers to.
            if (TableRules.Dangles(draft, key, row))
            {
                _unresolved.Add((key, row));
            }
        }
    }
}
