using System.Data;
using System.Diagnostics.CodeAnalysis;
using Portolan.Storage;

namespace Portolan.Mappers;

/// <summary>One session's way to the mappers and to the store beneath.</summary>
internal sealed class MapperConnection(StoreConnection inner, MapperStore store) : ForwardingConnection(inner)
{
    private int _calls;
    private bool _isOutside;

    /// <summary>Whether the session's user accepts saves that cannot be undone as a whole.</summary>
    public bool AllowsNonAtomicSaves { get; set; }

    public override int StatementCount => base.StatementCount + _calls;

    public override async ValueTask ReadAsync(Select query, Value[] arguments, IRowSink sink, ReadOptions options, CancellationToken cancellationToken)
    {
        if (store.ReadOf(query) is { } read)
        {
            (await read.OpenAsync(arguments, Inner, Call(read.Mapper), cancellationToken).ConfigureAwait(false)).Fetch(sink, int.MaxValue, cancellationToken);
        }
        else
        {
            await base.ReadAsync(query, arguments, sink, options, cancellationToken).ConfigureAwait(false);
        }
    }

    public override async ValueTask<RowCursor> OpenCursorAsync(Select query, Value[] arguments, ReadOptions options, CancellationToken cancellationToken) =>
        store.ReadOf(query) is { } read
            ? await read.OpenAsync(arguments, Inner, Call(read.Mapper), cancellationToken).ConfigureAwait(false)
            : await base.OpenCursorAsync(query, arguments, options, cancellationToken).ConfigureAwait(false);

    public override void Preview(SavePlan plan)
    {
        // Null stands for the store beneath, which the mappers that use the session are part of.
        List<IDataMapper?> sources = [.. plan.Steps.SelectMany(step => step).Select(b => MapperOf(b) is { UsesSession: false } own ? own : null).Distinct(ReferenceEqualityComparer.Instance).Cast<IDataMapper?>()];
        if (!AllowsNonAtomicSaves && sources.Find(s => s is not null) is { } independent && (sources.Count > 1 || InTransaction))
        {
            throw new InvalidEntityException(
                $"Nothing was saved, because this save would not be atomic: it writes to {independent.GetType().Name}, a source of its own, {(sources.Count > 1 ? "and to another" : "inside a transaction that cannot undo that")}. "
                + "Save each source's changes by themselves and outside a transaction, or open the session with DataSessionOptions.AllowNonAtomicSaves.");
        }

        base.Preview(plan);

        // A save that does not touch the store beneath should not hold its locks.
        _isOutside = sources is [not null] && !InTransaction;
    }

    public override ValueTask BeginAsync(IsolationLevel isolation, CancellationToken cancellationToken) => _isOutside ? default : base.BeginAsync(isolation, cancellationToken);

    public override ValueTask CommitAsync(CancellationToken cancellationToken) => EndsOutside() ? default : base.CommitAsync(cancellationToken);

    public override ValueTask RollbackAsync() => EndsOutside() ? default : base.RollbackAsync();

    public override async ValueTask WriteAsync(ArraySegment<WriteBatch> batches, CancellationToken cancellationToken)
    {
        for (var rest = batches; rest.Count > 0;)
        {
            var mapper = MapperOf(rest[0]);
            var run = rest[..rest.TakeWhile(b => MapperOf(b) == mapper).Count()];
            await SendAsync(mapper, run, cancellationToken).ConfigureAwait(false);
            rest = rest[run.Count..];
        }
    }

    public override ValueTask<int> ExecuteAsync(SetWrite write, Value[] arguments, CancellationToken cancellationToken) =>
        (store[write.Table] ?? store.FirstIn(write)) is { } table ? throw RowsOnly(table) : base.ExecuteAsync(write, arguments, cancellationToken);

    public override ValueTask<long> BulkInsertAsync(Table table, IReadOnlyList<Column> columns, IRowSource rows, CancellationToken cancellationToken) =>
        store[table] is { } routed ? throw RowsOnly(routed) : base.BulkInsertAsync(table, columns, rows, cancellationToken);

    private static QueryException RowsOnly(MapperTable table) =>
        new($"{table.Table.Label} is stored by a mapper, so it takes no part in set-based writes, upserts or bulk inserts. Load, add or remove the objects, and save.");

    private bool EndsOutside() => Interlocked.Exchange(ref _isOutside, false);

    private IDataMapper? MapperOf(WriteBatch batch) => store[batch.Shape.Table]?.Mapper;

    /// <summary>Counts a call to a mapper, unless its own statements are counted, and gives its way to a session.</summary>
    private Func<DataSession> Call(IDataMapper mapper)
    {
        DataSession? session = null;
        _calls += mapper.UsesSession ? 0 : 1;
        return () => session ??= mapper.UsesSession
            ? store.OpenSession(new Borrowed(Inner))
            : throw new MappingException($"{mapper.GetType().Name} asks for the session, but does not say that it uses one. Have its UsesSession return true.");
    }

    private async ValueTask SendAsync(IDataMapper? mapper, ArraySegment<WriteBatch> batches, CancellationToken cancellationToken)
    {
        if (mapper is null)
        {
            await Inner.WriteAsync(batches, cancellationToken).ConfigureAwait(false);
            return;
        }

        cancellationToken.ThrowIfCancellationRequested();
        List<RowChange> changes = [.. batches.SelectMany(batch => batch.Rows.Select((_, row) => new RowChange(store[batch.Shape.Table]!, batch, row)))];
        try
        {
            await mapper.WriteAsync(new(changes, Call(mapper)), cancellationToken).ConfigureAwait(false);
        }
        catch (Exception error) when (MapperTable.IsForeign(error, cancellationToken))
        {
            throw store[batches[0].Shape.Table]!.Failure(error);
        }

        changes.ForEach(change => change.CheckReturned());
    }

    /// <summary>Outlives a mapper that disposes the session that it was lent.</summary>
    private sealed class Borrowed(StoreConnection owned) : ForwardingConnection(owned)
    {
        [SuppressMessage("Usage", "CA2215", Justification = "The connection belongs to the caller's session.")]
        public override ValueTask DisposeAsync() => default;
    }
}
