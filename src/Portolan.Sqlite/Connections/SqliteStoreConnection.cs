using System.Data;
using System.Diagnostics;
using System.Runtime.ExceptionServices;
using Portolan.Diagnostics;

namespace Portolan.Sqlite;

/// <summary>A session's connection. SQLite runs on the caller's thread, so a call is finished when it returns unless it has to wait for a lock.</summary>
internal sealed class SqliteStoreConnection(SqliteStore store, SqliteLink link, bool joinsTransaction) : SqlStoreConnection(store, joinsTransaction)
{
    public override ValueTask ReadAsync(Select query, Value[] arguments, IRowSink sink, ReadOptions options, CancellationToken cancellationToken)
    {
        Admit(cancellationToken);
        if (store.Translated(query) is not { } sql || store.Diagnostics.IsObserved)
        {
            return ReadPatientlyAsync(query, arguments, sink, cancellationToken);
        }

        try
        {
            Read(link.Open(), sql, arguments, sink, cancellationToken);
        }
        catch (Exception error) when (SqliteErrors.IsBusy(error))
        {
            // A read takes its lock before its first row, so the sink has seen none.
            link.Release();
            return ReadPatientlyAsync(query, arguments, sink, cancellationToken);
        }
        catch (Exception error)
        {
            Count();
            var portable = Explain(error, sql.Table, null, cancellationToken);
            link.Release();
            ExceptionDispatchInfo.Throw(portable);
        }

        Count();
        link.Release();
        return default;
    }

    public override async ValueTask<RowCursor> OpenCursorAsync(Select query, Value[] arguments, ReadOptions options, CancellationToken cancellationToken)
    {
        Admit(cancellationToken);
        var sql = await TranslateAsync(query, cancellationToken).ConfigureAwait(false);
        var observation = Observe(sql, arguments);
        return await UseAsync(sql.Table, observation, handle =>
        {
            var blocksWriters = !InTransaction && handle.Scalar("PRAGMA journal_mode") != "wal";
            var statement = Start(handle, sql, arguments, cancellationToken);
            return new SqliteCursor(link, sql, statement, observation, (error, token) => Explain(error, sql.Table, observation, token)) { BlocksWriters = blocksWriters };
        }, cancellationToken).ConfigureAwait(false);
    }

    public override async ValueTask WriteAsync(ArraySegment<WriteBatch> batches, CancellationToken cancellationToken)
    {
        foreach (var batch in batches)
        {
            Admit(cancellationToken);
            link.SetCursorsAside();
            var sql = await TranslateAsync(batch.Shape, cancellationToken).ConfigureAwait(false);
            var observation = Observe(sql, store.Diagnostics.LogsValues && batch.Rows.Length > 0 ? RowWriter.Arguments(batch, 0) : [], batch.Rows.Length);
            try
            {
                BatchWriter.Write(link.Open(), batch, sql, cancellationToken);
                observation?.Done(batch.Rows.Length);
            }
            catch (Exception error)
            {
                ExceptionDispatchInfo.Throw(Explain(error, sql.Table, observation, cancellationToken));
            }
        }
    }

    public override async ValueTask<int> ExecuteAsync(SetWrite write, Value[] arguments, CancellationToken cancellationToken)
    {
        Admit(cancellationToken);
        link.SetCursorsAside();
        var sql = await TranslateAsync(write, cancellationToken).ConfigureAwait(false);
        var observation = Observe(sql, arguments);
        var rows = await UseAsync(sql.Table, observation, handle =>
        {
            Read(handle, sql, arguments, new RowBuffer(), Interrupting(cancellationToken));
            cancellationToken.ThrowIfCancellationRequested();
            return handle.Changes;
        }, cancellationToken).ConfigureAwait(false);
        observation?.Done(rows);
        return int.CreateSaturating(rows);
    }

    public override async ValueTask<long> BulkInsertAsync(Table table, IReadOnlyList<Column> columns, IRowSource rows, CancellationToken cancellationToken)
    {
        Admit(cancellationToken);
        link.SetCursorsAside();
        var sql = RowWriter.InsertMany(table, columns, 1, await DialectAsync(cancellationToken).ConfigureAwait(false));
        var (observation, row, count) = (Observe(sql, []), new Value[columns.Count], 0L);
        try
        {
            using var statement = link.Open().Prepare(sql.Text);
            for (; await rows.ReadAsync(row, cancellationToken).ConfigureAwait(false); count++)
            {
                cancellationToken.ThrowIfCancellationRequested();
                statement.Bind(sql, row);
                statement.Run();
            }
        }
        catch (Exception error)
        {
            ExceptionDispatchInfo.Throw(Explain(error, table, observation, cancellationToken));
        }

        observation?.Done(count);
        return count;
    }

    public override async ValueTask ReadAsync(NativeCommand command, Func<IReadOnlyList<string>, NativeResult> bind, CancellationToken cancellationToken) =>
        await RunNativeAsync(command, bind, cancellationToken).ConfigureAwait(false);

