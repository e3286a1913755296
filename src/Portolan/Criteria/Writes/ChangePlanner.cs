using Portolan.Mapping;
using Portolan.Storage;

namespace Portolan.Criteria;

/// <summary>Plans updates and deletes: as one statement where that is possible, and by keys otherwise.</summary>
internal static class ChangePlanner
{
    public static WritePlan Plan(Planner planner, Goal goal)
    {
        var (translation, layout) = (planner.Translation, planner.Entity.Layout);
        Writable.Check(planner.Entity);
        if (planner.Steps.Any(step => step.Name is nameof(Enumerable.Select) or nameof(Enumerable.SelectMany) or nameof(Enumerable.GroupBy) or nameof(Enumerable.Distinct)))
        {
            throw new QueryException($"{goal}Async writes the rows of the query's own class. Call it without Select, SelectMany, GroupBy or Distinct.");
        }

        var entity = layout.Entities.Find(e => e.ClrType == planner.Steps[^1].Type) ?? planner.Entity;
        var isSoft = goal == Goal.Delete && layout.SoftDelete is not null;
        var cascades = goal == Goal.Delete && !isSoft && Cascade.IsNeeded(translation.Model, layout);
        var parts = Assignments.Of(planner).SelectMany(a => Assignments.Path(translation, entity, a)[^1].Slots).Concat(Stamps.Slots(layout, isSoft)).Select(slot => slot.Part).Distinct().ToList();
        if (goal == Goal.Update && !Assignments.Of(planner).Any())
        {
            throw new QueryException("UpdateAsync was given nothing to set. Call Set at least once.");
        }

        var isDirect = !cascades && parts.TrueForAll(part => part == layout.Parts[0]) && !Stamps.ReachOwner(layout) && planner.Lock == RowLock.None
            && !planner.Steps.Any(step => step.Name is nameof(Enumerable.Skip) or nameof(Enumerable.Take));
        var rows = planner.Rows(forbidsJoins: isDirect);
        if (isSoft)
        {
            rows = Steps.Where(rows, item => Logic.Not(Visibility.IsSoftDeleted(((EntityOperand)item).Row)));
        }

        if (isDirect)
        {
            var update = goal == Goal.Update || isSoft ? Update(planner, entity, rows, isSoft) : null;
            return new(translation.Arguments, layout) { Writes = [update?.Write ?? (SetWrite)new DeleteRows((TableSource)rows.From, Logic.Optional(rows.Condition))], Checks = update?.Checks ?? [] };
        }

        var keys = translation.Arguments.Reserve();
        var updates = goal == Goal.Delete && !isSoft ? [] : parts.ConvertAll(part => Update(planner, entity, Cascade.ByKeys(translation, entity, part, keys), isSoft));
        var rowLock = rows.From is not TableSource ? RowLock.None : planner.Lock == RowLock.None ? RowLock.Wait : planner.Lock;
        return new(translation.Arguments, layout)
        {
            Keys = rows.Ordered(((EntityOperand)rows.Element).Key, rowLock: rowLock),
            KeysArgument = keys,
            Checks = [.. updates.SelectMany(update => update.Checks)],
            Writes = [.. ReadersFirst(updates)],
            Cascades = goal == Goal.Delete && !isSoft,
        };
    }

    /// <summary>The update of the one table that <paramref name="rows"/> are from.</summary>
    private static TableUpdate Update(Planner planner, EntityModel entity, RowSet rows, bool isSoft)
    {
        var (target, stored) = ((TableSource)rows.From, ((EntityOperand)rows.Element).Row);
        HashSet<Slot> reads = [];
        var watched = new Row(entity.Layout, rows, Watch, Literal.False);
        var item = new EntityOperand(entity, watched);
        var assignments = new Assignments(planner.Translation, entity, watched);
        foreach (var term in Assignments.Of(planner).Where(a => Assignments.Path(planner.Translation, entity, a)[^1].Slots is var slots && (slots.Count == 0 || slots.Any(s => s.Part.Table == target.Table))))
        {
            assignments.Add(term, item);
        }

        var checks = assignments.Checks(rows).ToList();
        Stamps.Add(planner.Translation, stored, assignments.Values, isSoft);
        var own = assignments.Values.Where(pair => pair.Key.Part.Table == target.Table).ToList();
        return new(new(target, [.. own.Select(pair => (pair.Key.Column, pair.Value))], Logic.Optional(rows.Condition)), checks, reads, [.. own.Select(pair => pair.Key)]);

        Scalar Watch(Slot slot)
        {
            reads.Add(slot);
            return stored[slot];
        }
    }

    /// <summary>Every value is computed from the row as it was, so a table is written only after those whose values read it.</summary>
    private static IEnumerable<SetWrite> ReadersFirst(List<TableUpdate> updates)
    {
        List<TableUpdate> waiting = [.. updates];
        while (waiting.Count > 0)
        {
            var next = waiting.Find(update => !waiting.Exists(other => other != update && other.Reads.Overlaps(update.Slots)))
                ?? throw new QueryException("The update sets members of two tables from each other, which takes two statements that would see each other's work. Load the objects, change them and save.");
            waiting.Remove(next);
            yield return next.Write;
        }
    }

    private sealed record TableUpdate(UpdateRows Write, List<(Select, Link)> Checks, HashSet<Slot> Reads, Slot[] Slots);
}
