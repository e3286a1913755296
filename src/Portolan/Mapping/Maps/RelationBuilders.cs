using Portolan.Mapping;

namespace Portolan;

/// <summary>Takes what a map states about a reference.</summary>
public sealed class ReferenceBuilder
{
    private readonly TypeConfig _owner;
    private readonly MemberConfig _member;

    internal ReferenceBuilder(TypeConfig owner, MemberConfig member) => (_owner, _member) = (owner, member);

    /// <summary>Names the columns that hold the target's key.</summary>
    public ReferenceBuilder ForeignKey(params string[] columns)
    {
        _member.ForeignKey = columns;
        return this;
    }

    /// <summary>Makes the reference one-to-one: no two rows may lead to the same target.</summary>
    public ReferenceBuilder Unique()
    {
        _owner.Indexes.Add(new([_member], IsUnique: true));
        return this;
    }
}

/// <summary>Takes what a map states about a collection of objects that it does not own.</summary>
public sealed class HasManyBuilder
{
    private readonly MemberConfig _member;

    internal HasManyBuilder(MemberConfig member) => _member = member;

    /// <summary>Names the columns of the items' table that hold this class's key.</summary>
    public void ForeignKey(params string[] columns) => _member.ForeignKey = columns;

    /// <summary>Makes the relation many-to-many, through a table whose columns are named after the two classes.</summary>
    public void Through(string table) => _member.Through = new(table ?? "", null, null);

    /// <summary>Makes the relation many-to-many, through a table with a column for this class's key and one for the item's.</summary>
    public void Through(string table, string ownerColumn, string itemColumn) => Through(table, [ownerColumn], [itemColumn]);

    /// <summary>Makes the relation many-to-many, between classes with composite keys.</summary>
    public void Through(string table, string[] ownerColumns, string[] itemColumns) => _member.Through = new(table ?? "", ownerColumns, itemColumns);
}

/// <summary>Takes what a map states about the other side of a one-to-one reference.</summary>
public sealed class HasOneBuilder
{
    private readonly MemberConfig _member;

    internal HasOneBuilder(MemberConfig member) => _member = member;

    /// <summary>Names the columns of the other table that hold this class's key.</summary>
    public void ForeignKey(params string[] columns) => _member.ForeignKey = columns;
}

/// <summary>Takes what a map states about a part of its aggregate.</summary>
public sealed class OwnsBuilder
{
    private readonly MemberConfig _member;

    internal OwnsBuilder(MemberConfig member) => _member = member;

    /// <summary>Names the columns of the items' table that hold the owner's key.</summary>
    public OwnsBuilder ForeignKey(params string[] columns)
    {
        _member.ForeignKey = columns;
        return this;
    }

    /// <summary>Names the items' table.</summary>
    public OwnsBuilder Table(string name)
    {
        _member.Table = name ?? "";
        return this;
    }

    /// <summary>Stores each item's place in the list, from 0, in a column. Items with no key always keep their order.</summary>
    public OwnsBuilder KeepOrder(string column = "Position")
    {
        _member.PositionColumn = column ?? "";
        return this;
    }

    /// <summary>Names the column for a dictionary's keys, which is otherwise <c>Name</c>, and may limit their length.</summary>
    public OwnsBuilder NameColumn(string column, int? maxLength = null)
    {
        (_member.NameColumn, _member.NameLength) = (column ?? "", maxLength);
        return this;
    }
}