    public override async ValueTask<int> ExecuteAsync(NativeCommand command, CancellationToken cancellationToken) =>
        int.CreateSaturating(await RunNativeAsync(command, null, cancellationToken).ConfigureAwait(false));

    public override ValueTask<LiveSchema> ReadSchemaAsync(bool mappedOnly, CancellationToken cancellationToken) =>
        UseAsync(null, null, handle => new SqliteSchemaReader(handle, store.Context.Tables).Read(mappedOnly), cancellationToken);

    public override ValueTask<List<Value[]>> QueryAsync(string sql, ColumnType[] types, CancellationToken cancellationToken) => UseAsync(null, null, handle =>
    {
        var rows = new RowBuffer();
        var result = new NativeResult([.. types.Select((type, i) => (i, type, "the database's catalogue"))], rows);
        NativeScript.Run(handle, new SqlText(store.CreateDialect(LiveSchema.Empty), sql, [], []), [], types.Length == 0 ? null : _ => result, cancellationToken);
        return rows.Rows;
    }, cancellationToken);

    // Rebuilding a table drops it, which with foreign keys on would delete or refuse its children.
    public override async Task ChangeSchemaAsync(Func<Task> work, CancellationToken cancellationToken)
    {
        link.Pins++;
        try
        {
            await ControlAsync("PRAGMA foreign_keys = OFF", cancellationToken).ConfigureAwait(false);
            await AtomicallyAsync(async () =>
            {
                await work().ConfigureAwait(false);
                return 0;
            }, cancellationToken).ConfigureAwait(false);
        }
        finally
        {
            link.Held?.Execute(store.Source.ChecksForeignKeys ? "PRAGMA foreign_keys = ON" : "PRAGMA foreign_keys = OFF");
            link.Held?.Execute("PRAGMA legacy_alter_table = OFF");
            link.Pins--;
            link.Release();
        }
    }

    public override MigrationGuard GuardMigration(Migration migration) => new RebuildGuard(link.Open(), migration);

    // Turning the setting off forgets what it has let through, so SQLite is asked before that.
    public override async ValueTask DeferReferencesAsync(IReadOnlyList<ForeignKey> keys, Func<ValueTask> inserts, CancellationToken cancellationToken)
    {
        await ControlAsync("PRAGMA defer_foreign_keys = ON", cancellationToken).ConfigureAwait(false);
        try
        {
            await inserts().ConfigureAwait(false);
            if (link.Open().HasBrokenReferences)
            {
                throw StoreErrors.BrokenReference(keys[0].Columns[0].Table);
            }
        }
        finally
        {
            link.Held?.Execute("PRAGMA defer_foreign_keys = OFF");
        }
    }

    public override async ValueTask DisposeAsync()
    {
        link.CloseCursors();
        await base.DisposeAsync().ConfigureAwait(false);
        link.Release();
    }

    // Taking the write lock at the start means that no later write has to upgrade a read lock, which can fail.
    protected override async ValueTask StartAsync(IsolationLevel isolation, CancellationToken cancellationToken)
    {
        link.SetCursorsAside();
        link.Release();
        if (!await link.TakeTurnAsync(cancellationToken).ConfigureAwait(false))
        {
            throw SqliteErrors.TimedOut(store.Source);
        }

        await BeginAsync("BEGIN IMMEDIATE", mayCreate: true, cancellationToken).ConfigureAwait(false);
    }

    protected override ValueTask StartSnapshotAsync(ReadOptions options, CancellationToken cancellationToken) => BeginAsync("BEGIN", mayCreate: false, cancellationToken);

    protected override async ValueTask CommitTransactionAsync(CancellationToken cancellationToken)
    {
        link.SetCursorsAside();
        await ControlAsync("COMMIT", cancellationToken).ConfigureAwait(false);
        End();
    }

    protected override ValueTask RollbackTransactionAsync()
    {
        try
        {
            // A stream that is open in a snapshot has nothing to be rolled back under it.
            link.SetCursorsAside(onlyIfWriting: true);
            if (link.Open() is { InTransaction: true } handle)
            {
                handle.Execute("ROLLBACK");
            }
        }
        catch (Exception error) when (error is Microsoft.Data.Sqlite.SqliteException or StoreUnavailableException)
        {
            // The pool closes a connection whose transaction is still open, and that rolls it back.
        }

        End();
        return default;
    }

    protected override async ValueTask SavepointAsync(string sql)
    {
        if (sql.StartsWith("ROLLBACK", StringComparison.Ordinal))
        {
            link.SetCursorsAside();
        }

        await ControlAsync(sql, CancellationToken.None).ConfigureAwait(false);
    }

    protected override ValueTask ReleaseAsync()
    {
        link.Release();
        return default;
    }

    private static long Read(SqliteHandle handle, SqlText sql, Value[] arguments, IRowSink sink, CancellationToken cancellationToken)
    {
        using var statement = handle.Prepare(sql);
        using var watch = CancellationWatch.Start(handle, ref cancellationToken);
        statement.Bind(sql, arguments);
        return statement.Fetch(sql.Outputs, sink, cancellationToken);
    }

