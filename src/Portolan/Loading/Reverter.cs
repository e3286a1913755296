using Portolan.Mapping;
using Portolan.Tracking;

namespace Portolan.Loading;

/// <summary>Puts objects back, in place, to their snapshots.</summary>
internal static class Reverter
{
    /// <summary>Undoes the unsaved changes of an object and of all that it owns.</summary>
    public static void RevertAggregate(SessionContext context, Entry root)
    {
        if (!root.HasRow)
        {
            context.Tracker[root.Layout].Detach(root);
            return;
        }

        var entries = Aggregates.Of(root).FindAll(e => e.HasRow);
        Reclaim(context.Tracker, entries);
        entries.Reverse();
        Revert(context, entries, keepsLoadedLists: true);
    }

    /// <summary>Goes back to a checkpoint. What was loaded since stays tracked, but may show what was undone, so it is stale.</summary>
    public static void RollBack(SessionContext context, Checkpoint checkpoint)
    {
        var loaded = checkpoint.Restore();
        Revert(context, loaded, keepsLoadedLists: false);
        foreach (var entry in loaded)
        {
            entry.IsStale = true;
        }
    }

    private static void Revert(SessionContext context, List<Entry> entries, bool keepsLoadedLists)
    {
        var lazy = new LazyMembers(context, isTracked: true);
        foreach (var entry in entries)
        {
            entry.State = EntryState.Stored;
            MemberWriter.Reset(entry, entry.CopyRow(), lazy, keepsLoadedLists);
            foreach (var relation in entry.Model.Relations)
            {
                if (relation is ReferenceMember { IsLazy: false })
                {
                    relation.Path.Set(entry.Entity, entry.Relations?[relation.Index]);
                }
            }
        }

        foreach (var entry in entries)
        {
            foreach (var member in entry.Model.Relations.OfType<CollectionMember>().Where(m => !m.IsLazy))
            {
                var items = entry.StoredItems(member);
                MemberWriter.Fill(
                    member,
                    entry.Entity,
                    Array.ConvertAll(items, item => member.Target.Item is { } boxed ? boxed.Path.Get(item.Entity) : item.Entity),
                    member.ItemKey is { } name ? Array.ConvertAll(items, item => name.Codec.DecodeBoxed(item.Stored(name))!) : null);
            }
        }
    }

    // An item that was moved to another owner comes back, and must not then stand in both lists.
    private static void Reclaim(Tracker tracker, List<Entry> entries)
    {
        HashSet<Entry> missing = [];
        List<object?> items = [];
        foreach (var entry in entries)
        {
            foreach (var member in entry.Model.Relations.OfType<CollectionMember>().Where(m => m is { IsOwned: true, Target.Item: null }))
            {
                items.Clear();
                Aggregates.CopyTargets(member, entry.Entity, items);
                HashSet<object?> present = new(items, ReferenceEqualityComparer.Instance);
                missing.UnionWith(entry.StoredItems(member).Where(item => !present.Contains(item.Entity)));
            }
        }

        foreach (var member in missing.SelectMany(e => e.Layout.Owners).Distinct())
        {
            foreach (var other in tracker[member.Entity.Layout].Entries.Where(e => e.State != EntryState.Detached && e.Model.Is(member.Entity)).Except(entries))
            {
                var stored = other.Relations;
                MemberWriter.Edit(other, member, missing, []);
                other.Relations = stored;
            }
        }
    }
}
