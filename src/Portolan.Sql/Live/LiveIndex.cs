namespace Portolan.Sql;

/// <summary>An index or unique constraint as the database has it.</summary>
/// <param name="Name">Its name.</param>
/// <param name="Columns">Its columns in order, with null for an expression that is not a column's sort key.</param>
/// <param name="IsUnique">Whether it refuses equal rows.</param>
internal sealed record LiveIndex(string Name, IReadOnlyList<string?> Columns, bool IsUnique)
{
    /// <summary>It covers only some rows, or only the start of a value.</summary>
    public bool IsPartial { get; init; }

    /// <summary>It was declared as a constraint of the table, and is dropped as one.</summary>
    public bool IsConstraint { get; init; }

    /// <summary>Why it cannot serve Portolan's sorts, where the cause lies in the index and not in a column's collation.</summary>
    public string? SortProblem { get; init; }

    /// <summary>The statement that made it, where the server keeps that.</summary>
    public string? Definition { get; init; }
}
