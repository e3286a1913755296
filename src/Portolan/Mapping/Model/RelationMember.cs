using Portolan.Storage;

namespace Portolan.Mapping;

/// <summary>A member that the session fills, with another statement.</summary>
internal abstract class RelationMember(MemberSite site) : Member(site)
{
    /// <summary>Its place among the relations of its hierarchy.</summary>
    public int Index { get; set; }

    /// <summary>Whether it is a <see cref="Ref{T}"/> or <see cref="RefList{T}"/>; a plain one loads with its owner.</summary>
    public bool IsLazy { get; } = site.Path.Last.Shape is IRefShape or IRefListShape;
}

/// <summary>A many-to-one or one-to-one member whose own row holds the foreign key.</summary>
internal sealed class ReferenceMember(MemberSite site, Link link) : RelationMember(site)
{
    public Link Link { get; } = link;

    public EntityModel Target => Link.Principal;

    public IRefShape? RefShape { get; } = site.Path.Last.Shape as IRefShape;

    public override IReadOnlyList<Slot> Slots => Link.Slots;
}

/// <summary>A <see cref="Ref{T}"/> to a column or value object of its own row, which reads leave out until it is awaited.</summary>
internal sealed class LazyMember(MemberSite site, Member content) : RelationMember(site)
{
    /// <summary>The scalar or value object, as the member of a box.</summary>
    public Member Content { get; } = content;

    public IRefShape RefShape { get; } = (IRefShape)site.Path.Last.Shape;

    public override IReadOnlyList<Slot> Slots => Content.Slots;
}

/// <summary>A member whose objects are found by its owner's key: an owned or related list, a dictionary, or one object.</summary>
internal sealed class CollectionMember(MemberSite site) : RelationMember(site)
{
    public EntityModel Target { get; set; } = null!;

    /// <summary>The foreign key in the target's row; null for a many-to-many relation.</summary>
    public Link? Link { get; set; }

    public LinkTable? Through { get; set; }

    /// <summary>Whether its objects are part of the owner's aggregate.</summary>
    public bool IsOwned { get; init; }

    /// <summary>Reads and fills a plain member; null for a <see cref="RefList{T}"/>.</summary>
    public ICollectionAccess? Access { get; init; }

    /// <summary>Whether the member holds one object and not a list.</summary>
    public bool IsSingle => Access is SingleAccess;

    /// <summary>The target's slot for an item's place in the list, from 0. Items load in its order, then in key order.</summary>
    public Slot? Position { get; set; }

    /// <summary>The target's slot for a dictionary's key.</summary>
    public Slot? ItemKey { get; set; }

    public override IReadOnlyList<Slot> Slots => [];
}

/// <summary>A foreign key: slots of one class that hold the key of another. It may have no member on either side.</summary>
internal sealed class Link(EntityModel dependent, EntityModel principal, Slot[] slots)
{
    public EntityModel Dependent { get; } = dependent;

    public EntityModel Principal { get; } = principal;

    /// <summary>In the order of the principal's key.</summary>
    public Slot[] Slots { get; } = slots;

    public ReferenceMember? Reference { get; set; }

    /// <summary>The principal's members for the other side.</summary>
    public List<CollectionMember> Inverses { get; } = [];

    public bool IsOwnership => Inverses.Exists(c => c.IsOwned);

    /// <summary>Such as <c>Album.Artist</c>, for messages.</summary>
    public string Label => Reference?.Label ?? Slots[0].Column.Label;
}

/// <summary>The table of a many-to-many relation, seen from one side. Columns are in the order of each side's key.</summary>
internal sealed record LinkTable(TablePart Part, Column[] OwnerKey, Column[] TargetKey)
{
    public Table Table => Part.Table;
}
