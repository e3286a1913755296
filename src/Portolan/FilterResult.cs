namespace Portolan;

/// <summary>The rows that a <see cref="QueryFilter{T}"/> found: a numbered page, or a slice.</summary>
public sealed class FilterResult
{
    internal FilterResult(IReadOnlyList<FieldRow> items, int? page, int size, int? total, string? next) =>
        (Items, Page, Size, Total, Next) = (items, page, size, total, next);

    /// <summary>The rows.</summary>
    public IReadOnlyList<FieldRow> Items { get; }

    /// <summary>The page's number, from 1. Null for a slice.</summary>
    public int? Page { get; }

    /// <summary>The most items that it could have held.</summary>
    public int Size { get; }

    /// <summary>The number of rows on all pages. Null for a slice, which counts nothing.</summary>
    public int? Total { get; }

    /// <summary>The <c>after</c> of the next slice. Null at the end, and for a page.</summary>
    public string? Next { get; }
}
