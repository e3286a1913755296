using Portolan.Mapping;
using Portolan.Storage;
using Portolan.Tracking;

namespace Portolan.Saving;

/// <summary>Turns changes into an ordered plan, with no I/O.</summary>
internal static class SavePlanner
{
    public static SavePlan Plan(ChangeSet changes)
    {
        var operations = Operations(changes);
        Dependencies.Connect(operations);

        // Nothing refers to a link row, so those that end go first and those that begin go last.
        var plan = new PlanWriter();
        Write(plan, Unlinks(changes).Concat(Pairs(changes, isAdded: false)));
        new Scheduler(operations, changes.Model.TableCount, plan).Run();
        Write(plan, Pairs(changes, isAdded: true));
        return plan.Finish();
    }

    private static List<RowOperation> Operations(ChangeSet changes)
    {
        List<RowOperation> operations = new(changes.Changes.Count);
        foreach (var change in changes.Changes)
        {
            var former = !change.KeepsRow ? null : change.IsNew ? changes.Replaced![change] : change;
            foreach (var table in change.Kind is null ? [] : changes.Model[change.Model].Tables)
            {
                if (former is not null && HasRow(table, former))
                {
                    if (change != former && Overwrite(table, former, change) is { } row)
                    {
                        operations.Add(new(WriteKind.Update, table, row) { Number = operations.Count });
                    }

                    continue;
                }

                var hasRow = HasRow(table, change);
                if (change.Kind == WriteKind.Delete ? hasRow : change.IsNew || table.IsChangedBy(change))
                {
                    operations.Add(new(hasRow ? change.Kind!.Value : WriteKind.Insert, table, change) { Number = operations.Count });
                    change.Insert ??= change.IsNew ? operations[^1] : null;
                }
            }
        }

        return operations;
    }

    // An existing database may have left out an object's row in a joined table.
    private static bool HasRow(TableWrites table, Change change) =>
        !change.IsNew && (table.Part.Presence is not { } presence || !change.Before[presence.Index].IsNull);

    private static RowWrite? Overwrite(TableWrites table, Change former, Change change)
    {
        foreach (var slot in change.Layout.Slots.Where(s => s.Part == table.Part && s.Column.Fill == ColumnFill.Computed && !s.IsLazy))
        {
            change.After[slot.Index] = former.Before[slot.Index];
        }

        var row = new RowWrite(former.Before, change.After) { Entity = change.Entity };
        return table.IsChangedBy(row) ? row : null;
    }

    private static IEnumerable<(WriteShape Shape, Value[] Row)> Unlinks(ChangeSet changes) =>
        from change in changes.Changes
        where change.Kind == WriteKind.Delete
        from side in changes.Model[change.Model].PairSides
        select (changes.Model.Pairs(side.Table, side.Side).UnlinkAll, Put(new Value[side.Table.Columns.Count], side.Side, change.Entry.Key));

    private static IEnumerable<(WriteShape Shape, Value[] Row)> Pairs(ChangeSet changes, bool isAdded)
    {
        // Both sides may have made the same change.
        HashSet<(Table, Value)> seen = [];
        foreach (var (member, owner, item, _) in changes.Pairs.Where(p => p.IsAdded == isAdded && (isAdded || (p.Owner.HasRow && p.Item.HasRow))))
        {
            var through = member.Through!;
            var row = Put(Put(new Value[through.Table.Columns.Count], through.OwnerKey, KeyOf(owner)), through.TargetKey, KeyOf(item));
            if (seen.Add((through.Table, Value.OfList(row))))
            {
                var shapes = changes.Model.Pairs(through.Table, through.OwnerKey);
                yield return (isAdded ? shapes.Link(through.TargetKey) : shapes.Unlink(through.TargetKey), row);
            }
        }

        Value KeyOf(Entry entry) => changes.Find(entry)?.KeyAfter ?? entry.Key;
    }

    private static Value[] Put(Value[] row, Column[] columns, in Value key)
    {
        for (var i = 0; i < columns.Length; i++)
        {
            row[columns[i].Ordinal] = Keys.Part(key, i);
        }

        return row;
    }

    private static void Write(PlanWriter plan, IEnumerable<(WriteShape Shape, Value[] Row)> rows)
    {
        foreach (var batch in rows.GroupBy(r => r.Shape, r => new RowWrite(r.Row, r.Row)))
        {
            plan.Add(batch.Key, [.. batch]);
        }
    }
}
