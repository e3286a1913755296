using Portolan.Mapping;
using Portolan.Storage;
using Portolan.Tracking;

namespace Portolan.Saving;

/// <summary>Compares one collection with what is stored of it.</summary>
internal sealed class CollectionScan(GraphScan graph)
{
    private readonly ChangeSet _changes = graph.Changes;
    private readonly List<object?> _items = [];
    private readonly List<object> _names = [];
    private Dictionary<CollectionMember, ILookup<RefListState?, Entry>>? _holders;

    public void Visit(Entry owner, CollectionMember member)
    {
        var value = member.Path.Get(owner.Entity);
        if (member.IsLazy)
        {
            VisitLazy(owner, member, (value as IRefList)?.State);
            return;
        }

        _items.Clear();
        _names.Clear();
        member.Access!.CopyTo(value, _items, _names);
        var stored = owner.HasRow ? owner.StoredItems(member) : [];
        if (member is { IsSingle: true, IsOwned: true, IsOptional: false } && value is null && (stored.Length > 0 || !owner.HasRow) && member.Path.Reaches(owner.Entity))
        {
            _changes.Refuse(owner.Model, member.FullName, "It is required. Give it a value, or declare it nullable.");
        }

        var entries = member.Target.Item is { } item ? Box(member, item, stored) : Differences.SameItems(_items, stored) ? stored : Resolve(owner, member, stored);
        if (entries != stored)
        {
            (_changes.Of(owner).Relations ??= owner.CopyRelations())[member.Index] = entries;
        }

        if (member.IsOwned)
        {
            Hold(owner, member, entries, stored);
        }
        else if (entries != stored)
        {
            Relate(owner, member, entries.Except(stored), stored.Except(entries));
        }
    }

    private void VisitLazy(Entry owner, CollectionMember member, RefListState? list)
    {
        if (owner.HasRow && list?.Source is null && member.Path.Reaches(owner.Entity))
        {
            _changes.Refuse(owner.Model, member.FullName, "A RefList cannot be replaced, since the session may not know what the old one held. Revert the object, then call Add and Remove.");
        }
        else if (!owner.HasRow && list?.Source is not null && SharingProblem(owner, member, list) is { } problem)
        {
            _changes.Refuse(owner.Model, member.FullName, problem);
        }
        else if (list is not null && (list.HasChanges || (!owner.HasRow && list.Items is { Count: > 0 })))
        {
            _changes.EditedLists.Add(list);
            var added = owner.HasRow ? list.Added : list.Items ?? list.Added;
            Relate(owner, member, added.Select(item => graph.Discover(item, member.Target, pointedAt: true)).OfType<Entry>(), list.Removed.Select(Known).OfType<Entry>());
        }

        // Removing an object that has no row changes nothing, and must not insert it.
        Entry? Known(object item) => _changes.Context.Tracker.Find(item, member.Target.Layout)
            ?? (Keys.Read(Aggregates.ModelOf(item, member.Target), item) is { IsNull: false } key ? _changes.Missing.Require(member.Target.Layout, key, out _) : null);
    }

    // The copy of a record holds the very list that its original does.
    private string? SharingProblem(Entry owner, CollectionMember member, RefListState list)
    {
        var holders = (_holders ??= []).GetValueOrDefault(member) ?? (_holders[member] = _changes.Context.Tracker[owner.Layout].Entries
            .Where(e => e.HasRow && e.Model.Is(member.Entity)).ToLookup(e => (member.Path.Get(e.Entity) as IRefList)?.State));
        return holders[list].FirstOrDefault() is not { } original ? null
            : original.State != EntryState.Removed && original.Key != Keys.Read(owner.Model, owner.Entity)
                ? $"It is the RefList of another {original.Model.Name}, and a list has one owner. Give this object a new RefList."
            : list.Items is null && member.Through is not null
                ? $"It is the unloaded RefList of the {original.Model.Name} that this one replaces, whose links go with it. Await it first to keep them, or give this object a new RefList."
            : null;
    }

