using Microsoft.Extensions.Caching.Hybrid;
using Microsoft.Extensions.Logging;
using Portolan.Storage;

namespace Portolan.Caching;

/// <summary>The <see cref="HybridCache"/> as plain gets and sets, which neither fail nor take long whatever state it is in.</summary>
internal sealed partial class SharedCache(HybridCache cache, string name, RowCacheOptions options, StoreContext context)
{
    /// <summary>The longest that anything is kept.</summary>
    public static readonly TimeSpan LongestLife = TimeSpan.FromDays(30);

    // A factory is never used: a cache may run it in the background, or for another caller, on a session that has moved on.
    private static readonly HybridCacheEntryOptions FromAnywhere = new() { Flags = HybridCacheEntryFlags.DisableUnderlyingData };

    private static readonly HybridCacheEntryOptions FromDistributed = new()
    {
        Flags = HybridCacheEntryFlags.DisableUnderlyingData | HybridCacheEntryFlags.DisableLocalCacheRead,
    };

    // The number is that of the format of keys and entries.
    private readonly string _prefix = $"portolan:1:{name}:";
    private readonly ILogger _logger = context.Logging.CreateLogger("Portolan.Caching");
    private long _pausedUntil = long.MinValue;

    public RowCacheOptions Options => options;

    /// <summary>The cache failed a moment ago, so reads leave it alone and commits do not wait for it.</summary>
    public bool IsPaused => Environment.TickCount64 < Volatile.Read(ref _pausedUntil);

    /// <summary>The value, or null if there is none or the cache fails.</summary>
    public async ValueTask<T?> GetAsync<T>(string key, CancellationToken cancellationToken, bool skipsLocal = false)
        where T : class
    {
        try
        {
            if (IsPaused)
            {
                return null;
            }

            var get = cache.GetOrCreateAsync<T?>(_prefix + key, static _ => default, skipsLocal ? FromDistributed : FromAnywhere, cancellationToken: CancellationToken.None);
            return get.IsCompletedSuccessfully ? get.Result : await get.AsTask().WaitAsync(options.Timeout, cancellationToken).ConfigureAwait(false);
        }
        catch (Exception error) when (!cancellationToken.IsCancellationRequested)
        {
            Pause(error);
            return null;
        }
    }

    /// <summary>Sets a value, or tries to: during a pause it is still sent, in case the cache is back.</summary>
    public async Task SetAsync<T>(string key, T value, TimeSpan life)
    {
        var set = SendAsync(key, value, life);
        try
        {
            await (IsPaused ? Task.CompletedTask : set.WaitAsync(options.Timeout)).ConfigureAwait(false);
        }
        catch (TimeoutException error)
        {
            Pause(error);
        }
    }

    [LoggerMessage(EventId = 4001, EventName = "CacheUnavailable", Level = LogLevel.Warning,
        Message = "The cache failed or was too slow. Reads go to the store for {Pause}, and other nodes may not learn of this one's commits.")]
    private static partial void LogPause(ILogger logger, TimeSpan pause, Exception error);

    private async Task SendAsync<T>(string key, T value, TimeSpan life)
    {
        try
        {
            await cache.SetAsync(_prefix + key, value, new() { Expiration = life, LocalCacheExpiration = life }).ConfigureAwait(false);
        }
        catch (Exception error)
        {
            Pause(error);
        }
    }

    private void Pause(Exception error)
    {
        if (!IsPaused)
        {
            Volatile.Write(ref _pausedUntil, Environment.TickCount64 + (long)options.PauseAfterFailure.TotalMilliseconds);
            LogPause(_logger, options.PauseAfterFailure, error);
        }
    }
}
