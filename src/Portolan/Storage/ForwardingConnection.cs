using System.Data;

namespace Portolan.Storage;

/// <summary>A connection that passes every call to another, for those that change only a few.</summary>
internal abstract class ForwardingConnection(StoreConnection inner) : StoreConnection
{
    public override int StatementCount => Inner.StatementCount;

    public override bool InTransaction => Inner.InTransaction;

    public override bool HidesNewRows => Inner.HidesNewRows;

    protected StoreConnection Inner { get; } = inner;

    public override ValueTask ReadAsync(Select query, Value[] arguments, IRowSink sink, ReadOptions options, CancellationToken cancellationToken) =>
        Inner.ReadAsync(query, arguments, sink, options, cancellationToken);

    public override ValueTask<RowCursor> OpenCursorAsync(Select query, Value[] arguments, ReadOptions options, CancellationToken cancellationToken) =>
        Inner.OpenCursorAsync(query, arguments, options, cancellationToken);

    public override ValueTask WriteAsync(ArraySegment<WriteBatch> batches, CancellationToken cancellationToken) => Inner.WriteAsync(batches, cancellationToken);

    public override ValueTask<int> ExecuteAsync(SetWrite write, Value[] arguments, CancellationToken cancellationToken) =>
        Inner.ExecuteAsync(write, arguments, cancellationToken);

    public override ValueTask<long> BulkInsertAsync(Table table, IReadOnlyList<Column> columns, IRowSource rows, CancellationToken cancellationToken) =>
        Inner.BulkInsertAsync(table, columns, rows, cancellationToken);

    public override ValueTask BeginAsync(IsolationLevel isolation, CancellationToken cancellationToken) => Inner.BeginAsync(isolation, cancellationToken);

    public override ValueTask BeginSnapshotAsync(ReadOptions options, CancellationToken cancellationToken) => Inner.BeginSnapshotAsync(options, cancellationToken);

    public override ValueTask CommitAsync(CancellationToken cancellationToken) => Inner.CommitAsync(cancellationToken);

    public override ValueTask RollbackAsync() => Inner.RollbackAsync();

    public override void Preview(SavePlan plan) => Inner.Preview(plan);

    public override ValueTask DeferReferencesAsync(IReadOnlyList<ForeignKey> keys, Func<ValueTask> inserts, CancellationToken cancellationToken) =>
        Inner.DeferReferencesAsync(keys, inserts, cancellationToken);

    public override T? As<T>()
        where T : class => this as T ?? Inner.As<T>();

    public override ValueTask DisposeAsync() => Inner.DisposeAsync();
}
