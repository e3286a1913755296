namespace Portolan;

/// <summary>What a save does to one object. An owner counts as updated when anything inside its aggregate changes.</summary>
public sealed class EntityChange
{
    internal EntityChange(object entity, ChangeKind kind, IReadOnlyList<MemberChange> members) => (Entity, Kind, Members) = (entity, kind, members);

    /// <summary>The object.</summary>
    public object Entity { get; }

    /// <summary>Whether it is added, updated or removed. A soft delete is a removal.</summary>
    public ChangeKind Kind { get; }

    /// <summary>The members that change; all of them for an object that is added or deleted.</summary>
    public IReadOnlyList<MemberChange> Members { get; }
}

/// <summary>A member's value before and after a save. A reference shows as its key, and a value that is not known yet as null.</summary>
public sealed class MemberChange
{
    internal MemberChange(string name, object? oldValue, object? newValue) => (Name, OldValue, NewValue) = (name, oldValue, newValue);

    /// <summary>The member's path, such as <c>Billing.City</c>.</summary>
    public string Name { get; }

    /// <summary>The stored value; null for a new object.</summary>
    public object? OldValue { get; }

    /// <summary>The value that is written; null for a deleted object.</summary>
    public object? NewValue { get; }
}

/// <summary>What a save does to an object.</summary>
public enum ChangeKind
{
    /// <summary>It is inserted.</summary>
    Added,

    /// <summary>It, or something that it owns, is changed.</summary>
    Updated,

    /// <summary>It is deleted, or marked as deleted.</summary>
    Removed,
}
