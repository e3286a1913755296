using System.Diagnostics;
using Portolan.Mapping;
using Portolan.Storage;

namespace Portolan.Criteria;

/// <summary>The row of an object as a statement sees it. A slot or reference that is read twice is the same object each time.</summary>
internal sealed class Row(RowLayout layout, RowSet rows, Func<Slot, Scalar> read, Scalar? missing = null)
{
    private readonly Scalar?[] _slots = new Scalar?[layout.Slots.Count];
    private readonly Dictionary<Link, EntityOperand> _references = [];

    public RowLayout Layout => layout;

    /// <summary>Where the joins that start from it go.</summary>
    public RowSet Rows => rows;

    public Scalar[] Key => Array.ConvertAll(layout.Key, slot => this[slot]);

    /// <summary>The condition that there is no such row.</summary>
    public Scalar Missing => missing ?? Logic.IsNull(this[layout.Key[0]]);

    public Scalar this[Slot slot] => _slots[slot.Index] ??= read(slot);

    /// <summary>The row of one of a class's tables. Its other tables are joined when they are read.</summary>
    public static Row Of(RowLayout layout, TableSource source, RowSet rows, bool isOptional)
    {
        var home = layout.Parts.Find(part => part.Table == source.Table)!;
        Dictionary<TablePart, Func<Column, Scalar>> parts = new() { [home] = column => new ColumnRef(source, column, isOptional || column.IsNullable) };
        return new(layout, rows, Read, isOptional ? null : Literal.False);

        Scalar Read(Slot slot) => Array.IndexOf(layout.Key, slot) is >= 0 and var at ? parts[home](home.Key[at]) : Reader(slot.Part)(slot.Column);

        Func<Column, Scalar> Reader(TablePart part) =>
            parts.TryGetValue(part, out var reader) ? reader : parts[part] = rows.Follow(part, [.. home.Key.Select(parts[home])]);
    }

    public Row Lift(IReadOnlyList<Slot> slots, Func<Scalar, Scalar> lift, RowSet outer)
    {
        var lifted = slots.ToDictionary(slot => slot, slot => lift(this[slot]));
        return new(layout, outer, slot => lifted.GetValueOrDefault(slot) ?? throw outer.Translation.Refuse("Its owner is no longer among the results. Read the relation before this step."),
            Missing == Literal.False ? Literal.False : Logic.Truth(lift(Missing)));
    }

    /// <summary>The condition that it stores an <paramref name="entity"/>, or a class below that.</summary>
    public Scalar Is(EntityModel entity) => entity.Base is null ? Literal.True
        : layout.Discriminator is not { } slot ? Logic.Not(Logic.IsNull(this[entity.OwnPart!.Presence!]))
        : Logic.Or(layout.Entities.Where(e => e.Is(entity) && !e.DiscriminatorValue.IsNull).Select(e => Logic.Equal(this[slot], new Literal(e.DiscriminatorValue, slot.Column.Type.Store))));

    public Operand Read(Member member, Scalar? ownerMissing = null) => member switch
    {
        ScalarMember scalar => StoredForms.Of(scalar, this[scalar.Slot], ownerMissing ?? Missing),
        ValueObjectMember value => new ValueObjectOperand(value, this),
        RelationMember and not LazyMember when rows.IsFormula => throw RowSet.OwnRowOnly(),
        ReferenceMember { RefShape: { } shape } reference => new RefOperand(Follow(reference.Link), shape.CreateLoaded),
        ReferenceMember reference => Follow(reference.Link),
        LazyMember lazy => Defer(lazy),
        CollectionMember collection => Collections.Read(collection, this),
        _ => throw new UnreachableException(),
    };

    public Scalar[] Read(Slot[] slots) => Array.ConvertAll(slots, slot => this[slot]);

    /// <summary>The values that the loader makes an <paramref name="entity"/> from, one for each slot.</summary>
    public Scalar[] Outputs(EntityModel entity)
    {
        var parts = layout.Entities.Where(e => e.Is(entity)).SelectMany(e => e.Parts).Concat(entity.Parts).Append(layout.Parts[0]).ToHashSet();
        Scalar[] outputs = [.. layout.Slots.Select(slot => slot.IsLazy || !parts.Contains(slot.Part) ? Logic.Null(slot.Column.Type) : this[slot])];
        foreach (var lazy in layout.Relations.OfType<LazyMember>().Where(m => m.IsOptional && parts.Contains(m.Slots[0].Part)))
        {
            outputs[lazy.Slots[0].Index] = Logic.Not(IsAbsent(lazy));
        }

        return outputs;
    }

    private Scalar IsAbsent(LazyMember lazy) => Logic.And(lazy.Slots.Select(slot => Logic.IsNull(this[slot])));

    private RefOperand Defer(LazyMember lazy) => new(
        lazy is { IsOptional: true, Content: ValueObjectMember } ? new ChoiceOperand(IsAbsent(lazy), CapturedOperand.Fixed(null, lazy.Type), Read(lazy.Content)) : Read(lazy.Content),
        lazy.RefShape.CreateLoaded);

    private EntityOperand Follow(Link link) =>
        _references.TryGetValue(link, out var target) ? target : _references[link] = EntityOperand.At(link.Principal, Read(link.Slots), rows);
}
