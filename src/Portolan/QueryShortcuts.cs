using System.Linq.Expressions;

namespace Portolan;

/// <summary>The results that take a condition, as LINQ's do. Each is <c>Where</c> and then the result of the same name.</summary>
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
}
