namespace Portolan.Storage;

/// <summary>A read, in the order: join, filter, group, output, distinct, sort, skip, take.</summary>
internal sealed class Select : Statement
{
    public required Source From { get; init; }

    public IReadOnlyList<Join> Joins { get; init; } = [];

    public Scalar? Where { get; init; }

    /// <summary>Nulls form one group. With none, an <see cref="Aggregate"/> among the outputs makes one group of all rows, even of none.</summary>
    public IReadOnlyList<Scalar> GroupBy { get; init; } = [];

    /// <summary>In a grouped or distinct read, a term that is used twice (as key, output or sort) is the same object each time.</summary>
    public required IReadOnlyList<Scalar> Outputs { get; init; }

    public bool IsDistinct { get; init; }

    public IReadOnlyList<Ordering> OrderBy { get; init; } = [];

    /// <summary>An integer argument or literal, never negative.</summary>
    public Scalar? Skip { get; init; }

    /// <summary>An integer argument or literal, never negative.</summary>
    public Scalar? Take { get; init; }

    /// <summary>The lock that the transaction takes on the rows of <see cref="From"/>.</summary>
    public RowLock Lock { get; init; }
}

/// <summary>A join. Where an optional one matches nothing, every column of its source is null.</summary>
internal sealed record Join(Source Source, Scalar On, bool IsOptional);

/// <summary>A sort term, by <see cref="ValueOrder"/>: nulls come first, and last when descending.</summary>
internal sealed record Ordering(Scalar Term, bool IsDescending = false);

internal enum RowLock : byte
{
    None,
    Wait,
    NoWait,
    SkipLocked,
}
