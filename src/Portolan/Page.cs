namespace Portolan;

/// <summary>One numbered page of a query's results.</summary>
/// <param name="Items">The page's items; none if it lies past the end.</param>
/// <param name="Total">How many items all pages hold.</param>
/// <param name="Number">The page's number, from 1.</param>
/// <param name="Size">How many items a full page holds.</param>
public sealed record Page<T>(IReadOnlyList<T> Items, int Total, int Number, int Size)
{
    /// <summary>How many pages there are.</summary>
    public int PageCount => (int)((Total + (Size - 1L)) / Size);
}

/// <summary>The results of a query that follow a cursor.</summary>
/// <param name="Items">The slice's items.</param>
/// <param name="Next">The cursor of the next slice, safe in a URL; null at the end.</param>
public sealed record Slice<T>(IReadOnlyList<T> Items, string? Next);
