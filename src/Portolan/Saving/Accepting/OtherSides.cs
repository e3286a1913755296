using Portolan.Loading;
using Portolan.Mapping;
using Portolan.Storage;
using Portolan.Tracking;

namespace Portolan.Saving;

/// <summary>Makes the loaded lists of a session agree with what a save wrote, from whichever side it was changed.</summary>
internal sealed class OtherSides(ChangeSet changes)
{
    private readonly Tracker _tracker = changes.Context.Tracker;
    private readonly Dictionary<(Entry Owner, CollectionMember Member), (List<Entry> Removed, List<Entry> Added)> _edits = [];
    private readonly Dictionary<CollectionMember, HashSet<Entry>> _deleted = [];

    public void Note(Change change)
    {
        if (change.Kind is null)
        {
            return;
        }

        var isGone = change.Kind == WriteKind.Delete || change.IsSoftDelete;
        foreach (var link in change.Model.Links)
        {
            if (link.Inverses.Count == 0 || !(isGone || change.Changes(link.Slots)))
            {
                continue;
            }

            var owners = _tracker[link.Principal.Layout];
            foreach (var member in link.Inverses)
            {
                if (!change.IsNew)
                {
                    Edit(owners.Follow(Keys.Of(link.Slots, change.Before)), member, change.Entry, isAdded: false);
                }

                if (!isGone && member != change.Holder)
                {
                    Edit(owners.Follow(Keys.Of(link.Slots, change.After)), member, change.Entry, isAdded: true);
                }
            }
        }

        foreach (var member in isGone ? changes.Model[change.Model].ListedIn : [])
        {
            (_deleted.GetValueOrDefault(member) ?? (_deleted[member] = [])).Add(change.Entry);
        }
    }

    public void Apply()
    {
        foreach (var (member, owner, item, isAdded) in changes.Pairs)
        {
            foreach (var mirror in item.Model.Relations.OfType<CollectionMember>().Where(m => m.Through?.OwnerKey[0] == member.Through!.TargetKey[0]))
            {
                Edit(item, mirror, owner, isAdded);
            }
        }

        changes.Leftovers.ForEach(leftover => Edit(leftover.Owner, leftover.Member, leftover.Item, isAdded: false));
        foreach (var ((owner, member), (removed, added)) in _edits)
        {
            Apply(owner, member, removed, added);
        }

        foreach (var (member, items) in _deleted)
        {
            HashSet<object> objects = new(items.Select(e => e.Entity), ReferenceEqualityComparer.Instance);
            foreach (var owner in _tracker[member.Entity.Layout].Entries.Where(e => e.HasRow && e.Model.Is(member.Entity)))
            {
                (member.Path.Get(owner.Entity) as IRefList)?.State.ExcludeAll(objects);
                if (!member.IsLazy && owner.StoredItems(member).Where(items.Contains).ToList() is { Count: > 0 } gone)
                {
                    Apply(owner, member, gone, []);
                }
            }
        }
    }

    private void Edit(Entry? owner, CollectionMember member, Entry item, bool isAdded)
    {
        if (owner is not { HasRow: true } || !owner.Model.Is(member.Entity) || member.Target.Item is not null || !member.Target.ClrType.IsInstanceOfType(item.Entity))
        {
            return;
        }

        if (!_edits.TryGetValue((owner, member), out var edit))
        {
            _edits[(owner, member)] = edit = ([], []);
        }

        (isAdded ? edit.Added : edit.Removed).Add(item);
    }

    private void Apply(Entry owner, CollectionMember member, List<Entry> removed, List<Entry> added)
    {
        _tracker.Changing(owner);
        if (!member.IsLazy)
        {
            MemberWriter.Edit(owner, member, removed, added);
        }
        else if (member.Path.Get(owner.Entity) is IRefList list)
        {
            list.State.ExcludeAll(new(removed.Select(e => e.Entity), ReferenceEqualityComparer.Instance));
            added.ForEach(entry => list.State.Include(entry.Entity));
        }
    }
}
