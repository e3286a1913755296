using Portolan.Storage;

namespace Portolan.Caching;

/// <summary>Sends the reads that allow it through the cache, and renews the stamps of the tables that a commit has written.</summary>
internal sealed class CachingConnection(StoreConnection inner, CachingStore store) : ForwardingConnection(inner)
{
    private HashSet<Table>? _written;
    private CachedRead? _snapshot;
    private bool _mustReadStore;
    private int _cursors;

    public override bool InTransaction => _snapshot is not null || Inner.InTransaction;

    public override ValueTask ReadAsync(Select query, Value[] arguments, IRowSink sink, ReadOptions options, CancellationToken cancellationToken)
    {
        if (_snapshot is not null)
        {
            return _snapshot.ReadAsync(query, arguments, sink, cancellationToken);
        }

        return MayCache(options) && query.Lock == RowLock.None
            ? ReadAloneAsync(query, arguments, sink, options, cancellationToken)
            : Inner.ReadAsync(query, arguments, sink, options, cancellationToken);
    }

    public override async ValueTask<RowCursor> OpenCursorAsync(Select query, Value[] arguments, ReadOptions options, CancellationToken cancellationToken)
    {
        var cursor = await Inner.OpenCursorAsync(query, arguments, options, cancellationToken).ConfigureAwait(false);
        _cursors++;
        return new CountedCursor(cursor, this);
    }

    public override ValueTask BeginSnapshotAsync(ReadOptions options, CancellationToken cancellationToken)
    {
        var mustReadStore = _mustReadStore;
        _mustReadStore = false;
        if (!MayCache(options))
        {
            return Inner.BeginSnapshotAsync(options, cancellationToken);
        }

        _snapshot = new(Inner, store, options, isSnapshot: true, mustReadStore);
        return default;
    }

    public override ValueTask WriteAsync(ArraySegment<WriteBatch> batches, CancellationToken cancellationToken)
    {
        (_written ??= []).UnionWith(batches.Select(batch => batch.Shape.Table));
        return Inner.WriteAsync(batches, cancellationToken);
    }

    public override ValueTask<int> ExecuteAsync(SetWrite write, Value[] arguments, CancellationToken cancellationToken)
    {
        (_written ??= []).Add(write.Table);
        return Inner.ExecuteAsync(write, arguments, cancellationToken);
    }

    public override ValueTask<long> BulkInsertAsync(Table table, IReadOnlyList<Column> columns, IRowSource rows, CancellationToken cancellationToken)
    {
        (_written ??= []).Add(table);
        return Inner.BulkInsertAsync(table, columns, rows, cancellationToken);
    }

    public override async ValueTask CommitAsync(CancellationToken cancellationToken)
    {
        try
        {
            await Inner.CommitAsync(cancellationToken).ConfigureAwait(false);
        }
        finally
        {
            // After a failure too: a commit whose answer was lost may have happened.
            if (!Inner.InTransaction && _written is { } written)
            {
                _written = null;
                await store.Stamps.RenewAsync(written).ConfigureAwait(false);
            }
        }
    }

    public override async ValueTask RollbackAsync()
    {
        if (_snapshot is { } snapshot)
        {
            (_snapshot, _mustReadStore) = (null, snapshot.AskedForRestart);
            await snapshot.DisposeAsync().ConfigureAwait(false);
            return;
        }

        await Inner.RollbackAsync().ConfigureAwait(false);
        _written = Inner.InTransaction ? _written : null;
    }

    // An open cursor can hold its connection to an old state, as a transaction does.
    private bool MayCache(ReadOptions options) => options.CacheFor > TimeSpan.Zero && !InTransaction && _cursors == 0 && !store.IsPaused;

    private async ValueTask ReadAloneAsync(Select query, Value[] arguments, IRowSink sink, ReadOptions options, CancellationToken cancellationToken)
    {
        var read = new CachedRead(Inner, store, options, isSnapshot: false, mustReadStore: false);
        await using (read.ConfigureAwait(false))
        {
            await read.ReadAsync(query, arguments, sink, cancellationToken).ConfigureAwait(false);
        }
    }

    private sealed class CountedCursor(RowCursor inner, CachingConnection owner) : RowCursor
    {
        private bool _isClosed;

        public override ValueTask<int> FetchAsync(IRowSink sink, int count, CancellationToken cancellationToken) => inner.FetchAsync(sink, count, cancellationToken);

        public override ValueTask DisposeAsync()
        {
            owner._cursors -= _isClosed ? 0 : 1;
            _isClosed = true;
            return inner.DisposeAsync();
        }
    }
}
