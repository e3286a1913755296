using Portolan.Mapping;
using Portolan.Storage;

namespace Portolan.Criteria;

/// <summary>A mapped object. One that is reached by a key is joined only when more than its key is read.</summary>
internal sealed class EntityOperand(EntityModel entity, Scalar[] key, Lazy<Row> row) : Operand
{
    public EntityOperand(EntityModel entity, Row row)
        : this(entity, row.Key, new Lazy<Row>(row))
    {
    }

    public EntityModel Entity => entity;

    public Scalar[] Key => key;

    public Row Row => row.Value;

    /// <summary>The paths of relations that load with it, wherever it is a result.</summary>
    public IReadOnlyList<RelationMember[]> Includes { get; init; } = [];

    public static EntityOperand At(EntityModel entity, Scalar[] key, RowSet rows) => new(entity, key, new Lazy<Row>(() => rows.Follow(entity.Layout, key)));

    public EntityOperand As(EntityModel other) => new(other, key, row) { Includes = Includes };

    public EntityOperand Including(IEnumerable<RelationMember[]> paths) => new(entity, key, row) { Includes = [.. Includes, .. paths] };

    /// <summary>The class of its hierarchy that is <paramref name="type"/>.</summary>
    public EntityModel Narrow(Translation translation, Type type) => type.IsAssignableFrom(entity.ClrType) ? entity
        : entity.Layout.Entities.Find(e => e.ClrType == type)
            ?? throw translation.Refuse($"{type.Name} is not a mapped class that derives from {entity.Name}. Map it, or name another.");

    /// <summary>The condition that it is a <paramref name="type"/>.</summary>
    public Scalar Is(Translation translation, Type type) => type.IsAssignableFrom(entity.ClrType) ? Logic.Not(Missing(translation))
        : Logic.Or(entity.Layout.Entities.Where(e => type.IsAssignableFrom(e.ClrType) && !type.IsAssignableFrom(e.Base?.ClrType)).Select(e => Row.Is(e)));

    public Operand Read(Translation translation, Member member)
    {
        // A text key may be spelled otherwise in the row that it leads to, and another tenant's row is not there at all.
        var part = member is ScalarMember { Slot: { Column.Type.Kind: not ValueKind.Text } slot } && key.Length == 1 ? Array.IndexOf(entity.Layout.Key, slot) : -1;
        return part >= 0 && !Visibility.HasTenant(translation, entity.Layout) ? StoredForms.Of((ScalarMember)member, key[part], Literal.False) : Row.Read(member);
    }

    public override Scalar Missing(Translation translation) => key.Length == 0 ? Row.Missing : Logic.Or(key.Select(Logic.IsNull));

    public override Operand Lift(Func<Scalar, Scalar> lift, RowSet outer) =>
        (key.Length == 0 ? new(entity, Row.Lift(entity.Layout.Slots, lift, outer)) : At(entity, [.. key.Select(lift)], outer)).Including(Includes);
}

/// <summary>A value object, whose members are columns of its owner's row.</summary>
internal sealed class ValueObjectOperand(ValueObjectMember member, Row row) : Operand
{
    public ValueObjectMember Member => member;

    public Row Row => row;

    /// <summary>Its member, which is null where it is absent.</summary>
    public Operand Read(Translation translation, Member inner) => row.Read(inner, Missing(translation));

    public override Scalar Missing(Translation translation) =>
        !member.IsOptional ? (member.Slots.All(s => s.Column.IsNullable) && member.Slots.FirstOrDefault(IsRequired) is { } required ? Logic.IsNull(row[required]) : row.Missing)
        : member.Presence is { } presence ? Logic.Not(Logic.Truth(row[presence]))
        : Logic.And(member.Slots.Select(slot => Logic.IsNull(row[slot])));

    public override Operand Lift(Func<Scalar, Scalar> lift, RowSet outer) => new ValueObjectOperand(member, row.Lift(member.Slots, lift, outer));

    private bool IsRequired(Slot slot) => member.Members.Any(m => m is ScalarMember { IsOptional: false, Codec.StoresNull: false } scalar && scalar.Slot == slot);
}
