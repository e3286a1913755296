using Portolan.Storage;

namespace Portolan.Caching;

/// <summary>
/// One statement, or the statements of one snapshot, answered wholly from the cache or wholly from the store. Each statement's key
/// covers the rows of the one before it, so entries that fit together were true together.
/// </summary>
internal sealed class CachedRead(StoreConnection connection, CachingStore store, ReadOptions options, bool isSnapshot, bool mustReadStore) : IAsyncDisposable
{
    private readonly TimeSpan _life = options.CacheFor < SharedCache.LongestLife ? options.CacheFor.Value : SharedCache.LongestLife;
    private Stack<(string Key, CachedRows Rows)>? _recorded;
    private (string Key, CachedRows Rows)? _previous;
    private Stamp[]? _stampsAtStart;
    private string? _claim;
    private bool _readsStore = mustReadStore;
    private bool _holdsSnapshot;

    // A replica may lag behind the stamps.
    private bool _fills = !options.FromReplica;

    public bool AskedForRestart { get; private set; }

    public async ValueTask ReadAsync(Select query, Value[] arguments, IRowSink sink, CancellationToken cancellationToken)
    {
        cancellationToken.ThrowIfCancellationRequested();
        var print = QueryPrint.Of(query);
        string? key = null;
        if (!_readsStore)
        {
            key = print.Key(arguments, await store.Stamps.ReadAsync(print.Tables, cancellationToken).ConfigureAwait(false), _life, _previous);
            if (await LookUpAsync(key, cancellationToken).ConfigureAwait(false) is { } rows)
            {
                _previous = (key, rows);
                rows.Replay(sink, query.Outputs.Count);
                return;
            }

            AskedForRestart = _previous is not null;
            _readsStore = AskedForRestart ? throw new RestartReadException() : true;
        }

        if (isSnapshot && !_holdsSnapshot)
        {
            // A stamp must be older than the state that is cached under it, and the later statements' tables are not known yet.
            _stampsAtStart = _fills ? await store.Stamps.ReadAllAsync(cancellationToken).ConfigureAwait(false) : null;
            await connection.BeginSnapshotAsync(options, cancellationToken).ConfigureAwait(false);
            _holdsSnapshot = true;
        }

        var recorder = _fills ? store.Entries.Record(sink, _life) : null;
        await connection.ReadAsync(query, arguments, recorder ?? sink, options, cancellationToken).ConfigureAwait(false);
        if (recorder?.Finish() is not { } recorded)
        {
            _fills = false;
            return;
        }

        _previous = (isSnapshot ? print.Key(arguments, print.Tables.Select(table => _stampsAtStart![table.Ordinal]), _life, _previous) : key!, recorded);
        (_recorded ??= []).Push(_previous.Value);
    }

    /// <summary>Ends the snapshot and fills the cache, the first statement last: whoever finds that entry finds the rest.</summary>
    public async ValueTask DisposeAsync()
    {
        if (_holdsSnapshot)
        {
            await connection.RollbackAsync().ConfigureAwait(false);
        }

        while (_fills && _recorded is not null && _recorded.TryPop(out var entry))
        {
            await store.Entries.PutAsync(entry.Key, entry.Rows, _life).ConfigureAwait(false);
        }

        if (_claim is not null)
        {
            store.Entries.Release(_claim);
        }
    }

    private async ValueTask<CachedRows?> LookUpAsync(string key, CancellationToken cancellationToken)
    {
        if (!_fills || _previous is not null)
        {
            return await store.Entries.GetAsync(key, cancellationToken).ConfigureAwait(false);
        }

        var (rows, isClaimed) = await store.Entries.GetOrClaimAsync(key, cancellationToken).ConfigureAwait(false);
        _claim = isClaimed ? key : null;
        return rows;
    }
}
