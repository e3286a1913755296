using Portolan.Mapping;
using Portolan.Storage;

namespace Portolan.Criteria;

/// <summary>Plans an insert from a query, which is one statement.</summary>
internal static class InsertPlanner
{
    public static WritePlan Plan(Planner planner)
    {
        var translation = planner.Translation;
        var entity = translation.Model.Get(planner.Query.Type, (string?)planner.Query.Detail);
        var layout = entity.Layout;
        Writable.Check(entity);
        if (entity.Create is null || entity.Parts.Count > 1)
        {
            throw new QueryException($"One statement cannot insert a {entity.Name}, which is abstract or stored in several tables. Add the objects and save.");
        }

        // The checks and the owners read the same rows again, so those must be settled.
        var rows = Steps.Settle(planner.Rows());
        var assignments = new Assignments(translation, entity, existing: null);
        foreach (var term in Assignments.Of(planner))
        {
            assignments.Add(term, rows.Element);
        }

        var values = assignments.Values;
        foreach (var slot in layout.Slots.Where(slot => slot.Part == layout.Parts[0] && !values.ContainsKey(slot)))
        {
            if (Unset(translation, entity, slot) is { } value)
            {
                values[slot] = value;
            }
        }

        if (values.Count == 0)
        {
            throw new QueryException("InsertIntoAsync was given nothing to set. Call Set at least once.");
        }

        var source = new Select { From = rows.From, Joins = rows.Joins, Where = Logic.Optional(rows.Condition), Outputs = [.. values.Values], OrderBy = layout.HasIdentity ? rows.FullOrder : [] };
        return new(translation.Arguments, layout)
        {
            Checks = [.. assignments.Checks(rows)],
            NewOwners = [.. layout.Owners
                .Where(owner => Stamps.ReachOwner(layout) && owner.Link!.Slots.All(values.ContainsKey))
                .Select(owner => (rows.Select([.. owner.Link!.Slots.Select(slot => values[slot])]), owner.Entity.Layout))],
            Writes = [new InsertRows(layout.Table, [.. values.Keys.Select(slot => slot.Column)], source)],
        };
    }

    /// <summary>The value of a slot that no Set names; null leaves it to the store.</summary>
    private static Scalar? Unset(Translation translation, EntityModel entity, Slot slot)
    {
        var (layout, column, member) = (entity.Layout, slot.Column, entity.Scalars[slot.Index]);
        var isRequired = !column.IsNullable || member is { IsOptional: false, Path.IsNested: false, Codec.StoresNull: false };
        var isKey = layout.Key.Contains(slot) || entity.Links.Exists(link => link.Slots.Contains(slot));
        return slot == layout.Version ? Logic.Integer(1)
            : slot == layout.Discriminator ? new Literal(entity.DiscriminatorValue, column.Type.Store)
            : slot == layout.CreatedAt || slot == layout.UpdatedAt ? Stamps.Now(translation, slot)
            : slot == layout.Tenant && !translation.AllTenants ? translation.Arguments.Add(column.Type, isNullable: false, inputs => Keys.EncodeTenant(layout, inputs.Scope.Tenant))
            : column.Fill != ColumnFill.None || !isRequired ? null
            : member is null && column.Type.Kind == ValueKind.Boolean ? Literal.False
            : !isKey && slot != layout.Tenant && member is not null && Reflected.Default(member.Type) is { } zero ? new Literal(StoredForms.Convert(member.Codec, zero), column.Type.Store)
            : throw new QueryException($"The insert gives {column.Label} no value, and the store cannot make one. Add a Set for it, or give it a default in the map.");
    }
}
