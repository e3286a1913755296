using Portolan.Mapping;
using Portolan.Storage;

namespace Portolan.Tracking;

/// <summary>What a session knows of one object. There is one for each tracked row, so every field counts.</summary>
internal sealed class Entry(object entity, EntityModel model, EntryState state)
{
    private Marks _marks;

    [Flags]
    private enum Marks : byte
    {
        Stale = 1,
        Visible = 2,
        Seen = 4,
        Claimed = 8,
    }

    public object Entity { get; } = entity;

    public EntityModel Model { get; } = model;

    public RowLayout Layout => Model.Layout;

    public EntryState State { get; set; } = state;

    /// <summary>Holds the row as it is stored, at <see cref="Place"/>; null until there is one.</summary>
    public SnapshotBlock? Block { get; set; }

    public ushort Place { get; set; }

    public Entry? NextInBucket { get; set; }

    /// <summary>
    /// The plain relations as they are stored, by <see cref="RelationMember.Index"/>: the object of a reference, and the entries
    /// of a collection. The array is replaced and never changed, once the object is loaded.
    /// </summary>
    public object?[]? Relations { get; set; }

    /// <summary>The tracked object whose stored collection owns this one.</summary>
    public Entry? Owner { get; set; }

    /// <summary>During a save: one more than the index of its change, or 0.</summary>
    public int ChangeNumber { get; set; }

    /// <summary>A write that went past the session may have changed its row.</summary>
    public bool IsStale { get => Has(Marks.Stale); set => Set(Marks.Stale, value); }

    /// <summary>Its stored row is known to pass the named filters.</summary>
    public bool IsVisible { get => Has(Marks.Visible); set => Set(Marks.Visible, value); }

    /// <summary>During a save: it stays.</summary>
    public bool IsSeen { get => Has(Marks.Seen); set => Set(Marks.Seen, value); }

    /// <summary>During a save: an owner holds it.</summary>
    public bool IsClaimed { get => Has(Marks.Claimed); set => Set(Marks.Claimed, value); }

    public bool HasRow => State is EntryState.Stored or EntryState.Removed;

    /// <summary>The stored key.</summary>
    public Value Key => Block!.Read(Place, Layout.Key);

    public Value Stored(Slot slot) => Block!.Read(Place, slot.Index);

    public Value Stored(Slot[] slots) => Block!.Read(Place, slots);

    public void CopyRowTo(Span<Value> row) => Block!.Read(Place, row);

    public Value[] CopyRow()
    {
        var row = new Value[Layout.Slots.Count];
        CopyRowTo(row);
        return row;
    }

    public Entry[] StoredItems(CollectionMember member) => (Entry[]?)Relations?[member.Index] ?? [];

    public object?[] CopyRelations() => (object?[]?)Relations?.Clone() ?? new object?[Layout.Relations.Count];

    public void ForgetSave()
    {
        _marks &= ~(Marks.Seen | Marks.Claimed);
        ChangeNumber = 0;
    }

    private bool Has(Marks mark) => (_marks & mark) != 0;

    private void Set(Marks mark, bool value) => _marks = value ? _marks | mark : _marks & ~mark;
}

internal enum EntryState : byte
{
    /// <summary>The session has forgotten it, or never knew it.</summary>
    Detached,

    /// <summary>New, and found by the save under way. It joins the session only if that succeeds.</summary>
    Found,
    Added,

    /// <summary>New, and removed before it was saved. The next save passes over it wherever it is still reachable.</summary>
    Discarded,
    Stored,
    Removed,
}
