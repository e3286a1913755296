using Portolan.Loading;
using Portolan.Mapping;
using Portolan.Storage;
using Portolan.Tracking;

namespace Portolan.Saving;

/// <summary>Finds what a session would write. It changes no object, so a save that fails has nothing to undo.</summary>
internal static class ChangeFinder
{
    /// <summary>With <paramref name="firstAdded"/>, it finds only the objects that were added from that one on, and what they need. The caller holds the gate.</summary>
    public static async ValueTask<ChangeSet> FindAsync(SessionContext context, int? firstAdded, CancellationToken cancellationToken)
    {
        var missing = new MissingRows(context);
        while (true)
        {
            var changes = Find(context, missing, firstAdded);
            if (!missing.Any)
            {
                return changes;
            }

            await missing.LoadAsync(cancellationToken).ConfigureAwait(false);
        }
    }

    private static ChangeSet Find(SessionContext context, MissingRows missing, int? firstAdded)
    {
        var changes = new ChangeSet(context, missing) { IsPartial = firstAdded is not null };
        var (graph, rows) = (new GraphScan(changes), new RowBuilder(changes));
        graph.Run(firstAdded);
        var unseen = firstAdded is null ? Unseen(context.Tracker) : [];
        foreach (var entry in unseen.Where(e => e.State == EntryState.Stored && !e.IsSeen && rows.NamesAnotherOwner(e)))
        {
            graph.Keep(entry);
            graph.Drain();
        }

        MarkOrphans(graph, rows, unseen);
        graph.Live.ForEach(rows.Build);
        foreach (var entry in unseen.Where(e => !e.IsSeen))
        {
            changes.Of(entry).Kind = WriteKind.Delete;
            missing.RequireHiddenParts(entry);
        }

        changes.Pairs.RemoveAll(pair => changes.Find(pair.Item) is { Kind: WriteKind.Delete });
        if (!missing.Any)
        {
            new Principals(changes).Check();
            Replacements.Find(changes);
            Stamps.Finish(changes);
        }

        return changes;
    }

    // Under soft delete, a part that leaves an owner that stays is marked. It keeps what it owns, which may have lost parts of its own.
    private static void MarkOrphans(GraphScan graph, RowBuilder rows, List<Entry> unseen)
    {
        if (!unseen.Exists(static e => e.Layout.SoftDelete is not null))
        {
            return;
        }

        var taken = TakenKeys(graph.Changes, rows);
        for (var count = -1; count < graph.Live.Count;)
        {
            count = graph.Live.Count;
            foreach (var entry in unseen)
            {
                if (entry is { IsSeen: false, Layout.SoftDelete: not null, Owner.IsSeen: true } && !taken.Contains((entry.Model, entry.Key)))
                {
                    graph.Keep(entry);
                    graph.Changes.Of(entry).IsSoftDelete = true;
                    graph.Drain();
                }
            }
        }
    }

    // A part whose row a new part takes over is not marked.
    private static HashSet<(EntityModel, Value)> TakenKeys(ChangeSet changes, RowBuilder rows)
    {
        var added = changes.Changes.FindAll(c => c is { IsNew: true, Layout: { SoftDelete: not null, Owners.Count: > 0 } } && changes.Model[c.Model].CanKeepRow);
        added.ForEach(change => rows.Build(change.Entry));
        return [.. added.Select(c => (c.Model, c.KeyAfter))];
    }

    private static List<Entry> Unseen(Tracker tracker)
    {
        List<Entry> unseen = [];
        foreach (var set in tracker.Sets)
        {
            set?.Entries.ForEach(entry =>
            {
                if (entry is { HasRow: true, IsSeen: false })
                {
                    unseen.Add(entry);
                }
            });
        }

        return unseen;
    }
}
