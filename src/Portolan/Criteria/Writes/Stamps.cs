using Portolan.Mapping;
using Portolan.Storage;

namespace Portolan.Criteria;

/// <summary>What every change to a row also writes: its version, its time, and the mark of a soft delete.</summary>
internal static class Stamps
{
    public static IEnumerable<Slot> Slots(RowLayout layout, bool isSoftDelete) => new[] { layout.Version, layout.UpdatedAt, isSoftDelete ? layout.SoftDelete : null }.OfType<Slot>();

    /// <summary>Whether a change to a row of this class must be stamped on a row that owns it.</summary>
    public static bool ReachOwner(RowLayout layout) => Above(layout, []).Any(owner => Slots(owner, isSoftDelete: false).Any());

    public static void Add(Translation translation, Row row, Dictionary<Slot, Scalar> values, bool isSoftDelete)
    {
        foreach (var slot in Slots(row.Layout, isSoftDelete))
        {
            values.TryAdd(slot, slot == row.Layout.Version ? Numbers.Compute(ArithmeticOperator.Add, row[slot], Logic.Integer(1))
                : slot.Column.Type.Kind == ValueKind.Boolean ? Literal.True
                : Now(translation, slot));
        }
    }

    public static Argument Now(Translation translation, Slot slot) => translation.Arguments.Add(slot.Column.Type, isNullable: false, inputs => Value.Of(inputs.Now));

    private static IEnumerable<RowLayout> Above(RowLayout layout, HashSet<RowLayout> seen) =>
        layout.Owners.Select(owner => owner.Entity.Layout).Where(seen.Add).SelectMany(owner => Above(owner, seen).Prepend(owner));
}

internal static class Writable
{
    public static void Check(EntityModel entity)
    {
        if (entity.Layout.IsReadOnly || entity.Layout.Key.Length == 0)
        {
            throw new QueryException($"The map of {entity.Name} is read-only. Write through a map of its table that is not.");
        }
    }
}
