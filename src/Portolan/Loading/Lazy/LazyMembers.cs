using Portolan.Mapping;
using Portolan.Storage;
using Portolan.Tracking;

namespace Portolan.Loading;

/// <summary>Gives the objects of one result their <see cref="Ref{T}"/>s and <see cref="RefList{T}"/>s, with one batch for each relation.</summary>
internal sealed class LazyMembers(SessionContext context, bool isTracked)
{
    private LazyBatch? _batches;
    private HashSet<Entry>? _adopted;

    /// <summary>Sets a lazy member of a new object from the row that was read.</summary>
    public void Attach(object entity, RelationMember relation, ReadOnlySpan<Value> row)
    {
        var key = Keys.Of((relation as ReferenceMember)?.Link.Slots ?? relation.Entity.Layout.Key, row);
        switch (relation)
        {
            case ReferenceMember member:
                var isMissing = key.IsNull && !member.IsOptional && member.Path.Reaches(entity);
                member.Path.Set(entity, isMissing ? throw ReadErrors.Null(member.Label, member.Slots[0].Column) : Refer(member, key));
                break;
            case LazyMember member:
                member.Path.Set(entity, !member.IsOptional || row[member.Slots[0].Index].Boolean ? BatchOf<ContentBatch>(member).Create(key) : null);
                break;
            default:
                var list = ListOf(entity, relation);
                list.AcceptChanges();
                list.Unload();
                BatchOf<ListBatch>(relation).Add(list, key);
                break;
        }
    }

    /// <summary>Sets a lazy member of a tracked object from its snapshot, and keeps what is still right.</summary>
    public void Reset(object entity, RelationMember relation, ReadOnlySpan<Value> row, bool keepsLoadedLists)
    {
        var key = Keys.Of((relation as ReferenceMember)?.Link.Slots ?? relation.Entity.Layout.Key, row);
        var current = relation.Path.Get(entity);
        switch (relation)
        {
            case ReferenceMember member when key.IsNull || Keys.OfTarget(member.Target, current) != key:
                member.Path.Set(entity, ReferToKnown(member, key));
                break;
            case ReferenceMember member when current is IStoredRef { Target: null } unloaded:
                BatchOf<RefBatch>(member).Adopt(unloaded);
                break;
            case LazyMember member:
                member.Path.Set(entity, Content(member, key, row));
                break;
            case CollectionMember when keepsLoadedLists && current is IRefList { State.Source: not null } list:
                list.State.RejectChanges();
                break;
            case CollectionMember:
                Attach(entity, relation, row);
                break;
        }
    }

    /// <summary>A reference by key, which is loaded if the session has its object.</summary>
    public IStoredRef? ReferToKnown(ReferenceMember member, in Value key)
    {
        var reference = Refer(member, key);
        reference?.Resolve(context.Tracker[member.Target.Layout].Follow(key)?.Entity);
        return reference;
    }

    /// <summary>Ties the loaded list of an object that was just inserted to the session.</summary>
    public void Connect(Entry entry, CollectionMember member)
    {
        var list = ListOf(entry.Entity, member);
        list.LoadedAt = context.Tracker.WriteCount;
        BatchOf<ListBatch>(member).Add(list, entry.Key);
    }

    /// <summary>Makes an object that an earlier result loaded a part of this one, so that a loop over this result still costs one statement.</summary>
    public void Adopt(Entry root)
    {
        if (!(_adopted ??= []).Add(root))
        {
            return;
        }

        AdoptMembers(root);
        if (!root.Model.HasPlainRelations)
        {
            return;
        }

        // What it owns, and its plain neighbours but not theirs: those could be all that the session has.
        List<Entry> owners = [root];
        for (var i = 0; i < owners.Count; i++)
        {
            foreach (var relation in owners[i].Model.Relations)
            {
                foreach (var neighbour in Neighbours(owners[i], relation))
                {
                    if (neighbour.HasRow && _adopted.Add(neighbour))
                    {
                        AdoptMembers(neighbour);
                        owners.AddRange(neighbour.Owner == owners[i] ? [neighbour] : []);
                    }
                }
            }
        }
    }

    private static RefListState ListOf(object entity, RelationMember relation)
    {
        if (relation.Path.Get(entity) is not IRefList list)
        {
            list = ((IRefListShape)relation.Path.Last.Shape).Create(new());
            relation.Path.Set(entity, list);
        }

        return list.State;
    }

    private Entry[] Neighbours(Entry entry, RelationMember relation) => relation switch
    {
        CollectionMember { IsLazy: false, Target.Layout.Relations.Count: > 0 } member => entry.StoredItems(member),
        ReferenceMember { IsLazy: false, Target.Layout: { Relations.Count: > 0 } layout } member
            when context.Tracker[layout].Follow(entry.Stored(member.Link.Slots)) is { } target => [target],
        _ => [],
    };

    private void AdoptMembers(Entry entry)
    {
        foreach (var relation in entry.Model.Relations)
        {
            switch (relation.IsLazy ? relation.Path.Get(entry.Entity) : null)
            {
                case IStoredRef { Target: null } reference when relation is ReferenceMember:
                    BatchOf<RefBatch>(relation).Adopt(reference);
                    break;
                case IStoredRef { Target: null, Source: ContentBatch source } content when source.Relation == relation:
                    BatchOf<ContentBatch>(relation).Adopt(content);
                    break;
                case IRefList { State: { Source: not null } list } when context.Tracker.NeedsLoad((CollectionMember)relation, list):
                    BatchOf<ListBatch>(relation).Add(list, entry.Key);
                    break;
            }
        }
    }

    private IStoredRef? Refer(ReferenceMember member, in Value key) => key.IsNull ? null : BatchOf<RefBatch>(member).Refer(key);

    private IRef? Content(LazyMember member, in Value key, ReadOnlySpan<Value> row)
    {
        var isAbsent = member.IsOptional;
        foreach (var slot in member.Slots)
        {
            isAbsent &= row[slot.Index].IsNull;
        }

        return isAbsent ? null
            : row[member.Slots[0].Index] == SnapshotFormat.Unread ? BatchOf<ContentBatch>(member).Create(key)
            : member.RefShape.CreateLoaded(Differences.ReadContent(member, row)!);
    }

    private T BatchOf<T>(RelationMember relation)
        where T : LazyBatch
    {
        for (var batch = _batches; batch is not null; batch = batch.Next)
        {
            if (batch.Relation == relation)
            {
                return (T)batch;
            }
        }

        LazyBatch created = relation switch
        {
            ReferenceMember member => new RefBatch(context, isTracked, member),
            LazyMember member => new ContentBatch(context, isTracked, member),
            _ => new ListBatch(context, isTracked, (CollectionMember)relation),
        };
        (created.Next, _batches) = (_batches, created);
        return (T)created;
    }
}
