namespace Portolan.Identity;

/// <summary>Writes that happen together or not at all, in the order of these lists.</summary>
public sealed class IdentityChanges
{
    private readonly List<IdentityRecord> _replaced = [];
    private readonly List<Guid> _removed = [];
    private readonly List<IdentityRecord> _added = [];

    internal IdentityChanges()
    {
    }

    /// <summary>New contents for rows. Each takes the place of the row with its id, whose revision must be one less than its own.</summary>
    public IReadOnlyList<IdentityRecord> Replaced => _replaced;

    /// <summary>The ids of rows to delete, whatever their revision. One that is already gone is no failure.</summary>
    public IReadOnlyList<Guid> Removed => _removed;

    /// <summary>New rows.</summary>
    public IReadOnlyList<IdentityRecord> Added => _added;

    internal bool IsEmpty => _replaced.Count + _removed.Count + _added.Count == 0;

    /// <summary>Writes a record that was read, changed or not, on condition that nobody else has written it since.</summary>
    internal void Replace(IdentityRecord record) => _replaced.Add(record with { Revision = record.Revision + 1 });

    internal void Remove(Guid id) => _removed.Add(id);

    internal void Remove(IEnumerable<IdentityRecord> records) => _removed.AddRange(records.Select(record => record.Id));

    internal void Add(IdentityRecord record) => _added.Add(record);
}
