using Portolan.Mapping;
using Portolan.Tracking;

namespace Portolan.Saving;

/// <summary>Walks from the roots of a session to every object that stays, and notes what the relations on the way say.</summary>
internal sealed class GraphScan(ChangeSet changes)
{
    private readonly Tracker _tracker = changes.Context.Tracker;
    private Dictionary<object, Entry>? _found;
    private int _visited;

    public ChangeSet Changes => changes;

    /// <summary>The entries that stay, owners before what they own.</summary>
    public ChunkedList<Entry> Live { get; } = new();

    private CollectionScan Collections => field ??= new(this);

    /// <summary>With <paramref name="firstAdded"/>, it starts only from the objects that were added from that one on.</summary>
    public void Run(int? firstAdded)
    {
        foreach (var set in _tracker.Sets)
        {
            set?.Compact(now: false);
            set?.Entries.ForEach(static e => e.ForgetSave());
        }

        foreach (var entry in _tracker.Added.Skip(firstAdded ?? 0))
        {
            if (entry.State == EntryState.Added)
            {
                Keep(entry);
            }
        }

        foreach (var set in firstAdded is null ? _tracker.Sets : [])
        {
            set?.Entries.ForEach(KeepIfRoot);
        }

        Drain();
    }

    /// <summary>Notes that an entry stays, and has its relations looked at.</summary>
    public void Keep(Entry entry)
    {
        if (!entry.IsSeen)
        {
            entry.IsSeen = true;
            Live.Add(entry);
            if (!entry.HasRow)
            {
                changes.Of(entry);
            }
        }
    }

    public void Drain()
    {
        for (; _visited < Live.Count; _visited++)
        {
            var entry = Live[_visited];
            foreach (var relation in entry.Model.Relations)
            {
                if (relation is ReferenceMember reference)
                {
                    Visit(entry, reference);
                }
                else if (relation is CollectionMember collection)
                {
                    Collections.Visit(entry, collection);
                }
            }
        }
    }

    /// <summary>
    /// The entry of an object that a relation leads to, which is new if the session does not know it. Where only its key is
    /// <paramref name="pointedAt"/>, a copy of a stored row stands for that row; null means that the store has yet to be asked.
    /// </summary>
    public Entry? Discover(object entity, EntityModel declared, bool pointedAt)
    {
        // A part that another map tracks is new to this one, as its owner is when it is copied to an archive.
        var tracked = pointedAt ? _tracker.Find(entity, declared.Layout) : _tracker.Sets[declared.Layout.Index]?.FindObject(entity);
        if ((tracked ?? _found?.GetValueOrDefault(entity)) is { } known)
        {
            if (known.State == EntryState.Added)
            {
                Keep(known);
            }

            return known;
        }

        var model = Aggregates.ModelOf(entity, declared);
        if (pointedAt && Aggregates.MayBeStored(entity, model))
        {
            var stored = changes.Missing.Require(model.Layout, Keys.Read(model, entity), out var isAbsent);
            if (!isAbsent)
            {
                return stored;
            }
        }

        var entry = new Entry(entity, model, EntryState.Found);
        (_found ??= new(ReferenceEqualityComparer.Instance))[entity] = entry;
        Keep(entry);
        return entry;
    }

    public void Claim(Entry dependent, Link link, Entry principal, ClaimKind kind)
    {
        var change = changes.Of(dependent);
        if (dependent.Owner is null)
        {
            Keep(dependent);
        }

        if (kind == ClaimKind.Joins && change.Claimant(link, kind) is { } other && other != principal)
        {
            changes.Refuse(dependent.Model, "", $"It was added to the lists of two {principal.Model.Name} objects, and can belong to one. Take it out of the other.");
        }

        change.Claims = new(link, principal, kind, change.Claims);
    }

    private void KeepIfRoot(Entry entry)
    {
        if (entry.Owner is { HasRow: true } || changes.Missing.IsHiddenPart(entry))
        {
            return;
        }

        if (entry.State == EntryState.Stored)
        {
            Keep(entry);
        }
        else if (entry is { State: EntryState.Removed, Layout.SoftDelete: not null })
        {
            Keep(entry);
            changes.Of(entry).IsSoftDelete = true;
        }
    }

    private void Visit(Entry entry, ReferenceMember member)
    {
        var value = member.Path.Get(entry.Entity);
        if (value is null or IStoredRef || (!member.IsLazy && entry.HasRow && ReferenceEquals(value, entry.Relations?[member.Index]))
            || Discover((value as IRef)?.Target ?? value, member.Target, pointedAt: true) is not { } target)
        {
            return;
        }

        if (target.State == EntryState.Discarded)
        {
            changes.Refuse(entry.Model, member.FullName, $"It leads to a new {target.Model.Name} that was removed from the session. Point it elsewhere, or add that one again.");
        }
        else if (!entry.HasRow || !target.HasRow || _tracker[target.Layout].Follow(entry.Stored(member.Link.Slots)) != target)
        {
            Claim(entry, member.Link, target, ClaimKind.Refers);
        }
    }
}
