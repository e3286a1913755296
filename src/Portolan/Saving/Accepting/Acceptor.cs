using Portolan.Loading;
using Portolan.Mapping;
using Portolan.Storage;
using Portolan.Tracking;

namespace Portolan.Saving;

/// <summary>Brings a session and its objects up to a save that the store has taken.</summary>
internal sealed class Acceptor(ChangeSet changes)
{
    private readonly Tracker _tracker = changes.Context.Tracker;
    private readonly LazyMembers _lazy = new(changes.Context, isTracked: true);

    public void Accept()
    {
        // Rows let go of their keys before others take them.
        changes.Changes.ForEach(Release);
        changes.Changes.ForEach(Store);

        var otherSides = new OtherSides(changes);
        foreach (var change in changes.Changes)
        {
            if (change.Kind != WriteKind.Delete)
            {
                Relate(change);
            }

            otherSides.Note(change);
        }

        changes.EditedLists.ForEach(static list => list.AcceptChanges());
        otherSides.Apply();
        if (changes.Replaced is { } replaced)
        {
            Repoint(replaced);
        }

        Forget();
    }

    private static void WriteBack(SaveProfile profile, object entity, ReadOnlySpan<Value> row)
    {
        foreach (var member in profile.WrittenBack)
        {
            if (!member.Path.IsNested)
            {
                ((Binding<object>)member.Binding!).Read(ref entity, row);
            }
            else if (member.Path.Reaches(entity) && member.Codec.EncodeBoxed(member.Path.Get(entity)) != row[member.Slot.Index])
            {
                member.Path.Set(entity, member.Codec.DecodeBoxed(row[member.Slot.Index]));
            }
        }
    }

    private void Release(Change change)
    {
        _tracker.Changing(change.Entry);
        if (change.Kind == WriteKind.Delete)
        {
            _tracker[change.Layout].Detach(change.Entry);
        }
        else if (!change.IsNew && change.Changes(change.Layout.Key))
        {
            _tracker[change.Layout].Unindex(change.Entry);
        }
    }

    private void Store(Change change)
    {
        if (change.Kind is not (WriteKind.Insert or WriteKind.Update))
        {
            return;
        }

        var (entry, row, set, profile) = (change.Entry, change.After, _tracker[change.Layout], changes.Model[change.Model]);
        var hasNewKey = change.Changes(change.Layout.Key);
        foreach (ref var value in row.AsSpan())
        {
            if (value is { Kind: ValueKind.Pending, Reference: not null })
            {
                value = RowWrite.Resolve(value);
            }
        }

        foreach (var table in profile.Tables)
        {
            if (table.Part.Presence is { } presence && (change.IsNew || table.IsChangedBy(change)))
            {
                row[presence.Index] = row[change.Layout.Key[0].Index];
            }
        }

        WriteBack(profile, entry.Entity, row);
        set.Remember(entry, row);
        if (entry.State == EntryState.Found)
        {
            set.Entries.Add(entry);
        }

        (entry.State, entry.IsVisible) = (EntryState.Stored, false);
        if (hasNewKey)
        {
            set.Index(entry);
        }
    }

    private void Relate(Change change)
    {
        var entry = change.Entry;
        if (change.Layout.Owners.Count > 0 && (change.Owner is not null || change.Model.Links.Exists(l => l.IsOwnership && change.Changes(l.Slots))))
        {
            entry.Owner = change.Owner;
        }

        var relations = change.Relations;
        foreach (var relation in change.Model.Relations)
        {
            if (relation is ReferenceMember reference)
            {
                Point(change, reference);
                if (!reference.IsLazy)
                {
                    (relations ??= entry.CopyRelations())[reference.Index] = reference.Path.Get(entry.Entity);
                }
            }
            else if (change.IsNew && relation is CollectionMember { IsLazy: true } list)
            {
                _lazy.Connect(entry, list);
            }
        }

        entry.Relations = relations ?? entry.Relations;
    }

    // A foreign key that a list or a scalar member decided must show in the reference too.
    private void Point(Change change, ReferenceMember member)
    {
        if (!change.Changes(member.Link.Slots) || change.Claimant(member.Link, ClaimKind.Refers) is not null)
        {
            return;
        }

        var key = Keys.Of(member.Link.Slots, change.After);
        if (!member.IsLazy)
        {
            member.Path.Set(change.Entry.Entity, key.IsNull ? null : _tracker[member.Target.Layout].Follow(key)?.Entity);
        }
        else if (member.Path.Get(change.Entry.Entity) is not IStoredRef current || current.StoredKey != key)
        {
            member.Path.Set(change.Entry.Entity, _lazy.ReferToKnown(member, key));
        }
    }

    // Otherwise the next save would meet a replaced object through a reference, and take it for a new one.
    private void Repoint(Dictionary<Change, Change> replaced)
    {
        var successors = replaced.ToDictionary(pair => pair.Value.Entry.Entity, pair => pair.Key.Entry, ReferenceEqualityComparer.Instance);
        foreach (var entry in _tracker.All.Where(e => e.HasRow))
        {
            foreach (var relation in entry.Model.Relations)
            {
                if (relation is ReferenceMember member && member.Path.Get(entry.Entity) is { } value
                    && successors.GetValueOrDefault((value as IRef)?.Target ?? value) is { } successor && member.Target.ClrType.IsInstanceOfType(successor.Entity))
                {
                    _tracker.Changing(entry);
                    member.Path.Set(entry.Entity, member.IsLazy ? _lazy.ReferToKnown(member, successor.Key) : successor.Entity);
                    if (!member.IsLazy)
                    {
                        (entry.Relations = entry.CopyRelations())[member.Index] = successor.Entity;
                    }
                }
            }
        }
    }

    private void Forget()
    {
        foreach (var change in changes.Changes)
        {
            // A copy that was saved through a second map is not followed there: later changes belong to the first.
            if (change.IsSoftDelete || (change.IsNew && IsTrackedElsewhere(change.Entry)))
            {
                _tracker.Detach(change.Entry);
            }
        }

        foreach (var entry in _tracker.Added.Where(e => e.State == EntryState.Discarded && !changes.IsPartial))
        {
            _tracker[entry.Layout].Detach(entry);
        }

        _tracker.Added.RemoveAll(static e => e.State is not (EntryState.Added or EntryState.Discarded));
    }

    private bool IsTrackedElsewhere(Entry entry) =>
        _tracker.Model.MapsOf(entry.Model.ClrType) is { Length: > 1 } maps
        && maps.Any(map => map.Layout != entry.Layout && _tracker.Sets[map.Layout.Index]?.FindObject(entry.Entity) is { State: EntryState.Stored });
}
