using Portolan.Storage;

namespace Portolan.Tracking;

/// <summary>A session and its objects at the start of a transaction. Checkpoints nest as savepoints do.</summary>
internal sealed class Checkpoint
{
    private readonly Tracker _tracker;
    private readonly Entry[] _added;
    private readonly int _writeCount;
    private readonly Dictionary<Entry, Past> _entries = [];
    private readonly Dictionary<object, (Memento Memento, bool AtStart)> _objects = new(ReferenceEqualityComparer.Instance);

    public Checkpoint(Tracker tracker)
    {
        (_tracker, Outer, _added, _writeCount) = (tracker, tracker.Checkpoint, [.. tracker.Added], tracker.WriteCount);
        Entry[] entries = [.. tracker.All];
        foreach (var entry in entries)
        {
            _entries[entry] = Past.Of(entry, entry.State, atStart: true);
            _objects[entry.Entity] = (new(entry.Entity, entry.Model), true);
        }

        foreach (var (entity, model, _) in new NewObjects(tracker).From(entries))
        {
            _objects[entity] = (new(entity, model), true);
        }

        tracker.Checkpoint = this;
    }

    public Checkpoint? Outer { get; }

    /// <summary>Notes an entry that came later: as it was loaded, or as a new object before its first save.</summary>
    public void Note(Entry entry)
    {
        if (_entries.ContainsKey(entry))
        {
            return;
        }

        _entries[entry] = Past.Of(entry, entry.HasRow ? EntryState.Stored : EntryState.Detached, atStart: false);
        if (!entry.HasRow && !_objects.ContainsKey(entry.Entity))
        {
            _objects[entry.Entity] = (new(entry.Entity, entry.Model), false);
        }
    }

    /// <summary>Lets go of what came after the start, so that a long transaction that clears its session stays small.</summary>
    public void ForgetLater()
    {
        foreach (var (entry, _) in _entries.Where(e => !e.Value.AtStart))
        {
            _entries.Remove(entry);
        }

        foreach (var (entity, _) in _objects.Where(o => !o.Value.AtStart))
        {
            _objects.Remove(entity);
        }
    }

    public void Close() => _tracker.Checkpoint = Outer;

    /// <summary>Puts everything back and closes. It gives the entries that were loaded since, whose objects the caller reverts.</summary>
    public List<Entry> Restore()
    {
        Close();
        foreach (var entry in _tracker.All.Where(e => !e.HasRow || _entries.ContainsKey(e)))
        {
            _tracker[entry.Layout].Detach(entry);
        }

        foreach (var set in _tracker.Sets)
        {
            set?.Compact(now: true);
        }

        // Those from the start go last, and so displace any later object for their row.
        foreach (var (entry, past) in _entries.Where(e => e.Value.State != EntryState.Detached).OrderBy(e => e.Value.AtStart))
        {
            past.Restore(entry, _tracker[entry.Layout]);
        }

        foreach (var (memento, _) in _objects.Values)
        {
            memento.Restore();
        }

        _tracker.Added.Clear();
        _tracker.Added.AddRange(_added);
        if (_tracker.WriteCount != _writeCount)
        {
            _tracker.MarkAllStale();
        }

        return [.. _tracker.All.Where(e => _entries.GetValueOrDefault(e) is not { AtStart: true })];
    }

    private sealed record Past(EntryState State, Value[]? Row, object?[]? Relations, Entry? Owner, bool IsStale, bool AtStart)
    {
        public static Past Of(Entry entry, EntryState state, bool atStart) =>
            new(state, entry.HasRow ? entry.CopyRow() : null, entry.Relations, entry.Owner, entry.IsStale, atStart);

        public void Restore(Entry entry, EntitySet set)
        {
            (entry.State, entry.Relations, entry.Owner, entry.IsStale, entry.IsVisible) = (State, Relations, Owner, IsStale, false);
            set.Entries.Add(entry);
            if (Row is not null)
            {
                set.Remember(entry, Row);
                set.Index(entry);
            }
        }
    }
}
