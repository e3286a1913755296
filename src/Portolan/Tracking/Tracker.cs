using Portolan.Mapping;
using Portolan.Storage;

namespace Portolan.Tracking;

/// <summary>A session's identity maps, and the checkpoints that can put them back.</summary>
internal sealed class Tracker(TrackingModel shared)
{
    private int[]? _writtenAt;

    public Model Model => shared.Model;

    /// <summary>By <see cref="RowLayout.Index"/>; null where the session has met no such object.</summary>
    public EntitySet?[] Sets { get; } = new EntitySet?[shared.Model.Layouts.Count];

    /// <summary>The objects that were passed to Add, in that order.</summary>
    public List<Entry> Added => field ??= [];

    /// <summary>The innermost open checkpoint.</summary>
    public Checkpoint? Checkpoint { get; set; }

    /// <summary>How many writes have gone past the session.</summary>
    public int WriteCount { get; private set; }

    public EntitySet this[RowLayout layout] => Sets[layout.Index] ??= new(shared.FormatOf(layout));

    public IEnumerable<Entry> All => Sets.OfType<EntitySet>().SelectMany(set => set.Entries).Where(e => e.State != EntryState.Detached);

    /// <summary>An object's entry under the map that is asked for, or else under any map of its class.</summary>
    public Entry? Find(object entity, RowLayout? preferred = null)
    {
        if (preferred is not null && Sets[preferred.Index]?.FindObject(entity) is { } entry)
        {
            return entry;
        }

        foreach (var map in Model.MapsOf(entity.GetType()))
        {
            if (map.Layout != preferred && Sets[map.Layout.Index]?.FindObject(entity) is { } other)
            {
                return other;
            }
        }

        return null;
    }

    /// <summary>Lets the open checkpoints note an entry as it is, before its stored side changes.</summary>
    public void Changing(Entry entry)
    {
        for (var checkpoint = Checkpoint; checkpoint is not null; checkpoint = checkpoint.Outer)
        {
            checkpoint.Note(entry);
        }
    }

    /// <summary>Forgets an object and what it owns.</summary>
    public void Detach(Entry root)
    {
        foreach (var entry in Aggregates.Of(root))
        {
            if (entry.State != EntryState.Detached)
            {
                Changing(entry);
                this[entry.Layout].Detach(entry);
            }
        }
    }

    public void Clear()
    {
        foreach (var entry in All)
        {
            (entry.State, entry.NextInBucket) = (EntryState.Detached, null);
        }

        Array.Clear(Sets);
        Added.Clear();
        for (var checkpoint = Checkpoint; checkpoint is not null; checkpoint = checkpoint.Outer)
        {
            checkpoint.ForgetLater();
        }
    }

    /// <summary>Has the objects that show a table's rows read again by the next query or find that meets them.</summary>
    public void MarkStale(Table table)
    {
        (_writtenAt ??= new int[Model.Tables.Count])[table.Ordinal] = ++WriteCount;
        foreach (var layout in shared.ReadersOf(table))
        {
            Sets[layout.Index]?.MarkStale();
        }
    }

    /// <summary>For a write to tables that are not known.</summary>
    public void MarkAllStale()
    {
        Array.Fill(_writtenAt ??= new int[Model.Tables.Count], ++WriteCount);
        foreach (var set in Sets)
        {
            set?.MarkStale();
        }
    }

    /// <summary>Whether a list is not loaded, or a write has gone past it since.</summary>
    public bool NeedsLoad(CollectionMember member, RefListState list) =>
        list.Items is null
        || (list.LoadedAt < WriteCount && (member.Target.Layout.Parts.Exists(p => WrittenSince(p.Table, list.LoadedAt)) || WrittenSince(member.Through?.Table, list.LoadedAt)));

    private bool WrittenSince(Table? table, int count) => table is not null && _writtenAt![table.Ordinal] > count;
}