    // Gives the statement on its first row, or null if it has none.
    private static SqliteStatement? Start(SqliteHandle handle, SqlText sql, Value[] arguments, CancellationToken cancellationToken)
    {
        var (statement, hasRow) = (handle.Prepare(sql), false);
        try
        {
            using var watch = CancellationWatch.Start(handle, ref cancellationToken);
            statement.Bind(sql, arguments);
            return (hasRow = statement.Step()) ? statement : null;
        }
        finally
        {
            if (!hasRow)
            {
                statement.Dispose();
            }
        }
    }

    private async ValueTask ReadPatientlyAsync(Select query, Value[] arguments, IRowSink sink, CancellationToken cancellationToken)
    {
        var sql = await TranslateAsync(query, cancellationToken).ConfigureAwait(false);
        var observation = Observe(sql, arguments);
        var rows = await UseAsync(sql.Table, observation, handle => Read(handle, sql, arguments, sink, cancellationToken), cancellationToken).ConfigureAwait(false);
        observation?.Returned(rows);
    }

    private async ValueTask<long> RunNativeAsync(NativeCommand command, Func<IReadOnlyList<string>, NativeResult>? bind, CancellationToken cancellationToken)
    {
        Admit(cancellationToken);
        var (sql, arguments) = NativeWriter.Translate(command, store.Dialect ?? store.CreateDialect(LiveSchema.Empty));
        var onlyReads = await UseAsync(null, null, handle => NativeScript.OnlyReads(handle, sql.Text), cancellationToken, mayCreate: true).ConfigureAwait(false);
        async ValueTask<long> RunAsync()
        {
            var observation = Observe(sql, arguments);
            var token = onlyReads ? cancellationToken : Interrupting(cancellationToken);
            var rows = await UseAsync(null, observation, handle => NativeScript.Run(handle, sql, arguments, bind, token), cancellationToken, waits: onlyReads || !InTransaction).ConfigureAwait(false);
            if (bind is not null)
            {
                observation?.Returned(rows);
            }

            observation?.Done(rows);
            return rows;
        }

        if (onlyReads)
        {
            return await RunAsync().ConfigureAwait(false);
        }

        link.SetCursorsAside();
        var changed = NativeScript.RunsAlone(sql.Text)
            ? await RunAsync().ConfigureAwait(false)
            : await AtomicallyAsync(RunAsync, cancellationToken).ConfigureAwait(false);
        NoteNative(sql.Text);
        return changed;
    }

    // Stopping a write rolls back the whole transaction, so one inside the caller's runs to its end first.
    private CancellationToken Interrupting(CancellationToken cancellationToken) => Depth > 1 ? CancellationToken.None : cancellationToken;

    private async ValueTask BeginAsync(string sql, bool mayCreate, CancellationToken cancellationToken)
    {
        link.Pins++;
        try
        {
            await ControlAsync(sql, cancellationToken, mayCreate).ConfigureAwait(false);
        }
        catch
        {
            End();
            link.Release();
            throw;
        }
    }

    private void End()
    {
        link.Pins--;
        link.EndTurn();
    }

    private ValueTask<long> ControlAsync(string sql, CancellationToken cancellationToken, bool mayCreate = true) => UseAsync(null, null, handle =>
    {
        handle.Execute(sql);
        return 0L;
    }, cancellationToken, mayCreate);

    private Observation? Observe(SqlText sql, Value[] arguments, int batchSize = 1)
    {
        Count();
        return store.Diagnostics.Start(sql.Operation, sql.Table, sql.Text, arguments, batchSize);
    }

    // Does work on the connection, again and again while another holds the lock that it needs, and makes its errors portable.
    private async ValueTask<T> UseAsync<T>(
        Table? table, Observation? observation, Func<SqliteHandle, T> work, CancellationToken cancellationToken, bool mayCreate = false, bool waits = true)
    {
        var (started, timeout) = (Stopwatch.GetTimestamp(), store.Source.LockTimeout);
        try
        {
            while (true)
            {
                try
                {
                    return work(link.Open(mayCreate));
                }
                catch (Exception error) when (waits && SqliteErrors.IsBusy(error))
                {
                    if (timeout > TimeSpan.Zero && Stopwatch.GetElapsedTime(started) >= timeout)
                    {
                        throw SqliteErrors.TimedOut(store.Source, error);
                    }
                }

                await Task.Delay(Random.Shared.Next(1, 10), cancellationToken).ConfigureAwait(false);
            }
        }
        catch (Exception error)
        {
            ExceptionDispatchInfo.Throw(Explain(error, table, observation, cancellationToken));
            throw;
        }
        finally
        {
            link.Release();
        }
    }

    private Exception Explain(Exception error, Table? table, Observation? observation, CancellationToken cancellationToken)
    {
        var portable = SqliteErrors.Explain(error, store, table, cancellationToken);
        if (portable != error && link.Held is { InTransaction: false })
        {
            // A full disk or an interruption may roll back more than the statement.
            Lose(portable);
        }

        if (portable != error && portable is MappingException)
        {
            store.Dialect = null;
        }

        observation?.Fail(portable);
        return portable;
    }
}
