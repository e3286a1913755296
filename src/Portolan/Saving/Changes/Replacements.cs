using Portolan.Mapping;
using Portolan.Storage;

namespace Portolan.Saving;

/// <summary>Pairs new objects with the removed ones whose keys they take, as the copy of an immutable record does.</summary>
internal static class Replacements
{
    public static void Find(ChangeSet changes)
    {
        if (!changes.Changes.Exists(static c => c.IsNew))
        {
            return;
        }

        Dictionary<(RowLayout, Value), Change>? removed = null;
        foreach (var change in changes.Changes)
        {
            if (change is { Kind: WriteKind.Delete, Model.Item: null })
            {
                (removed ??= [])[(change.Layout, change.Entry.Key)] = change;
            }
        }

        if (removed is not null)
        {
            Pair(changes, removed);
        }
    }

    private static void Pair(ChangeSet changes, Dictionary<(RowLayout, Value), Change> removed)
    {
        Dictionary<Change, Change> pairs = [];
        HashSet<(object, Value)> released = [];
        foreach (var change in changes.Changes.Where(c => c.IsNew))
        {
            if (removed.Remove((change.Layout, change.KeyAfter), out var former)
                && (change.Layout.Tenant is not { } tenant || former.Before[tenant.Index] == change.After[tenant.Index]))
            {
                pairs[change] = former;
                released.UnionWith(ChangedUniqueValues(change, former, former.Before));
            }
        }

        // Updates cannot trade required unique values; deletes and inserts can.
        foreach (var (change, former) in pairs)
        {
            change.KeepsRow = former.KeepsRow = change.Model == former.Model && changes.Model[change.Model].CanKeepRow
                && !ChangedUniqueValues(change, former, change.After).Any(released.Contains);
        }

        changes.Replaced = pairs.Count == 0 ? null : pairs;

        IEnumerable<(object, Value)> ChangedUniqueValues(Change change, Change former, Value[] row) =>
            from table in changes.Model[change.Model].Tables
            from key in table.UniqueKeys
            where key.Optional.Length == 0 && Keys.Of(key.Slots, former.Before) != Keys.Of(key.Slots, change.After)
            select (key.Subject, Keys.Of(key.Slots, row));
    }
}
