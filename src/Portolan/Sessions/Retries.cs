namespace Portolan.Sessions;

/// <summary>Runs a unit of work until it commits, or fails for a reason that another run cannot mend.</summary>
internal static class Retries
{
    private const int LongestWaitMilliseconds = 500;

    public static async Task<T> RunAsync<T>(DataStore store, Func<DataSession, Task<T>> work, RunOptions options, CancellationToken cancellationToken)
    {
        ArgumentNullException.ThrowIfNull(work);
        ArgumentOutOfRangeException.ThrowIfLessThan(options.MaxAttempts, 1);
        for (var attempt = 1; ; attempt++)
        {
            try
            {
                return await RunOnceAsync(store, work, options, cancellationToken).ConfigureAwait(false);
            }
            catch (PortolanException error) when (attempt < options.MaxAttempts && error is ConcurrencyConflictException or StoreUnavailableException { IsTransient: true })
            {
                // A random share of a doubling wait parts the writers that collided. The real clock is used, since a test's may stand still.
                await Task.Delay(1 + Random.Shared.Next(Math.Min(LongestWaitMilliseconds, 4 << Math.Min(attempt, 8))), cancellationToken).ConfigureAwait(false);
            }
        }
    }

    private static async Task<T> RunOnceAsync<T>(DataStore store, Func<DataSession, Task<T>> work, RunOptions options, CancellationToken cancellationToken)
    {
        var session = store.OpenSession(options.Tenant);
        await using (session.ConfigureAwait(false))
        {
            var transaction = await session.BeginTransactionAsync(options.Isolation, cancellationToken).ConfigureAwait(false);
            var result = await work(session).ConfigureAwait(false);
            await transaction.CommitAsync(cancellationToken).ConfigureAwait(false);
            return result;
        }
    }
}
