using Portolan.Mapping;
using Portolan.Storage;

namespace Portolan.Tracking;

/// <summary>The identity map of one hierarchy. Most sessions only read, so the lookups that writes need are built on first use.</summary>
internal sealed class EntitySet(SnapshotFormat format)
{
    private const int LargestBlock = 128;

    private KeyIndex _byKey;
    private Dictionary<object, Entry>? _byObject;
    private Dictionary<Value, Entry>? _addedByKey;
    private Dictionary<Value, Entry>? _bySpelling;
    private int _knownByObject;
    private int _knownAdded;
    private int _knownStale;
    private int _detached;
    private SnapshotBlock? _block;
    private int _used;

    public SnapshotFormat Format => format;

    /// <summary>In the order they came. Detached ones stay until <see cref="Compact"/>.</summary>
    public ChunkedList<Entry> Entries { get; } = new();

    /// <summary>The entry of a stored row, removed or not.</summary>
    public Entry? Find(in Value key) => _byKey.Find(key);

    /// <summary>The entry that a foreign key leads to, which the store's collation may let be spelled differently.</summary>
    public Entry? Follow(in Value key) =>
        _byKey.Find(key) ?? (_bySpelling?.GetValueOrDefault(key) is { HasRow: true } entry ? entry : null);

    public void NoteSpelling(in Value foreignKey, Entry entry) => (_bySpelling ??= [])[foreignKey] = entry;

    public Entry? FindObject(object entity)
    {
        if (_knownByObject < Entries.Count)
        {
            _byObject ??= new(Entries.Count, ReferenceEqualityComparer.Instance);
            for (; _knownByObject < Entries.Count; _knownByObject++)
            {
                if (Entries[_knownByObject] is { State: not EntryState.Detached } entry)
                {
                    _byObject[entry.Entity] = entry;
                }
            }
        }

        return _byObject?.GetValueOrDefault(entity) is { State: not EntryState.Detached } found ? found : null;
    }

    /// <summary>The new object that was given this key.</summary>
    public Entry? FindAdded(in Value key)
    {
        for (; _knownAdded < Entries.Count; _knownAdded++)
        {
            if (Entries[_knownAdded] is { State: EntryState.Added } entry && Keys.Read(entry.Model, entry.Entity) is { IsNull: false } own)
            {
                (_addedByKey ??= [])[own] = entry;
            }
        }

        return _addedByKey?.GetValueOrDefault(key) is { State: EntryState.Added } found ? found : null;
    }

    /// <summary>Tracks an object whose key no entry has.</summary>
    public Entry AddLoaded(object entity, EntityModel model, in Value key, ReadOnlySpan<Value> row)
    {
        var entry = new Entry(entity, model, EntryState.Stored);
        Remember(entry, row);
        _byKey.Add(entry, key);
        Entries.Add(entry);
        return entry;
    }

    /// <summary>Sets an entry's snapshot, but not its place in the index.</summary>
    public void Remember(Entry entry, ReadOnlySpan<Value> row)
    {
        if (entry.Block is null)
        {
            if (_used == (_block?.Capacity ?? 0))
            {
                (_block, _used) = (new(format, Math.Clamp(_used * 4, 1, LargestBlock)), 0);
            }

            (entry.Block, entry.Place) = (_block, (ushort)_used++);
        }

        entry.Block!.Write(entry.Place, row);
    }

    /// <summary>Files an entry under its stored key, in place of any other: that one's row must be gone.</summary>
    public void Index(Entry entry)
    {
        var key = entry.Key;
        if (_byKey.Find(key) is { } other)
        {
            Detach(other);
        }

        _byKey.Add(entry, key);
    }

    public void Unindex(Entry entry) => _byKey.Remove(entry);

    public void Detach(Entry entry)
    {
        if (entry.HasRow)
        {
            _byKey.Remove(entry);
        }

        entry.State = EntryState.Detached;
        _detached++;
    }

    public void MarkStale()
    {
        for (; _knownStale < Entries.Count; _knownStale++)
        {
            Entries[_knownStale].IsStale = Entries[_knownStale].HasRow;
        }
    }

    public void MarkFresh(Entry entry) => (entry.IsStale, _knownStale) = (false, 0);

    /// <summary>Drops the detached entries from <see cref="Entries"/>: at once, or when they are half of it.</summary>
    public void Compact(bool now)
    {
        if (_detached > (now ? 0 : Entries.Count / 2))
        {
            Entries.RemoveAll(e => e.State == EntryState.Detached);
            (_byObject, _addedByKey) = (null, null);
            _knownByObject = _knownAdded = _knownStale = _detached = 0;
        }
    }
}
