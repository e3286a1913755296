namespace Portolan.Sql;

/// <summary>A foreign key as the database has it. The target's schema is null where a name without one leads to it.</summary>
internal sealed record LiveForeignKey(string? Name, IReadOnlyList<string> Columns, string? TargetSchema, string Target, IReadOnlyList<string> TargetColumns)
{
    /// <summary>What deleting the target does, as SQL spells it: <c>NO ACTION</c>, <c>CASCADE</c> and so on.</summary>
    public string OnDelete { get; init; } = "NO ACTION";
}
