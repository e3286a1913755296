using System.Diagnostics;
using Portolan.Storage;

namespace Portolan.Memory;

/// <summary>A set-based write, compiled. It reads a frozen snapshot, so its expressions see the rows as they were before it.</summary>
internal sealed class SetWritePlan
{
    private readonly FrameShape _shape = new();
    private readonly Func<Frame, Draft, TableWriter, int> _run;

    private SetWritePlan(SetWrite write)
    {
        var scope = new Scope(_shape);
        _run = write switch
        {
            UpdateRows update => Update(update, scope),
            DeleteRows delete => Delete(delete, scope),
            InsertRows insert => Insert(insert, scope),
            UpsertRow upsert => Upsert(upsert),
            _ => throw new UnreachableException(),
        };
    }

    public static SetWritePlan Of(SetWrite write) => (SetWritePlan)(write.Translation ??= new SetWritePlan(write));

    public int Run(Draft draft, TableRules rules, Value[] arguments, TimeProvider time)
    {
        try
        {
            var frame = new Frame(_shape, draft.Freeze(), arguments, time);
            var writer = new TableWriter(draft, rules);
            var count = _run(frame, draft, writer);
            writer.Finish();
            return count;
        }
        catch (OverflowException e)
        {
            throw StoreErrors.Overflow(e);
        }
    }

    private static Func<Frame, Draft, TableWriter, int> Update(UpdateRows update, Scope scope)
    {
        var matches = new JoinPlan(update.Target, [], update.Where, [], scope);
        (Column Column, Evaluator Value)[] assignments = [.. update.Assignments.Select(a => (a.Column, scope.Evaluator(a.Value)))];
        return (frame, _, writer) =>
        {
            var count = 0;
            foreach (var match in matches.Rows(frame))
            {
                var before = match.Rows[matches.Slots[0]]!;
                Value[] after = [.. before];
                foreach (var (column, value) in assignments)
                {
                    after[column.Ordinal] = TableRules.Evaluate(column, value, match);
                }

                writer.Replace(before, after);
                count++;
            }

            return count;
        };
    }

    private static Func<Frame, Draft, TableWriter, int> Delete(DeleteRows delete, Scope scope)
    {
        var matches = new JoinPlan(delete.Target, [], delete.Where, [], scope);
        return (frame, _, writer) =>
        {
            var count = 0;
            foreach (var match in matches.Rows(frame))
            {
                writer.Delete(match.Rows[matches.Slots[0]]!);
                count++;
            }

            return count;
        };
    }

    private static Func<Frame, Draft, TableWriter, int> Insert(InsertRows insert, Scope scope)
    {
        var query = new SelectPlan(insert.Query, scope);
        var layout = TableLayout.Of(insert.Table);
        var omitted = TableWriter.Omitted(insert.Table, insert.Columns);
        return (frame, _, writer) =>
        {
            var count = 0;
            foreach (var values in query.Rows(frame))
            {
                writer.Insert(NewRow(layout, insert.Columns, values), omitted);
                count++;
            }

            return count;
        };
    }

    private static Func<Frame, Draft, TableWriter, int> Upsert(UpsertRow upsert)
    {
        var finder = new RowFinder(upsert.Table, upsert.Key);
        var layout = TableLayout.Of(upsert.Table);
        var omitted = TableWriter.Omitted(upsert.Table, upsert.Columns);
        return (frame, draft, writer) =>
        {
            var row = NewRow(layout, upsert.Columns, frame.Arguments);
            if (finder.Find(draft, row) is not [var before])
            {
                writer.Insert(row, omitted);
                return 1;
            }

            if (upsert.Updated.Count == 0 || upsert.Guards.Any(c => before[c.Ordinal] != row[c.Ordinal]))
            {
                return 0;
            }

            Value[] after = [.. before];
            foreach (var column in upsert.Updated)
            {
                after[column.Ordinal] = row[column.Ordinal];
            }

            if (upsert.Version is { Ordinal: var version })
            {
                after[version] = Value.Of(checked(before[version].Integer + 1));
            }

            writer.Replace(before, after);
            return 1;
        };
    }

    /// <summary>A row with values for some columns, given in their order.</summary>
    public static Value[] NewRow(TableLayout layout, IReadOnlyList<Column> columns, Value[] values)
    {
        var row = layout.NewRow();
        for (var i = 0; i < columns.Count; i++)
        {
            row[columns[i].Ordinal] = TableRules.Narrow(columns[i], values[i]);
        }

        return row;
    }
}
