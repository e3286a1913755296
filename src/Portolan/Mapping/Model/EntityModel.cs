using System.Linq.Expressions;
using Portolan.Storage;

namespace Portolan.Mapping;

/// <summary>A class under one map, or the items of an owned collection. It does not change once the model is built.</summary>
internal sealed class EntityModel(Type clrType, string name, string? mapName, RowLayout layout)
{
    public Type ClrType { get; } = clrType;

    public string Name { get; } = name;

    /// <summary>The name of a second map; null for the class's first.</summary>
    public string? MapName { get; } = mapName;

    public RowLayout Layout { get; } = layout;

    public EntityModel? Base { get; init; }

    /// <summary>Makes an object to load into; null for an abstract class.</summary>
    public Func<IServiceProvider?, object>? Create { get; set; }

    public Value DiscriminatorValue { get; set; }

    /// <summary>With a table for each class: this derived class's table, where every object of it or below it has a row.</summary>
    public TablePart? OwnPart { get; set; }

    /// <summary>The tables in which an object of exactly this class has rows.</summary>
    public List<TablePart> Parts { get; } = [];

    /// <summary>The members of the class itself, inherited ones too.</summary>
    public List<Member> Members { get; } = [];

    /// <summary>Those, and the members of its value objects, each after its owner.</summary>
    public Member[] AllMembers { get; set; } = [];

    /// <summary>
    /// For items with no key of their own (scalars, value objects, a dictionary's values): the item. Such an "object" is a box that
    /// users never see, and its key is its owner's with its position or name.
    /// </summary>
    public Member? Item { get; set; }

    /// <summary>The foreign keys in its row, inherited ones too.</summary>
    public List<Link> Links { get; } = [];

    public Binding<object>[] Bindings { get; set; } = [];

    public RelationMember[] Relations { get; set; } = [];

    /// <summary>The scalar member for each slot, where there is one.</summary>
    public ScalarMember?[] Scalars { get; set; } = [];

    /// <summary>Collections that are not stored, which load empty.</summary>
    public List<MemberPath> IgnoredCollections { get; } = [];

    /// <summary>The filters that this class's map declares. They hold for the classes below it too.</summary>
    public List<(string Name, LambdaExpression Predicate)> Filters { get; } = [];

    /// <summary>The formulas that this class's map declares, to be turned into <see cref="Column.Formula"/>.</summary>
    public List<(ScalarMember Member, LambdaExpression Formula)> Formulas { get; } = [];

    /// <summary>The rules of its map and of those above it.</summary>
    public List<Rule> Rules { get; } = [];

    /// <summary>Whether a loaded row is also the stored form of the object made from it.</summary>
    public bool RoundTrips { get; set; }

    /// <summary>Whether loading an object of this class, or of one below it, takes more statements.</summary>
    public bool HasPlainRelations { get; set; }

    /// <summary>Whether this is <paramref name="other"/> or a class below it.</summary>
    public bool Is(EntityModel other) => this == other || (Base?.Is(other) ?? false);

    /// <summary>Sets the members that are columns. Relations are left to the caller.</summary>
    public void Read(object entity, ReadOnlySpan<Value> row)
    {
        foreach (var binding in Bindings)
        {
            binding.Read(ref entity, row);
        }
    }

    /// <summary>Puts the members that are columns into their slots, and leaves the other slots alone.</summary>
    public void Write(object entity, Span<Value> row)
    {
        foreach (var binding in Bindings)
        {
            binding.Write(ref entity, row);
        }
    }

    public override string ToString() => Name;
}

/// <summary>A condition that an object must meet to be saved. <paramref name="Member"/> is empty for the object as a whole.</summary>
internal sealed record Rule(string Member, Func<object, bool> Holds, string Message);
