using System.Data;

namespace Portolan.Storage;

/// <summary>
/// One session's way into a store, used by one caller at a time. It holds a real connection only during a call, a cursor or a
/// transaction. It throws only Portolan's errors and <see cref="OperationCanceledException"/>, and never changes an argument array.
/// </summary>
internal abstract class StoreConnection : IAsyncDisposable
{
    /// <summary>Reads and writes sent so far. A cursor, a batch and a bulk insert count as one each.</summary>
    public abstract int StatementCount { get; }

    public abstract bool InTransaction { get; }

    /// <summary>Whether no read of the open transaction, not even a locking one, sees a row that another has committed since it began.</summary>
    public virtual bool HidesNewRows => false;

    public abstract ValueTask ReadAsync(Select query, Value[] arguments, IRowSink sink, ReadOptions options, CancellationToken cancellationToken);

    public abstract ValueTask<RowCursor> OpenCursorAsync(Select query, Value[] arguments, ReadOptions options, CancellationToken cancellationToken);

    /// <summary>Runs batches in order. Only inside a transaction, whose innermost level the caller rolls back if this fails.</summary>
    public abstract ValueTask WriteAsync(ArraySegment<WriteBatch> batches, CancellationToken cancellationToken);

    /// <summary>Runs a set-based write and gives its row count. Only inside a transaction, as <see cref="WriteAsync"/>.</summary>
    public abstract ValueTask<int> ExecuteAsync(SetWrite write, Value[] arguments, CancellationToken cancellationToken);

    /// <summary>Inserts rows in constant memory and gives their count. Only inside a transaction, as <see cref="WriteAsync"/>.</summary>
    public abstract ValueTask<long> BulkInsertAsync(Table table, IReadOnlyList<Column> columns, IRowSource rows, CancellationToken cancellationToken);

    /// <summary>Begins a transaction that may write, or a savepoint inside one.</summary>
    public abstract ValueTask BeginAsync(IsolationLevel isolation, CancellationToken cancellationToken);

    /// <summary>Outside a transaction, begins one that only reads, from one snapshot, and blocks no more than a read does. A rollback ends it.</summary>
    public abstract ValueTask BeginSnapshotAsync(ReadOptions options, CancellationToken cancellationToken);

    /// <summary>
    /// Commits the innermost level, which is over afterwards even if this throws. It throws if the store has aborted the transaction,
    /// and <see cref="CommitUnknownException"/> if the answer is lost. It cannot be cancelled once it is sent.
    /// </summary>
    public abstract ValueTask CommitAsync(CancellationToken cancellationToken);

    /// <summary>Undoes the innermost level and never throws. If the outer levels are lost with it, every call fails until they are rolled back too.</summary>
    public abstract ValueTask RollbackAsync();

    /// <summary>Sees a whole save before any of it is written, and may refuse it.</summary>
    public virtual void Preview(SavePlan plan)
    {
    }

    /// <summary>
    /// Runs inserts whose required foreign keys form a cycle, and checks those keys at the end. Only inside a transaction, as
    /// <see cref="WriteAsync"/>. A store that cannot put the check off runs the inserts as usual.
    /// </summary>
    public virtual ValueTask DeferReferencesAsync(IReadOnlyList<ForeignKey> keys, Func<ValueTask> inserts, CancellationToken cancellationToken) => inserts();

    /// <summary>This connection, or the one it wraps, as a <typeparamref name="T"/>.</summary>
    public virtual T? As<T>()
        where T : class => this as T;

    /// <summary>Rolls back what is open and gives back what is held.</summary>
    public abstract ValueTask DisposeAsync();

    /// <summary>Applies a plan, all or nothing.</summary>
    public async ValueTask ApplyAsync(SavePlan plan, CancellationToken cancellationToken)
    {
        Preview(plan);
        await BeginAsync(IsolationLevel.Unspecified, cancellationToken).ConfigureAwait(false);
        try
        {
            foreach (var step in plan.Steps)
            {
                await WriteAsync(step, cancellationToken).ConfigureAwait(false);
            }

            plan.Verify?.Invoke();
        }
        catch
        {
            await RollbackAsync().ConfigureAwait(false);
            throw;
        }

        await CommitAsync(cancellationToken).ConfigureAwait(false);
    }

    /// <summary>Runs writes all or nothing, in a transaction or savepoint of their own.</summary>
    public async ValueTask<T> AtomicallyAsync<T>(Func<ValueTask<T>> work, CancellationToken cancellationToken)
    {
        await BeginAsync(IsolationLevel.Unspecified, cancellationToken).ConfigureAwait(false);
        T result;
        try
        {
            result = await work().ConfigureAwait(false);
        }
        catch
        {
            await RollbackAsync().ConfigureAwait(false);
            throw;
        }

        await CommitAsync(cancellationToken).ConfigureAwait(false);
        return result;
    }
}
