namespace Portolan.Tool;

/// <summary>The class for one table.</summary>
internal sealed class PlannedClass(LiveTable table, string name, List<string> key)
{
    public LiveTable Table { get; } = table;

    public string Name { get; } = name;

    /// <summary>The columns that tell its rows apart; empty if none do, and it is only read.</summary>
    public List<string> Key { get; } = key;

    public List<PlannedMember> Members { get; } = [];

    public List<PlannedCollection> Collections { get; } = [];

    public List<(List<PlannedMember> Members, bool IsUnique)> Indexes { get; } = [];

    public List<PlannedMember> KeyMembers { get; } = [];

    /// <summary>The names that its members have, or may not have.</summary>
    public HashSet<string> Taken { get; } = new(StringComparer.OrdinalIgnoreCase)
    {
        name, "Equals", "Finalize", "GetHashCode", "GetType", "MemberwiseClone", "ReferenceEquals", "ToString",
    };
}

/// <summary>A property that holds a column, or a reference that holds those of a foreign key, in the order of its target's key.</summary>
internal sealed record PlannedMember(string Name, string Type, List<LiveColumn> Columns, bool IsNullable)
{
    public PlannedClass? Target { get; init; }

    /// <summary>The calls that say how it is stored, but for its name.</summary>
    public List<string> Facets { get; init; } = [];

    public bool IsFilledByStore { get; init; }
}

/// <summary>The other side of <paramref name="Reference"/>, or one side of a link table.</summary>
internal sealed record PlannedCollection(string Name, PlannedClass Items, PlannedMember? Reference = null, PlannedLink? Link = null);

internal sealed record PlannedLink(LiveTable Table, List<LiveColumn> OwnerColumns, List<LiveColumn> ItemColumns);

/// <summary>An enum. It has a <paramref name="Converter"/> unless each member is spelled as its label.</summary>
internal sealed record PlannedEnum(string Name, List<(string Member, string Label)> Values, string? Converter);
