namespace Portolan;

/// <summary>The items of a <see cref="RefList{T}"/> and its unsaved changes. Items are compared by reference.</summary>
internal sealed class RefListState
{
    // True adds and false removes; the order of additions decides the order of generated keys.
    private Dictionary<object, (bool Add, int Order)>? _changes;
    private HashSet<object>? _members;
    private int _nextOrder;

    /// <summary>The items with the changes applied, or null while the list is not loaded.</summary>
    public List<object>? Items { get; private set; }

    public IRefListSource? Source { get; set; }

    /// <summary>The count of its session's set-based writes when it was loaded.</summary>
    public int LoadedAt { get; set; }

    public bool HasChanges => _changes is { Count: > 0 };

    public IEnumerable<object> Added => _changes?.Where(c => c.Value.Add).OrderBy(c => c.Value.Order).Select(c => c.Key) ?? [];

    public IEnumerable<object> Removed => _changes?.Where(c => !c.Value.Add).Select(c => c.Key) ?? [];

    private HashSet<object> Members => _members ??= new(Items!, ReferenceEqualityComparer.Instance);

    public void Add(object item)
    {
        if (Items is null || Include(item))
        {
            Note(item, add: true);
        }
    }

    public void Remove(object item)
    {
        if (Items is null || Exclude(item))
        {
            Note(item, add: false);
        }
    }

    /// <summary>Takes the stored items, and lays the unsaved changes over them.</summary>
    public void Fill(List<object> stored)
    {
        (Items, _members) = (stored, null);
        if (!HasChanges)
        {
            return;
        }

        foreach (var (item, change) in _changes!.OrderBy(c => c.Value.Order).ToList())
        {
            if (!(change.Add ? Include(item) : Exclude(item)))
            {
                _changes!.Remove(item);
            }
        }
    }

    /// <summary>Shows a saved change that was made from the other side of the relation.</summary>
    public bool Include(object item)
    {
        if (Items is null || !Members.Add(item))
        {
            return false;
        }

        Items.Add(item);
        return true;
    }

    public void ExcludeAll(HashSet<object> items)
    {
        if (Items?.RemoveAll(items.Contains) > 0)
        {
            _members = null;
        }
    }

    public void AcceptChanges() => _changes = null;

    public void RejectChanges()
    {
        ExcludeAll(new(Added, ReferenceEqualityComparer.Instance));
        foreach (var item in Removed)
        {
            Include(item);
        }

        _changes = null;
    }

    public void Unload() => (Items, _members) = (null, null);

    /// <summary>Returns an action that puts the list back as it is now.</summary>
    public Action Capture()
    {
        var (items, source, loadedAt) = (Items?.ToList(), Source, LoadedAt);
        var changes = _changes is null ? null : new Dictionary<object, (bool, int)>(_changes, ReferenceEqualityComparer.Instance);
        return () => (Items, _members, _changes, Source, LoadedAt) = (items, null, changes, source, loadedAt);
    }

    private bool Exclude(object item)
    {
        if (!Members.Remove(item))
        {
            return false;
        }

        Items!.RemoveAt(Items.FindIndex(i => ReferenceEquals(i, item)));
        return true;
    }

    private void Note(object item, bool add)
    {
        _changes ??= new(ReferenceEqualityComparer.Instance);

        // In a loaded list opposite changes cancel. In an unloaded one the store's state is unknown, so the last one stands.
        if (Items is null || !_changes.Remove(item))
        {
            _changes[item] = (add, _nextOrder++);
        }
    }
}
