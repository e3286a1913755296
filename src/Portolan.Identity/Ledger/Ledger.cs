namespace Portolan.Identity;

/// <summary>
/// Runs decisions against the store. A decision reads, then lists its writes; if another writer came between, it is made again.
/// An identity's row is the lock for all that stems from it: a decision that adds, spends or ends its logins and tokens replaces it too.
/// </summary>
internal sealed class Ledger(IIdentityStore store, TimeProvider time, Audit audit)
{
    private const int MostTries = 100;

    public IIdentityStore Store { get; } = store;

    public Audit Audit { get; } = audit;

    /// <summary>The time, as exactly as a store keeps it.</summary>
    public DateTimeOffset Now
    {
        get
        {
            var ticks = time.GetUtcNow().UtcTicks;
            return new(ticks - (ticks % TimeSpan.TicksPerMicrosecond), TimeSpan.Zero);
        }
    }

    /// <summary>Makes a decision until it holds, and logs its outcome.</summary>
    public async Task<IdentityResult<T>> DecideAsync<T>(
        IdentityAction action, Func<IdentityChanges, Task<IdentityResult<T>>> decide, CancellationToken cancellationToken)
        where T : class
    {
        var result = await RetryAsync(decide, cancellationToken).ConfigureAwait(false);
        Audit.Ended(action, result.Outcome, result.IdentityId);
        return result;
    }

    /// <summary>Makes a decision about the identity with an id, which is not found if the id is that of a login or token.</summary>
    public Task<IdentityResult<T>> DecideAsync<T>(
        IdentityAction action, Guid identityId, Func<IdentityChanges, IdentityRecord, Task<IdentityResult<T>>> decide, CancellationToken cancellationToken)
        where T : class => DecideAsync(
            action,
            async changes => await Store.FindAsync(identityId, cancellationToken).ConfigureAwait(false) is { } found && IdentityKinds.IsIdentity(found.Kind)
                ? await decide(changes, found).ConfigureAwait(false)
                : new(Refusal.NotFound),
            cancellationToken);

    public async Task<T> RetryAsync<T>(Func<IdentityChanges, Task<T>> decide, CancellationToken cancellationToken)
    {
        for (var tries = 1; tries <= MostTries; tries++)
        {
            var changes = new IdentityChanges();
            var result = await decide(changes).ConfigureAwait(false);
            if (changes.IsEmpty || await Store.TryWriteAsync(changes, cancellationToken).ConfigureAwait(false))
            {
                return result;
            }

            // The real clock: this spreads out racing writers, and must pass when the application's clock stands still.
            await Task.Delay(Random.Shared.Next(Math.Min(tries * 4, 50)), cancellationToken).ConfigureAwait(false);
        }

        throw new ConcurrencyConflictException(
            $"An identity was changed by others {MostTries} times in a row while this call tried to write it, so nothing was written. Try again.");
    }
}
