using System.Data;
using System.Data.Common;
using System.Runtime.CompilerServices;
using Portolan.Diagnostics;

namespace Portolan.Sql;

/// <summary>A session's connection through an ADO.NET driver. A server overrides what it can do in fewer round trips.</summary>
internal abstract class DbStoreConnection(DbStore store, DbConnection? lent = null, DbTransaction? lentTransaction = null)
    : SqlStoreConnection(store, lentTransaction is not null)
{
    private const int BulkRows = 500;

    protected DbLink Link { get; } = new(store, lent, lentTransaction);

    [AsyncMethodBuilder(typeof(PoolingAsyncValueTaskMethodBuilder))]
    public override async ValueTask ReadAsync(Select query, Value[] arguments, IRowSink sink, ReadOptions options, CancellationToken cancellationToken)
    {
        Admit(cancellationToken);
        var sql = store.Refit(query, await TranslateAsync(query, cancellationToken).ConfigureAwait(false), arguments);
        var (observation, rows) = (Observe(sql, arguments), 0L);
        try
        {
            await Link.OpenAsync(options.FromReplica, cancellationToken).ConfigureAwait(false);
            var read = Link.Read(sql, arguments);
            var reader = await read.Command.ExecuteReaderAsync(cancellationToken).ConfigureAwait(false);
            await using (reader.ConfigureAwait(false))
            {
                for (var row = read.Row; await reader.ReadAsync(cancellationToken).ConfigureAwait(false); rows++)
                {
                    store.ReadRow(reader, sql.Outputs, row);
                    sink.Accept(row);
                }
            }

            Link.Finish(sql, arguments, read);
            observation?.Returned(rows);
        }
        catch (Exception error) when (Replaces(error, sql.Table, observation, out var portable))
        {
            if (InTransaction || !store.IsStale(error))
            {
                throw portable;
            }

            await ReadAsync(query, arguments, sink, options, cancellationToken).ConfigureAwait(false);
        }
        finally
        {
            await Link.ReleaseAsync().ConfigureAwait(false);
        }
    }

    public override async ValueTask<RowCursor> OpenCursorAsync(Select query, Value[] arguments, ReadOptions options, CancellationToken cancellationToken)
    {
        Admit(cancellationToken);
        var sql = store.Refit(query, await TranslateAsync(query, cancellationToken).ConfigureAwait(false), arguments);
        var observation = Observe(sql, arguments);
        return await UseAsync(sql.Table, observation, options.FromReplica, async () =>
        {
            var command = Link.Command(sql, arguments);
            var reader = await command.ExecuteReaderAsync(cancellationToken).ConfigureAwait(false);
            return Link.Cursor = new DbCursor(store, Link, sql, command, reader, observation, e => Replaces(e, sql.Table, null, out var portable) ? portable : e);
        }, cancellationToken).ConfigureAwait(false);
    }

    public override async ValueTask WriteAsync(ArraySegment<WriteBatch> batches, CancellationToken cancellationToken)
    {
        Admit(cancellationToken);
        List<DbWrite> writes = [];
        foreach (var batch in batches)
        {
            Count();
            writes.AddRange(Writes(batch, await TranslateAsync(batch.Shape, cancellationToken).ConfigureAwait(false)));
        }

        await SendAsync(writes, cancellationToken).ConfigureAwait(false);
    }

    public override async ValueTask<int> ExecuteAsync(SetWrite write, Value[] arguments, CancellationToken cancellationToken)
    {
        Admit(cancellationToken);
        var sql = store.Refit(write, await TranslateAsync(write, cancellationToken).ConfigureAwait(false), arguments);
        return await ExecuteAsync(sql, arguments, cancellationToken).ConfigureAwait(false);
    }

    public override async ValueTask<long> BulkInsertAsync(Table table, IReadOnlyList<Column> columns, IRowSource rows, CancellationToken cancellationToken)
    {
        Admit(cancellationToken);
        Count();
        var dialect = await DialectAsync(cancellationToken).ConfigureAwait(false);
        var size = columns.Count == 0 ? 1 : Math.Min(BulkRows, dialect.MaxParameters / columns.Count);
        var (row, values, full) = (new Value[columns.Count], new Value[size * columns.Count], (SqlText?)null);
        for (var total = 0L; ; total += size)
        {
            var count = 0;
            for (; count < size && await rows.ReadAsync(row, cancellationToken).ConfigureAwait(false); count++)
            {
                row.CopyTo(values, count * row.Length);
            }

            if (count > 0)
            {
                var sql = count == size ? full ??= RowWriter.InsertMany(table, columns, size, dialect) : RowWriter.InsertMany(table, columns, count, dialect);
                await SendAsync([new DbWrite(sql, values)], cancellationToken).ConfigureAwait(false);
            }

            if (count < size)
            {
                return total + count;
            }
        }
    }

    public override async ValueTask ReadAsync(NativeCommand command, Func<IReadOnlyList<string>, NativeResult> bind, CancellationToken cancellationToken)
    {
        Admit(cancellationToken);
        var (sql, arguments) = NativeWriter.Translate(command, await DialectAsync(cancellationToken).ConfigureAwait(false));
        var observation = Observe(sql, arguments);
        var rows = await UseAsync(null, observation, replica: false, async () =>
        {
            using var native = Link.Command(sql, arguments);
            var reader = await native.ExecuteReaderAsync(cancellationToken).ConfigureAwait(false);
            await using (reader.ConfigureAwait(false))
            {
                var result = bind([.. Enumerable.Range(0, reader.FieldCount).Select(reader.GetName)]);
                var (row, count) = (new Value[result.Columns.Count], 0L);
                for (; await reader.ReadAsync(cancellationToken).ConfigureAwait(false); count++)
                {
                    for (var i = 0; i < row.Length; i++)
                    {
                        row[i] = store.ReadValue(reader, result.Columns[i].Ordinal, new SqlOutput(result.Columns[i].Type, result.Columns[i].Label));
                    }

                    result.Sink.Accept(row);
                }

                return count;
            }
        }, cancellationToken).ConfigureAwait(false);
        observation?.Returned(rows);
    }

    public override async ValueTask<int> ExecuteAsync(NativeCommand command, CancellationToken cancellationToken)
    {
        Admit(cancellationToken);
        var (sql, arguments) = NativeWriter.Translate(command, await DialectAsync(cancellationToken).ConfigureAwait(false));

        // A transaction of its own tells a lost statement from a lost commit, and keeps a failure from aborting the caller's.
        var rows = await AtomicallyAsync(() => ExecuteAsync(sql, arguments, cancellationToken), cancellationToken).ConfigureAwait(false);
        NoteNative(sql.Text);
        return rows;
    }

    public override ValueTask<List<Value[]>> QueryAsync(string sql, ColumnType[] types, CancellationToken cancellationToken) =>
        UseAsync(null, null, replica: false, async () =>
        {
            using var command = Link.Command(sql);
            var reader = await command.ExecuteReaderAsync(cancellationToken).ConfigureAwait(false);
            await using (reader.ConfigureAwait(false))
            {
                List<Value[]> rows = [];
                var outputs = Array.ConvertAll(types, type => new SqlOutput(type, "the database's catalogue"));
                while (await reader.ReadAsync(cancellationToken).ConfigureAwait(false))
                {
                    rows.Add(new Value[types.Length]);
                    store.ReadRow(reader, outputs, rows[^1]);
                }

                return rows;
            }
        }, cancellationToken);

    public override async ValueTask DisposeAsync()
    {
        await Link.CloseCursorAsync().ConfigureAwait(false);
        await base.DisposeAsync().ConfigureAwait(false);
        Link.IsPinned = false;
        await Link.ReleaseAsync().ConfigureAwait(false);
    }

    /// <summary>The statements that write a batch, whose statement for one row is <paramref name="sql"/>.</summary>
    protected virtual IEnumerable<DbWrite> Writes(WriteBatch batch, SqlText sql) => DbWrite.ForEachRow(batch, sql);

    /// <summary>Sends statements in one round trip, without counting them.</summary>
    protected virtual async ValueTask SendAsync(IReadOnlyList<DbWrite> writes, CancellationToken cancellationToken)
    {
        if (writes.Count == 0)
        {
            return;
        }

        var (table, observation) = (TableOf(writes), Observe(writes));
        Link.HasWritten = true;
        await UseAsync(table, observation, replica: false, async () =>
        {
            await DbWrite.SendAsync(writes, store, Link, cancellationToken).ConfigureAwait(false);
            return 0;
        }, cancellationToken).ConfigureAwait(false);
        observation?.Done(writes.Count);
    }

    /// <summary>Runs and counts one write.</summary>
    protected async ValueTask<int> ExecuteAsync(SqlText sql, Value[] arguments, CancellationToken cancellationToken)
    {
        var observation = Observe(sql, arguments);
        Link.HasWritten = true;
        var rows = await UseAsync(sql.Table, observation, replica: false, async () =>
        {
            using var command = Link.Command(sql, arguments);
            return Math.Max(0, await command.ExecuteNonQueryAsync(cancellationToken).ConfigureAwait(false));
        }, cancellationToken).ConfigureAwait(false);
        observation?.Done(rows);
        return rows;
    }

    protected override async ValueTask StartAsync(IsolationLevel isolation, CancellationToken cancellationToken)
    {
        try
        {
            await UseAsync(null, null, replica: false, async () =>
                Link.Transaction = await Link.Connection.BeginTransactionAsync(isolation, cancellationToken).ConfigureAwait(false), cancellationToken).ConfigureAwait(false);
        }
        catch (InvalidOperationException error) when (error is not ObjectDisposedException && (Link.IsLent || System.Transactions.Transaction.Current is not null))
        {
            throw new InvalidOperationException(
                "The connection is in a transaction that this session was not given, such as that of a TransactionScope. "
                + "Begin a transaction on the connection, and pass both to JoinSession.", error);
        }
    }

    protected override async ValueTask StartSnapshotAsync(ReadOptions options, CancellationToken cancellationToken) =>
        await UseAsync(null, null, options.FromReplica, async () =>
            Link.Transaction = await Link.Connection.BeginTransactionAsync(IsolationLevel.RepeatableRead, cancellationToken).ConfigureAwait(false), cancellationToken).ConfigureAwait(false);

    protected override async ValueTask CommitTransactionAsync(CancellationToken cancellationToken)
    {
        await Link.SetCursorAsideAsync().ConfigureAwait(false);
        Admit(cancellationToken);
        if (Link.IsBroken)
        {
            throw SqlErrors.ConnectionLost(null);
        }

        try
        {
            await Link.Transaction!.CommitAsync(CancellationToken.None).ConfigureAwait(false);
        }
        catch (Exception error) when (store.Explain(error, null) is { } failure)
        {
            throw failure.Damage == Damage.Connection || Link.IsBroken ? SqlErrors.CommitUnknown(error) : failure.Error;
        }

        await EndAsync(rollBack: false).ConfigureAwait(false);
    }

    protected override async ValueTask RollbackTransactionAsync()
    {
        await Link.SetCursorAsideAsync().ConfigureAwait(false);
        await EndAsync(rollBack: true).ConfigureAwait(false);
    }

    protected override ValueTask SavepointAsync(string sql) => RunAsync(sql, CancellationToken.None);

    protected override ValueTask ReleaseAsync() => Link.ReleaseAsync();

    /// <summary>Counts a statement and starts observing it.</summary>
    protected Observation? Observe(SqlText sql, Value[] arguments)
    {
        Count();
        return store.Diagnostics.Start(sql.Operation, sql.Table, sql.Text, arguments);
    }

    /// <summary>Starts observing a round trip of one or more statements.</summary>
    protected Observation? Observe(IReadOnlyList<DbWrite> writes) => !store.Diagnostics.IsObserved ? null : store.Diagnostics.Start(
        writes.All(w => w.Sql.Operation == writes[0].Sql.Operation) ? writes[0].Sql.Operation : "BATCH",
        TableOf(writes),
        string.Join("; ", writes.Select(w => w.Sql.Text).Distinct()),
        writes[0].Arguments,
        writes.Count);

    /// <summary>Does work on the open connection, makes its errors portable, and gives the connection back if nothing else needs it.</summary>
    protected async ValueTask<T> UseAsync<T>(Table? table, Observation? observation, bool replica, Func<Task<T>> work, CancellationToken cancellationToken)
    {
        try
        {
            await Link.OpenAsync(replica, cancellationToken).ConfigureAwait(false);
            return await work().ConfigureAwait(false);
        }
        catch (Exception error) when (Replaces(error, table, observation, out var portable))
        {
            throw portable;
        }
        finally
        {
            await Link.ReleaseAsync().ConfigureAwait(false);
        }
    }

    /// <summary>Notes what an error did, and says whether another is to be thrown in its place.</summary>
    protected bool Replaces(Exception error, Table? table, Observation? observation, out Exception portable)
    {
        (portable, var damage) = store.Explain(error, table) ?? new DbFailure(error, Damage.Statement);
        if (Link.IsBroken)
        {
            // A driver may close the connection over a time-out or a cancellation, and then calls any use of it a programming error.
            (portable, damage) = (portable is InvalidOperationException ? SqlErrors.ConnectionLost(error) : portable, Damage.Connection);
        }

        if (damage == Damage.Level)
        {
            Abort(portable);
        }
        else if (damage != Damage.Statement)
        {
            Lose(portable);
        }

        if (portable is MappingException && portable != error)
        {
            store.Dialect = null;
        }

        observation?.Fail(portable);
        return portable != error;
    }

    private static Table? TableOf(IReadOnlyList<DbWrite> writes) => writes.All(w => w.Sql.Table == writes[0].Sql.Table) ? writes[0].Sql.Table : null;

    private async ValueTask EndAsync(bool rollBack)
    {
        if (Link.Transaction is not { } transaction)
        {
            // The commit went through, and a server's own check then threw.
            return;
        }

        Link.Transaction = null;
        try
        {
            await using (transaction.ConfigureAwait(false))
            {
                await (rollBack ? transaction.RollbackAsync() : Task.CompletedTask).ConfigureAwait(false);
            }
        }
        catch (Exception error) when (error is InvalidOperationException || store.Explain(error, null) is not null)
        {
            // The transaction is over already, or its connection is broken and the server ends it.
        }
    }
}
