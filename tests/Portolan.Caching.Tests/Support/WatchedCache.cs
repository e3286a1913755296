using System.Collections.Concurrent;
using Microsoft.Extensions.Caching.Hybrid;

namespace Portolan.Caching.Tests;

/// <summary>A cache that lets a test act before each get and set, and lists what was set.</summary>
internal sealed class WatchedCache(HybridCache inner) : HybridCache
{
    public Func<Task>? Before { get; set; }

    public ConcurrentDictionary<string, object?> Written { get; } = new();

    /// <summary>Runs a read, and the whole of a rival just before the read's cache call of this number. False if it had fewer calls.</summary>
    public async Task<bool> InterruptAsync(int step, Func<Task> read, Func<Task> rival)
    {
        Before = () => Interlocked.Decrement(ref step) == 0 ? rival() : Task.CompletedTask;
        await read();
        Before = null;
        return step <= 0;
    }

    public override async ValueTask<T> GetOrCreateAsync<TState, T>(
        string key, TState state, Func<TState, CancellationToken, ValueTask<T>> factory, HybridCacheEntryOptions? options = null,
        IEnumerable<string>? tags = null, CancellationToken cancellationToken = default)
    {
        await (Before?.Invoke() ?? Task.CompletedTask);
        return await inner.GetOrCreateAsync(key, state, factory, options, tags, cancellationToken);
    }

    public override async ValueTask SetAsync<T>(
        string key, T value, HybridCacheEntryOptions? options = null, IEnumerable<string>? tags = null, CancellationToken cancellationToken = default)
    {
        await (Before?.Invoke() ?? Task.CompletedTask);
        Written[key] = value;
        await inner.SetAsync(key, value, options, tags, cancellationToken);
    }

    public override ValueTask RemoveAsync(string key, CancellationToken cancellationToken = default) => inner.RemoveAsync(key, cancellationToken);

    public override ValueTask RemoveByTagAsync(string tag, CancellationToken cancellationToken = default) => inner.RemoveByTagAsync(tag, cancellationToken);
}
