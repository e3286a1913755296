namespace Portolan.Identity.Tests.Support;

/// <summary>Persistence of the test's own, which counts calls and can run a rival between any two of them.</summary>
internal sealed class WatchedStore(IIdentityStore inner) : IIdentityStore
{
    private int _calls;
    private (int Call, Func<Task> Rival)? _planned;

    public int Calls => Volatile.Read(ref _calls);

    /// <summary>Runs a call, and the whole of a rival just before the call's step of this number. False if it had fewer steps.</summary>
    public async Task<bool> InterruptAsync(int step, Func<Task> call, Func<Task> rival)
    {
        _planned = (Calls + step, rival);
        await call();
        var happened = _planned is null;
        _planned = null;
        return happened;
    }

    public Task<IdentityRecord?> FindAsync(Guid id, CancellationToken cancellationToken) => StepAsync(() => inner.FindAsync(id, cancellationToken));

    public Task<IdentityRecord?> FindAsync(string kind, string canonical, CancellationToken cancellationToken) =>
        StepAsync(() => inner.FindAsync(kind, canonical, cancellationToken));

    public Task<IReadOnlyList<IdentityRecord>> ListByAccountAsync(AccountId account, CancellationToken cancellationToken) =>
        StepAsync(() => inner.ListByAccountAsync(account, cancellationToken));

    public Task<IReadOnlyList<IdentityRecord>> ListByParentAsync(Guid parentId, CancellationToken cancellationToken) =>
        StepAsync(() => inner.ListByParentAsync(parentId, cancellationToken));

    public Task<bool> TryWriteAsync(IdentityChanges changes, CancellationToken cancellationToken) => StepAsync(() => inner.TryWriteAsync(changes, cancellationToken));

    public Task<int> PurgeAsync(DateTimeOffset now, CancellationToken cancellationToken) => StepAsync(() => inner.PurgeAsync(now, cancellationToken));

    private async Task<T> StepAsync<T>(Func<Task<T>> step)
    {
        if (Interlocked.Increment(ref _calls) == _planned?.Call)
        {
            var rival = _planned.Value.Rival;
            _planned = null;
            await rival();
        }

        return await step();
    }
}