    private void Relate(Entry owner, CollectionMember member, IEnumerable<Entry> added, IEnumerable<Entry> removed)
    {
        foreach (var (item, isAdded) in added.Select(e => (e, true)).Concat(removed.Select(e => (e, false))))
        {
            if (item.State is not (EntryState.Found or EntryState.Added or EntryState.Stored))
            {
                _changes.Leftovers.Add((owner, member, item));
            }
            else if (member.Link is { } link)
            {
                graph.Claim(item, link, owner, isAdded ? ClaimKind.Joins : ClaimKind.Leaves);
            }
            else
            {
                _changes.Pairs.Add(new(member, owner, item, isAdded));
            }
        }
    }

    private Entry[] Resolve(Entry owner, CollectionMember member, Entry[] stored)
    {
        if (_items.Contains(null))
        {
            _changes.Refuse(owner.Model, member.FullName, "It holds a null. Take that out.");
            return stored;
        }

        // An item that the session has let go is not a new one.
        var known = stored.Length == 0 ? null : stored.ToDictionary(e => e.Entity, ReferenceEqualityComparer.Instance);
        var entries = new Entry[_items.Count];
        for (var i = 0; i < entries.Length; i++)
        {
            if ((known?.GetValueOrDefault(_items[i]!) ?? graph.Discover(_items[i]!, member.Target, pointedAt: !member.IsOwned)) is not { } entry)
            {
                entries = null;
                _items.Skip(i + 1).ToList().ForEach(item => graph.Discover(item!, member.Target, pointedAt: true));
                break;
            }

            entries[i] = entry;
        }

        return entries is null ? stored : member.IsOwned ? entries : [.. entries.Distinct()];
    }

    // An item with no key of its own takes the row at its position or with its name. Users never see the boxes, so these can change at once.
    private Entry[] Box(CollectionMember member, Member item, Entry[] stored)
    {
        var byName = member.ItemKey is { } name && stored.Length > 0 ? stored.ToDictionary(e => e.Stored(name)) : null;
        var entries = new Entry[_items.Count];
        for (var i = 0; i < entries.Length; i++)
        {
            var known = member.ItemKey is null ? stored.ElementAtOrDefault(i) : byName?.GetValueOrDefault(Name(member, i));
            entries[i] = known ?? new(member.Target.Create!(null), member.Target, EntryState.Found);
            if (_items[i] is null && !item.IsOptional)
            {
                _changes.Refuse(member.Entity, member.FullName, "It holds a null. Take that out, or declare its items nullable.");
                return stored;
            }

            item.Path.Set(entries[i].Entity, _items[i]);
        }

        return entries.AsSpan().SequenceEqual(stored) ? stored : entries;
    }

    private void Hold(Entry owner, CollectionMember member, Entry[] entries, Entry[] stored)
    {
        // Items that are only appended leave the places of the others alone, gaps and all.
        var kept = entries.AsSpan().CommonPrefixLength(stored);
        var first = member.Position is { } last && kept > 0 && kept == stored.Length ? stored[^1].Stored(last).Integer + 1 - kept : 0;
        var renumbers = member.Position is not null && kept < Math.Min(entries.Length, stored.Length);
        var keyMayChange = member.Entity.Layout.Owners.Count > 0 && _changes.Find(owner) is { Holder: not null };
        for (var i = 0; i < entries.Length; i++)
        {
            var entry = entries[i];
            if (entry.State is not (EntryState.Found or EntryState.Added or EntryState.Stored))
            {
                _changes.Leftovers.Add((owner, member, entry));
                continue;
            }

            if (entry.IsClaimed)
            {
                _changes.Refuse(owner.Model, member.FullName, $"It holds a {entry.Model.Name} that also stands elsewhere, in this list or another owner's. An owned object has one place: move it, or copy it.");
            }

            entry.IsClaimed = true;
            graph.Keep(entry);
            var name = member.ItemKey is null ? default : Name(member, i);
            if (i < kept && !renumbers && !keyMayChange && (member.ItemKey is null || name == entry.Stored(member.ItemKey)))
            {
                continue;
            }

            var change = _changes.Of(entry);
            (change.Holder, change.Owner) = (member, owner);
            if (member.ItemKey is { } nameSlot)
            {
                change.After[nameSlot.Index] = name;
            }

            if (member.Position is { } position && (renumbers || i >= kept))
            {
                change.After[position.Index] = Value.Of(first + i);
            }
        }
    }

    private Value Name(CollectionMember member, int index) => member.ItemKey!.Codec.EncodeBoxed(_names[index]);
}
