using System.Collections.Concurrent;

namespace Portolan.Caching;

/// <summary>Gets and puts entries, and has the readers of a missing one wait for the first of them.</summary>
internal sealed class EntryShelf(SharedCache cache, TimeProvider time)
{
    private readonly ConcurrentDictionary<string, TaskCompletionSource> _filling = new();

    public async ValueTask<CachedRows?> GetAsync(string key, CancellationToken cancellationToken) =>
        CachedRows.Open(await cache.GetAsync<byte[]>(key, cancellationToken).ConfigureAwait(false), time.GetUtcNow());

    /// <summary>
    /// Gives an entry, or else perhaps the claim to fill it, which the caller must <see cref="Release"/>. It waits for another's claim only
    /// once, so readers never queue behind one that fails or whose rows are too large.
    /// </summary>
    public async ValueTask<(CachedRows? Rows, bool IsClaimed)> GetOrClaimAsync(string key, CancellationToken cancellationToken)
    {
        if (await GetAsync(key, cancellationToken).ConfigureAwait(false) is { } rows)
        {
            return (rows, false);
        }

        var claim = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        if (_filling.GetOrAdd(key, claim) is var first && first != claim)
        {
            await first.Task.WaitAsync(cancellationToken).ConfigureAwait(false);
        }

        // Also with the claim: the one before may have been released since the first look.
        return (await GetAsync(key, CancellationToken.None).ConfigureAwait(false), first == claim);
    }

    public void Release(string key)
    {
        if (_filling.TryRemove(key, out var claim))
        {
            claim.SetResult();
        }
    }

    public RowRecorder Record(Storage.IRowSink sink, TimeSpan life) => new(sink, time.GetUtcNow() + life, cache.Options.MaxEntryBytes);

    public Task PutAsync(string key, CachedRows rows, TimeSpan life) => cache.IsPaused ? Task.CompletedTask : cache.SetAsync(key, rows.Bytes, life);
}
