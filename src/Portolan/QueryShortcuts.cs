using System.Linq.Expressions;

namespace Portolan;

/// <summary>The short forms that LINQ has of some results: with a condition in place of a <c>Where</c>, or with no selector.</summary>
public static class QueryShortcuts
{
    /// <summary>The first item that meets a condition.</summary>
    public static Task<T> FirstAsync<T>(this Query<T> query, Expression<Func<T, bool>> predicate, CancellationToken cancellationToken = default) =>
        query.Where(predicate).FirstAsync(cancellationToken);

    /// <summary>The first item that meets a condition, or the default.</summary>
    public static Task<T?> FirstOrDefaultAsync<T>(this Query<T> query, Expression<Func<T, bool>> predicate, CancellationToken cancellationToken = default) =>
        query.Where(predicate).FirstOrDefaultAsync(cancellationToken);

    /// <summary>The only item that meets a condition.</summary>
    public static Task<T> SingleAsync<T>(this Query<T> query, Expression<Func<T, bool>> predicate, CancellationToken cancellationToken = default) =>
        query.Where(predicate).SingleAsync(cancellationToken);

    /// <summary>The only item that meets a condition, or the default.</summary>
    public static Task<T?> SingleOrDefaultAsync<T>(this Query<T> query, Expression<Func<T, bool>> predicate, CancellationToken cancellationToken = default) =>
        query.Where(predicate).SingleOrDefaultAsync(cancellationToken);

    /// <summary>Whether any item meets a condition.</summary>
    public static Task<bool> AnyAsync<T>(this Query<T> query, Expression<Func<T, bool>> predicate, CancellationToken cancellationToken = default) =>
        query.Where(predicate).AnyAsync(cancellationToken);

    /// <summary>How many items meet a condition.</summary>
    public static Task<int> CountAsync<T>(this Query<T> query, Expression<Func<T, bool>> predicate, CancellationToken cancellationToken = default) =>
        query.Where(predicate).CountAsync(cancellationToken);

    /// <summary>The sum of the items themselves.</summary>
    public static Task<T> SumAsync<T>(this Query<T> query, CancellationToken cancellationToken = default) => query.SumAsync(item => item, cancellationToken);

    /// <summary>The least of the items themselves.</summary>
    public static Task<T?> MinAsync<T>(this Query<T> query, CancellationToken cancellationToken = default) => query.MinAsync(item => item, cancellationToken);

    /// <summary>The greatest of the items themselves.</summary>
    public static Task<T?> MaxAsync<T>(this Query<T> query, CancellationToken cancellationToken = default) => query.MaxAsync(item => item, cancellationToken);
}
