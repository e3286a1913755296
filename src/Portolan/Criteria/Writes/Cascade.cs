using Portolan.Mapping;
using Portolan.Storage;

namespace Portolan.Criteria;

/// <summary>
/// The statements that carry a set-based write of one class to the rest of its aggregates. The first argument of each is a list
/// of that class's keys, which were read under the session's tenant, so none of them tests it again.
/// </summary>
internal sealed class Cascade
{
    public Cascade(Model model, RowLayout layout)
    {
        var translation = new Translation(model, allTenants: true, []);
        translation.Arguments.Reserve();
        Arguments = translation.Arguments;
        Unlinks = [
            .. InwardLinks(layout).Select(link => Change(layout, link.Slots[0].Part, row => link.Slots.Where(s => s.Column.IsNullable).ToDictionary(s => s, s => (Scalar)Logic.Null(s.Column.Type)))),
            .. LinkColumns(model, layout).Select(columns => DeleteBy(columns, layout))];
        Deletes = [.. layout.Parts.AsEnumerable().Reverse().Select(part => ByKeys(translation, layout.Root, part, 0)).Select(rows => new DeleteRows((TableSource)rows.From, rows.Condition))];
        Owned = [.. OwnedBy(layout).OrderBy(member => member.Target.Layout.Table.Ordinal).Select(member => IsNeeded(model, member.Target.Layout)
            ? new OwnedRows(member.Target.Layout, KeysOf(member), null)
            : new(member.Target.Layout, null, DeleteBy([.. member.Link!.Slots.Select(slot => slot.Column)], layout)))];
        Owners = [.. layout.Owners.Select(owner => (OwnerOf(owner), owner.Entity.Layout))];
        Stamp = [.. Stamps.Slots(layout, isSoftDelete: false).Select(slot => slot.Part).Distinct().Select(part => Change(layout, part, row =>
        {
            Dictionary<Slot, Scalar> values = [];
            Stamps.Add(translation, row, values, isSoftDelete: false);
            return values;
        }))];

        UpdateRows Change(RowLayout changed, TablePart part, Func<Row, Dictionary<Slot, Scalar>> values)
        {
            var rows = ByKeys(translation, changed.Root, part, 0);
            return new((TableSource)rows.From, [.. values(((EntityOperand)rows.Element).Row).Where(v => v.Key.Part == part).Select(v => (v.Key.Column, v.Value))], rows.Condition);
        }

        Select KeysOf(CollectionMember member)
        {
            var rows = RowSet.Over(translation, member.Target);
            var row = ((EntityOperand)rows.Element).Row;
            return KeyLists.Matching(rows, row.Read(member.Link!.Slots), 0, LoadSelects.IsPositional(layout), _ => row.Key, []);
        }

        Select OwnerOf(CollectionMember member)
        {
            // The owner's own spelling of its key is read, since the next statements compare it exactly.
            var rows = RowSet.Over(translation, layout.Root);
            var row = ((EntityOperand)rows.Element).Row;
            rows.Where.Add(KeyLists.Holds(row.Key, 0));
            return rows.Select(rows.Follow(member.Entity.Layout, row.Read(member.Link!.Slots)).Key);
        }

        DeleteRows DeleteBy(Column[] columns, RowLayout principal)
        {
            var (target, other) = (new TableSource(columns[0].Table), new TableSource(columns[0].Table));
            Scalar[] own = [.. columns.Select(column => new ColumnRef(target, column, isNullable: false))], matched = [.. columns.Select(column => new ColumnRef(other, column, isNullable: false))];
            return new(target, !LoadSelects.IsPositional(principal) ? new InList(target[columns[0]], 0) : Logic.And([
                .. columns.Select(column => Logic.Not(Logic.IsNull(target[column]))),
                new InQuery(own, KeyLists.Matching(new(translation, other), matched, 0, isPositional: true, _ => matched, []))]));
        }
    }

    public ArgumentList Arguments { get; }

    /// <summary>Run first: they clear the rows' references to each other and to what they own, and delete their link rows.</summary>
    public SetWrite[] Unlinks { get; }

    /// <summary>In the order of their tables, so that deleting from the last keeps every reference whole.</summary>
    public OwnedRows[] Owned { get; }

    /// <summary>Run last: they delete the rows themselves.</summary>
    public SetWrite[] Deletes { get; }

    /// <summary>Each reads the keys of the rows' owners of one class.</summary>
    public (Select Keys, RowLayout Layout)[] Owners { get; }

    /// <summary>Raises the rows' versions and sets their times.</summary>
    public SetWrite[] Stamp { get; }

    /// <summary>Whether deleting rows of this class takes more than one statement.</summary>
    public static bool IsNeeded(Model model, RowLayout layout) => layout.Parts.Count > 1 || OwnedBy(layout).Any() || InwardLinks(layout).Any() || LinkColumns(model, layout).Any();

    /// <summary>The rows of one table of a class whose keys are in a list, as the target of a write.</summary>
    public static RowSet ByKeys(Translation translation, EntityModel entity, TablePart part, int argument)
    {
        var source = new TableSource(part.Table);
        var rows = new RowSet(translation, source) { ForbidsJoins = true };
        rows.Hold(entity, Row.Of(entity.Layout, source, rows, isOptional: false));
        rows.Where.Add(KeyLists.Holds(rows.Identity, argument));
        return rows;
    }

    private static IEnumerable<CollectionMember> OwnedBy(RowLayout layout) => layout.Relations.OfType<CollectionMember>().Where(member => member.IsOwned);

    // Some stores check a reference after each row, so rows that are deleted together must first let go of each other.
    private static IEnumerable<Link> InwardLinks(RowLayout layout) => layout.Entities.SelectMany(e => e.Links).Distinct()
        .Where(link => link.Slots.Any(slot => slot.Column.IsNullable) && (link.Principal.Layout == layout || OwnedBy(layout).Any(member => member.Target.Layout == link.Principal.Layout)));

    private static IEnumerable<Column[]> LinkColumns(Model model, RowLayout layout) => model.Layouts.SelectMany(l => l.Relations).OfType<CollectionMember>()
        .SelectMany(member => member.Through is { } through ? [(member.Entity, Columns: through.OwnerKey), (member.Target, through.TargetKey)] : Array.Empty<(EntityModel Entity, Column[] Columns)>())
        .Where(side => side.Entity.Layout.Table == layout.Table).Select(side => side.Columns).DistinctBy(columns => columns[0]);
}

/// <summary>The rows of one owned member: either their <paramref name="Keys"/> are read to go on from, or one statement can <paramref name="Delete"/> them.</summary>
internal sealed record OwnedRows(RowLayout Layout, Select? Keys, SetWrite? Delete);
