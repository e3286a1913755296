namespace Portolan.Sql;

/// <summary>A table or view as the database has it.</summary>
/// <param name="name">Its name.</param>
/// <param name="schema">Its schema; null where a name without one leads to it.</param>
internal sealed class LiveTable(string name, string? schema = null)
{
    public string Name { get; } = name;

    public string? Schema { get; } = schema;

    public bool IsView { get; set; }

    public List<LiveColumn> Columns { get; } = [];

    /// <summary>The primary key's columns, in order; empty if there is none.</summary>
    public List<string> Key { get; } = [];

    /// <summary>The name of the primary key's constraint, where it has one.</summary>
    public string? KeyName { get; set; }

    /// <summary>Every index and unique constraint but the primary key's.</summary>
    public List<LiveIndex> Indexes { get; } = [];

    public List<LiveForeignKey> ForeignKeys { get; } = [];

    /// <summary>The statement that made it, where the server keeps that.</summary>
    public string? Definition { get; set; }

    /// <summary>The triggers on it, where changing the table means making them again.</summary>
    public List<(string Name, string Definition)> Triggers { get; } = [];

    public override string ToString() => Schema is null ? Name : $"{Schema}.{Name}";
}
