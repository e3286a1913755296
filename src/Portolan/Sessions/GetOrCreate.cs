using System.Linq.Expressions;
using Portolan.Tracking;

namespace Portolan.Sessions;

/// <summary>Finds an object or inserts it. A unique key decides a race, and the loser reads the winner's row.</summary>
internal static class GetOrCreate
{
    private const int MostAttempts = 5;

    public static async Task<T> RunAsync<T>(DataSession session, Expression<Func<T, bool>> predicate, Func<T> create, CancellationToken cancellationToken)
        where T : class
    {
        var layout = session.Context.Model.Get(typeof(T)).Layout;
        if ((layout.HasIdentity || layout.GeneratesGuids) && !layout.Parts.Exists(part => part.Table.Indexes.Exists(index => index.IsUnique)))
        {
            throw new QueryException($"{typeof(T).Name} has no unique key, so two callers could each create one. Declare the members that the predicate compares Unique in its map.");
        }

        var connection = session.Context.Connection;
        var query = session.Query<T>().Where(predicate);
        var found = await query.SingleOrDefaultAsync(cancellationToken).ConfigureAwait(false);
        for (var attempt = 1; found is null; attempt++)
        {
            try
            {
                return await InsertAsync(session, create(), cancellationToken).ConfigureAwait(false);
            }
            catch (PortolanException error) when (error is DuplicateKeyException || (error is ConcurrencyConflictException && !connection.InTransaction && attempt < MostAttempts))
            {
                // Only a locking read sees past a snapshot. It comes second, since on InnoDB the losers share a lock and would deadlock over it.
                found = await query.SingleOrDefaultAsync(cancellationToken).ConfigureAwait(false);
                found ??= connection.InTransaction ? await query.ForUpdate().SingleOrDefaultAsync(cancellationToken).ConfigureAwait(false) : null;
                if (found is null && connection.HidesNewRows)
                {
                    throw new ConcurrencyConflictException(
                        $"Another {typeof(T).Name} has this unique value, and may be newer than this transaction's snapshot. Run the work again, or use DataStore.RunAsync.", error);
                }

                if (found is null && error is DuplicateKeyException)
                {
                    throw;
                }
            }
        }

        return found;
    }

    private static async Task<T> InsertAsync<T>(DataSession session, T entity, CancellationToken cancellationToken)
        where T : class
    {
        var tracker = session.Context.Tracker;
        var first = tracker.Added.Count;
        session.Add(entity);
        try
        {
            await session.Saver.SaveAsync(firstAdded: first, cancellationToken).ConfigureAwait(false);
            return entity;
        }
        catch
        {
            foreach (var entry in tracker.Added[first..].Where(e => e.State == EntryState.Added))
            {
                tracker[entry.Layout].Detach(entry);
            }

            throw;
        }
    }
}
