using Portolan.Mapping;
using Portolan.Storage;
using Portolan.Tracking;

namespace Portolan.Loading;

/// <summary>The plain relations that a load still owes its objects. All are read before any is filled, so a failure leaves nothing half loaded.</summary>
internal sealed class PlainRelations(Load load)
{
    private readonly List<Group> _groups = [];
    private readonly ChunkedList<Entry> _created = new();
    private readonly List<Loaded> _loaded = [];
    private readonly List<object> _names = [];
    private readonly List<object?> _items = [];
    private int _fetched;

    public void Request(Loaded owner, RelationMember relation, ReadOnlySpan<Value> row, bool isNew)
    {
        if (isNew && owner.Entry is { Relations: null } entry)
        {
            entry.Relations = entry.CopyRelations();
            _created.Add(entry);
        }

        var group = Waiting(relation);
        group.Owners.Add(owner);
        group.Keys.Add(Keys.Of((relation as ReferenceMember)?.Link.Slots ?? relation.Entity.Layout.Key, row));
        group.HasRefreshed |= !isNew;
    }

    public async ValueTask FetchAsync(CancellationToken cancellationToken)
    {
        while (_fetched < _groups.Count)
        {
            var group = _groups[_fetched++];
            if (group.Relation is ReferenceMember reference)
            {
                group.Targets = await RelationReads.TargetsAsync(load, reference.Target, group.Keys, cancellationToken).ConfigureAwait(false);
                if (!reference.IsOptional && Enumerable.Range(0, group.Keys.Count).Any(i => group.Targets[i].Entity is null && (!group.Keys[i].IsNull || !reference.Path.IsNested)))
                {
                    throw new EntityNotFoundException(
                        $"{reference.Label} is required, but a row leads to no {reference.Target.Name} that this session can see. Mend {reference.Slots[0].Column}, or declare the member nullable.");
                }
            }
            else
            {
                var member = (CollectionMember)group.Relation;
                bool[]? overwritten = group.HasRefreshed && member.IsOwned ? [.. group.Owners.Select(o => load.IsRefreshed(o.Entry!))] : null;
                group.Lists = await RelationReads.ItemsAsync(load, member, group.Keys, overwritten, cancellationToken).ConfigureAwait(false);
                if (member.IsSingle && group.Lists.HasSeveralForOne)
                {
                    throw new MappingException($"{member.Label} holds one object, but several rows of {member.Target.Layout.Table} lead to its owner. Mend the rows, or make the member a list.");
                }
            }
        }
    }

    /// <summary>Sets the members, the deepest first, so that an object is whole before a set asks for its hash code.</summary>
    public void Fill()
    {
        for (var g = _groups.Count - 1; g >= 0; g--)
        {
            var group = _groups[g];
            for (var i = 0; i < group.Owners.Count; i++)
            {
                var (entity, entry) = group.Owners[i];
                if (group.Relation is CollectionMember member)
                {
                    group.Lists!.CopyTo(i, _loaded, _names);
                    Fill(member, entity, entry);
                    continue;
                }

                group.Relation.Path.Set(entity, group.Targets![i].Entity);
                entry?.Relations![group.Relation.Index] = group.Relation.Path.Get(entity);
            }
        }
    }

    public void Abandon()
    {
        foreach (var entry in _created.Where(e => e.State != EntryState.Detached))
        {
            load.Context.Tracker[entry.Layout].Detach(entry);
        }
    }

    private Group Waiting(RelationMember relation)
    {
        for (var i = _fetched; i < _groups.Count; i++)
        {
            if (_groups[i].Relation == relation)
            {
                return _groups[i];
            }
        }

        _groups.Add(new(relation));
        return _groups[^1];
    }

    private void Fill(CollectionMember member, object entity, Entry? owner)
    {
        _items.Clear();
        var entries = owner is null || _loaded.Count == 0 ? [] : new Entry[_loaded.Count];
        for (var i = 0; i < _loaded.Count; i++)
        {
            var (item, entry) = _loaded[i];
            _items.Add(member.Target.Item is { } boxed ? boxed.Path.Get(item) : item);
            if (owner is not null)
            {
                entries[i] = entry ?? new(item, member.Target, EntryState.Detached);
            }
        }

        MemberWriter.Fill(member, entity, _items, _names);
        if (owner is null)
        {
            return;
        }

        if (member.IsOwned)
        {
            Own(member, owner, entries);
        }

        owner.Relations![member.Index] = entries;
    }

    private void Own(CollectionMember member, Entry owner, Entry[] entries)
    {
        var tracker = load.Context.Tracker;
        foreach (var gone in owner.StoredItems(member) is { Length: > 0 } before ? before.Except(entries) : [])
        {
            if (gone.Owner == owner && !load.IsRefreshed(gone))
            {
                tracker.Detach(gone);
            }
        }

        foreach (var entry in entries)
        {
            // Someone else has moved it here, so the list that it was loaded in must let it go.
            if (entry.Owner is { State: not EntryState.Detached } former && former != owner && !load.IsRefreshed(former))
            {
                Release(former, entry);
            }

            entry.Owner = owner;
        }
    }

    private void Release(Entry owner, Entry item)
    {
        foreach (var holder in owner.Model.Relations.OfType<CollectionMember>().Where(m => m.IsOwned && owner.StoredItems(m).Contains(item)))
        {
            load.Context.Tracker.Changing(owner);
            MemberWriter.Edit(owner, holder, [item], []);
        }
    }

    private sealed class Group(RelationMember relation)
    {
        public RelationMember Relation => relation;

        public ChunkedList<Loaded> Owners { get; } = new();

        /// <summary>For each owner, its foreign key or its own key.</summary>
        public ChunkedList<Value> Keys { get; } = new();

        public bool HasRefreshed { get; set; }

        public Loaded[]? Targets { get; set; }

        public ItemLists? Lists { get; set; }
    }
}
