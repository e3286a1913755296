using Portolan.Loading;
using Portolan.Storage;
using Portolan.Tracking;

namespace Portolan.Saving;

/// <summary>Finds what a session would write. It changes no object, so a save that fails has nothing to undo.</summary>
internal static class ChangeFinder
{
    /// <summary>The caller holds the gate.</summary>
    public static async ValueTask<ChangeSet> FindAsync(SessionContext context, CancellationToken cancellationToken)
    {
        var missing = new MissingRows(context);
        while (true)
        {
            var changes = Find(context, missing);
            if (!missing.Any)
            {
                return changes;
            }

            await missing.LoadAsync(cancellationToken).ConfigureAwait(false);
        }
    }

    private static ChangeSet Find(SessionContext context, MissingRows missing)
    {
        var changes = new ChangeSet(context, missing);
        var (graph, rows) = (new GraphScan(changes), new RowBuilder(changes));
        graph.Run();
        foreach (var entry in Unseen(context.Tracker).Where(e => e.State == EntryState.Stored && !e.IsSeen && rows.NamesAnotherOwner(e)))
        {
            graph.Keep(entry);
            graph.Drain();
        }

        graph.Live.ForEach(rows.Build);
        foreach (var entry in Unseen(context.Tracker))
        {
            changes.Of(entry).Kind = WriteKind.Delete;
        }

        changes.Pairs.RemoveAll(pair => !pair.Owner.IsSeen || !pair.Item.IsSeen);
        if (!missing.Any)
        {
            new Principals(changes).Check();
            Stamps.Finish(changes);
        }

        return changes;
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
