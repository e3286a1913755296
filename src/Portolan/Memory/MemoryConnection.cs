using System.Data;
using Portolan.Storage;

namespace Portolan.Memory;

/// <summary>A session's view of a <see cref="MemoryStore"/>. A transaction is a draft, and each of its levels a snapshot to go back to.</summary>
internal sealed class MemoryConnection(MemoryStore store) : StoreConnection
{
    private readonly Stack<Snapshot> _levels = [];
    private Draft? _draft;
    private IReadOnlyList<ForeignKey> _deferred = [];
    private int _statements;

    public override int StatementCount => _statements;

    public override bool InTransaction => _levels.Count > 0;

    /// <summary>What the latest read was given, or the latest level began with.</summary>
    public Snapshot Seen { get; private set; } = Snapshot.Empty;

    private Draft Draft => _draft ?? throw new InvalidOperationException("A write needs a transaction that may write.");

    public override ValueTask ReadAsync(Select query, Value[] arguments, IRowSink sink, ReadOptions options, CancellationToken cancellationToken)
    {
        Open(query, arguments, cancellationToken).Fetch(sink, int.MaxValue, cancellationToken);
        return default;
    }

    public override ValueTask<RowCursor> OpenCursorAsync(Select query, Value[] arguments, ReadOptions options, CancellationToken cancellationToken) =>
        new(Open(query, arguments, cancellationToken));

    public override ValueTask WriteAsync(ArraySegment<WriteBatch> batches, CancellationToken cancellationToken)
    {
        foreach (var batch in batches)
        {
            Count(cancellationToken);
            BatchPlan.Of(batch.Shape).Run(batch, Draft, store.RulesOf(batch.Shape.Table));
        }

        return default;
    }

    public override ValueTask<int> ExecuteAsync(SetWrite write, Value[] arguments, CancellationToken cancellationToken)
    {
        Count(cancellationToken);
        return new(SetWritePlan.Of(write).Run(Draft, store.RulesOf(write.Table), arguments, store.Time));
    }

    public override async ValueTask<long> BulkInsertAsync(Table table, IReadOnlyList<Column> columns, IRowSource rows, CancellationToken cancellationToken)
    {
        Count(cancellationToken);
        var writer = new TableWriter(Draft, store.RulesOf(table));
        var layout = TableLayout.Of(table);
        var omitted = TableWriter.Omitted(table, columns);
        var values = new Value[columns.Count];
        var count = 0L;
        for (; await rows.ReadAsync(values, cancellationToken).ConfigureAwait(false); count++)
        {
            cancellationToken.ThrowIfCancellationRequested();
            writer.Insert(SetWritePlan.NewRow(layout, columns, values), omitted);
        }

        writer.Finish(except: _deferred);
        return count;
    }

    public override async ValueTask DeferReferencesAsync(IReadOnlyList<ForeignKey> keys, Func<ValueTask> inserts, CancellationToken cancellationToken)
    {
        _deferred = keys;
        try
        {
            await inserts().ConfigureAwait(false);
        }
        finally
        {
            _deferred = [];
        }

        if (keys.FirstOrDefault(key => Draft[key.Columns[0].Table]?.All.Any(row => TableRules.Dangles(Draft, key, row)) == true) is { } broken)
        {
            throw StoreErrors.BrokenReference(broken.Columns[0].Table);
        }
    }

    public override async ValueTask BeginAsync(IsolationLevel isolation, CancellationToken cancellationToken)
    {
        cancellationToken.ThrowIfCancellationRequested();
        if (!InTransaction)
        {
            _draft = (await store.BeginWriteAsync(cancellationToken).ConfigureAwait(false)).Edit();
        }

        _levels.Push(Seen = Draft.Freeze());
    }

    public override ValueTask BeginSnapshotAsync(ReadOptions options, CancellationToken cancellationToken)
    {
        cancellationToken.ThrowIfCancellationRequested();
        _levels.Push(Visible());
        return default;
    }

    public override ValueTask CommitAsync(CancellationToken cancellationToken)
    {
        if (cancellationToken.IsCancellationRequested)
        {
            Rollback();
            cancellationToken.ThrowIfCancellationRequested();
        }

        var start = _levels.Pop();
        if (!InTransaction && _draft is { } draft)
        {
            try
            {
                store.Keeper.Commit(start, draft.Freeze());
            }
            finally
            {
                EndWrite();
            }
        }

        return default;
    }

    public override ValueTask RollbackAsync()
    {
        Rollback();
        return default;
    }

    public override ValueTask DisposeAsync()
    {
        while (InTransaction)
        {
            Rollback();
        }

        return default;
    }

    private void Rollback()
    {
        if (!_levels.TryPop(out var start) || _draft is null)
        {
            return;
        }

        if (InTransaction)
        {
            _draft = start.Edit();
        }
        else
        {
            EndWrite();
        }
    }

    private void EndWrite()
    {
        _draft = null;
        store.EndWrite();
    }

    private Snapshot Visible() => _draft?.Freeze() ?? (InTransaction ? _levels.Peek() : store.Keeper.Read());

    private MemoryCursor Open(Select query, Value[] arguments, CancellationToken cancellationToken)
    {
        Count(cancellationToken);
        return QueryPlan.Of(query).Open(Seen = Visible(), arguments);
    }

    private void Count(CancellationToken cancellationToken)
    {
        cancellationToken.ThrowIfCancellationRequested();
        _statements++;
    }
}
