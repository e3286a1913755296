using System.Linq.Expressions;
using Portolan.Criteria;

namespace Portolan;

/// <summary>A query string that <see cref="QueryFields{T}"/> has read and allowed. It can only narrow the query that it is given.</summary>
public class QueryFilter<T>
    where T : class
{
    private readonly ParameterExpression _row;
    private readonly ParsedFilter _parsed;

    internal QueryFilter(ParameterExpression row, ParsedFilter parsed) => (_row, _parsed) = (row, parsed);

    internal QueryFilter(QueryFilter<T> other)
        : this(other._row, other._parsed)
    {
    }

    /// <summary>The <c>page</c> asked for, from 1.</summary>
    public int Page => _parsed.Page;

    /// <summary>The <c>size</c> asked for, or the default.</summary>
    public int Size => _parsed.Size;

    /// <summary>The <c>after</c> given. It is empty for the first slice, and null where a numbered page is wanted.</summary>
    public string? After => _parsed.After;

    /// <summary>Adds the filters and the sort, and leaves selecting and paging to the caller.</summary>
    public Query<T> ApplyTo(Query<T> query)
    {
        ArgumentNullException.ThrowIfNull(query);
        foreach (var condition in _parsed.Conditions)
        {
            query = query.Where(Expression.Lambda<Func<T, bool>>(condition, _row));
        }

        foreach (var (index, (field, descending)) in _parsed.Sorts.Index())
        {
            var key = Expression.Lambda<Func<T, object?>>(Expression.Convert(field.Value, typeof(object)), _row);
            query = (index, descending) switch
            {
                (0, false) => query.OrderBy(key),
                (0, true) => query.OrderByDescending(key),
                (_, false) => query.ThenBy(key),
                (_, true) => query.ThenByDescending(key),
            };
        }

        return query;
    }

    /// <summary>Filters, sorts and pages the query, and reads the selected fields alone.</summary>
    /// <exception cref="QueryException">The cursor in <c>after</c> is not one of this sort's.</exception>
    public async Task<FilterResult> RunAsync(Query<T> query, CancellationToken cancellationToken = default)
    {
        var values = new NamedNode(ExpressionType.NewArrayInit, typeof(object?[]), null, [.. _parsed.Selected.Select(f => f.Value)]);
        var rows = ApplyTo(query).Select(Expression.Lambda<Func<T, object?[]>>(values, _row));
        if (After is null)
        {
            var page = await rows.ToPageAsync(Page, Size, cancellationToken).ConfigureAwait(false);
            return new FilterResult([.. page.Items.Select(Name)], Page, Size, page.Total, null);
        }

        try
        {
            var slice = await rows.ToSliceAsync(Size, After.Length == 0 ? null : After, cancellationToken).ConfigureAwait(false);
            return new FilterResult([.. slice.Items.Select(Name)], null, Size, null, slice.Next);
        }
        catch (QueryException error) when (error.Parameter == FilterRules.After)
        {
            throw FilterRules.Refuse(FilterRules.After, "takes the cursor that the slice before gave, with the same sort, or nothing for the first slice.");
        }
    }

    private FieldRow Name(object?[] values) => new(_parsed.Selected.Zip(values, (field, value) => KeyValuePair.Create(field.Name, value)));
}
