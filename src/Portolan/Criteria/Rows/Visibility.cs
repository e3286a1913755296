using Portolan.Mapping;
using Portolan.Storage;

namespace Portolan.Criteria;

/// <summary>Which rows a session sees. Every read of a mapped table starts here or at <see cref="RowSet.Follow(RowLayout, Scalar[])"/>.</summary>
internal static class Visibility
{
    /// <summary>The objects of a class, under its tenant and perhaps its named filters.</summary>
    public static RowSet Objects(Translation translation, EntityModel entity, bool filtered = true, bool forbidsJoins = false)
    {
        var rows = RowSet.Over(translation, entity, forbidsJoins);
        Restrict(rows, filtered);
        return rows;
    }

    public static void Restrict(RowSet rows, bool filtered)
    {
        var item = (EntityOperand)rows.Element;
        rows.Where.AddRange(Tenant(item.Row), item.Row.Is(item.Entity), filtered ? Filters(rows.Translation, item) : Literal.True);
    }

    /// <summary>Whether this session sees only some rows of a class, by its own tenant or its owner's.</summary>
    public static bool HasTenant(Translation translation, RowLayout layout) => !translation.AllTenants && HasTenant(layout, []);

    public static Scalar Tenant(Row row) => Tenant(row, []);

    /// <summary>The names of the filters that any class has.</summary>
    public static IEnumerable<string> FilterNames(Model model) =>
        model.Entities.SelectMany(e => e.Filters.Select(f => f.Name)).Concat(model.Layouts.Where(l => l.SoftDelete is not null).Select(_ => RowLayout.SoftDeleteFilter)).Distinct();

    public static Scalar IsSoftDeleted(Row row) =>
        row[row.Layout.SoftDelete!] is var mark && mark.Type.Kind == ValueKind.Boolean ? Logic.Truth(mark) : Logic.Not(Logic.IsNull(mark));

    /// <summary>The condition that an object passes the named filters that are not ignored.</summary>
    public static Scalar Filters(Translation translation, EntityOperand item)
    {
        var (layout, ignored) = (item.Entity.Layout, translation.IgnoredFilters);
        List<Scalar> terms = layout.SoftDelete is null || ignored.Contains(RowLayout.SoftDeleteFilter) ? [] : [Logic.Not(IsSoftDeleted(item.Row))];
        foreach (var entity in layout.Entities.Where(e => item.Entity.Is(e) || e.Is(item.Entity)))
        {
            foreach (var (name, predicate) in entity.Filters)
            {
                // A filter that reads a list of its own class would otherwise hold inside itself without end.
                var own = $"{layout.Index}\0{name}";
                if (!ignored.Contains(name) && !ignored.Contains(own))
                {
                    ignored.Add(own);
                    var holds = translation.Condition(translation.Apply(predicate, item.As(entity), isFixed: false));
                    ignored.Remove(own);
                    terms.Add(item.Entity.Is(entity) ? holds : Logic.Or(Logic.Not(item.Row.Is(entity)), holds));
                }
            }
        }

        return Logic.And(terms);
    }

    private static bool HasTenant(RowLayout layout, RowLayout[] path) =>
        layout.Tenant is not null || (!path.Contains(layout) && layout.Owners.Exists(owner => HasTenant(owner.Entity.Layout, [.. path, layout])));

    private static Scalar Tenant(Row row, RowLayout[] path)
    {
        var (layout, translation) = (row.Layout, row.Rows.Translation);
        if (!HasTenant(translation, layout))
        {
            return Literal.True;
        }

        if (layout.Tenant is { } slot)
        {
            return Logic.Equal(row[slot], translation.Arguments.Add(slot.Column.Type, isNullable: false, inputs => Keys.EncodeTenant(layout, inputs.Scope.Tenant)));
        }

        // No statement can climb a tree of any height, so what a class owns of itself is seen only through its owner.
        return Logic.Or(layout.Owners.Where(owner => owner.Entity.Layout != layout && !path.Contains(owner.Entity.Layout)).Select(owner =>
        {
            var owners = RowSet.Over(translation, owner.Entity);
            var ownerRow = ((EntityOperand)owners.Element).Row;
            owners.Where.AddRange(Logic.KeysMatch(ownerRow.Key, row.Read(owner.Link!.Slots)), Tenant(ownerRow, [.. path, layout]));
            return new Exists(owners.Select([Literal.True]));
        }));
    }
}
