using System.Security.Cryptography;
using System.Text;
using Portolan.Storage;

namespace Portolan.Caching;

/// <summary>The stamp of one table, which nodes share through the cache.</summary>
internal sealed class TableStamp(Table table, SharedCache cache, TimeProvider time)
{
    // A hash, because a table's name may have characters that a cache refuses in a key.
    private readonly string _key = "table:" + Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(table.ToString().ToUpperInvariant())), 0, 16);
    private readonly Lock _lock = new();
    private UInt128 _newest;
    private Task _publishing = Task.CompletedTask;
    private Task _rechecking = Task.CompletedTask;
    private long _recheckAt = long.MinValue;
    private bool _isDistributed;

    public async ValueTask<Stamp> ReadAsync(CancellationToken cancellationToken)
    {
        await RecheckIfDue().WaitAsync(cancellationToken).ConfigureAwait(false);
        var (before, _) = Learn(0);
        var shared = Stamp.Read(await cache.GetAsync<string>(_key, cancellationToken).ConfigureAwait(false));
        if (shared is null)
        {
            // Evicted or never set: what was cached under the old version may have missed a commit, so it is not used again.
            RenewUnlessNewerThan(before);
        }

        // A version that is still on its way may overwrite that of another node's later commit. Rows read after it has arrived show that commit.
        var (newest, publishing) = Learn(shared ?? 0);
        await publishing.WaitAsync(cancellationToken).ConfigureAwait(false);
        return new(newest, shared ?? newest);
    }

    /// <summary>Makes a new version. This node uses it from now on; the task ends when the cache has been told.</summary>
    public Task RenewAsync()
    {
        lock (_lock)
        {
            _newest = Stamp.After(_newest, time.GetUtcNow());
            return _publishing = cache.SetAsync(_key, Stamp.Write(_newest), SharedCache.LongestLife);
        }
    }

    private void RenewUnlessNewerThan(UInt128 version)
    {
        lock (_lock)
        {
            if (_newest == version && _publishing.IsCompleted)
            {
                _ = RenewAsync();
            }
        }
    }

    private (UInt128 Newest, Task Publishing) Learn(UInt128 version)
    {
        lock (_lock)
        {
            return (_newest = UInt128.Max(_newest, version), _publishing);
        }
    }

    private Task RecheckIfDue()
    {
        lock (_lock)
        {
            var now = Environment.TickCount64;
            if (now >= _recheckAt && _rechecking.IsCompleted)
            {
                _recheckAt = now + (long)cache.Options.RecheckInterval.TotalMilliseconds;
                _rechecking = RecheckAsync(_newest);
            }

            return _rechecking;
        }
    }

    /// <summary>Looks past the local copy, which only a backplane would correct.</summary>
    private async Task RecheckAsync(UInt128 before)
    {
        var shared = Stamp.Read(await cache.GetAsync<string>(_key, CancellationToken.None, skipsLocal: true).ConfigureAwait(false));
        _isDistributed |= shared is not null;
        if (shared >= before)
        {
            Learn(shared.Value);
        }
        else if (_isDistributed)
        {
            // The distributed cache is down, was emptied or missed a version. Either this node or the others may have missed a commit.
            RenewUnlessNewerThan(before);
        }
    }
}
