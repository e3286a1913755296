using Portolan.Mapping;
using Portolan.Storage;
using Portolan.Tracking;

namespace Portolan.Saving;

/// <summary>
/// What a save will do to one object. The object and its entry stay as they are until the store has taken it all. Both rows end
/// with one more slot that is always null, for a write that has to leave a column empty for a while.
/// </summary>
internal sealed class Change(Entry entry, Value[] before, Value[] after) : RowWrite(before, after)
{
    public Entry Entry => entry;

    public EntityModel Model => entry.Model;

    public RowLayout Layout => entry.Layout;

    public bool IsNew => Before.Length == 0;

    /// <summary>Null while nothing is to be written.</summary>
    public WriteKind? Kind { get; set; }

    public bool IsSoftDelete { get; set; }

    /// <summary>It is one of a pair in <see cref="ChangeSet.Replaced"/> whose row is updated, not deleted and inserted.</summary>
    public bool KeepsRow { get; set; }

    /// <summary>The collection that owns it now, if it is new there or has another place.</summary>
    public CollectionMember? Holder { get; set; }

    /// <summary>The owner that it will have, where <see cref="Holder"/> or its own foreign key names one.</summary>
    public Entry? Owner { get; set; }

    /// <summary>What other objects and its own references say about its foreign keys.</summary>
    public Claim? Claims { get; set; }

    /// <summary>The next <see cref="Entry.Relations"/>, if a collection has changed.</summary>
    public object?[]? Relations { get; set; }

    public bool HasForeignKeys { get; set; }

    /// <summary>Its owners have been told that something inside them changes.</summary>
    public bool IsReported { get; set; }

    /// <summary>The insert that hands back its key.</summary>
    public RowOperation? Insert { get; set; }

    public Value KeyAfter => Keys.Of(Layout.Key, After);

    public bool Changes(Slot[] slots) => IsNew || Keys.Of(slots, Before) != Keys.Of(slots, After);

    public Entry? Claimant(Link link, ClaimKind kind)
    {
        for (var claim = Claims; claim is not null; claim = claim.Next)
        {
            if (claim.Link == link && claim.Kind == kind)
            {
                return claim.Principal;
            }
        }

        return null;
    }
}

/// <summary>One of a list of statements about where a foreign key leads.</summary>
internal sealed record Claim(Link Link, Entry Principal, ClaimKind Kind, Claim? Next);

internal enum ClaimKind : byte
{
    /// <summary>The dependent's reference leads to the principal.</summary>
    Refers,

    /// <summary>The principal's list has taken the dependent.</summary>
    Joins,

    /// <summary>The principal's list has let the dependent go.</summary>
    Leaves,
}

/// <summary>A pair that joins or leaves a many-to-many relation.</summary>
internal readonly record struct PairEdit(CollectionMember Member, Entry Owner, Entry Item, bool IsAdded);
