using System.Data;
using System.Data.Common;
using Npgsql;

namespace Portolan.PostgreSql;

internal sealed class PostgreSqlConnection(PostgreSqlStore store, DbConnection? lent = null, DbTransaction? lentTransaction = null)
    : DbStoreConnection(store, lent, lentTransaction)
{
    private const string Savepoint = "SAVEPOINT ";

    // Npgsql takes Snapshot for RepeatableRead. Under Serializable the server reports such a collision as a conflict itself.
    public override bool HidesNewRows => Link.Transaction?.IsolationLevel is IsolationLevel.RepeatableRead or IsolationLevel.Snapshot;

    private NpgsqlConnection Connection => (NpgsqlConnection)Link.Connection;

    public override ValueTask ReadAsync(Select query, Value[] arguments, IRowSink sink, ReadOptions options, CancellationToken cancellationToken) =>
        query.Lock == RowLock.NoWait && InTransaction
            ? ReadInSavepointAsync(query, arguments, sink, options, cancellationToken)
            : base.ReadAsync(query, arguments, sink, options, cancellationToken);

    public override async ValueTask WriteAsync(ArraySegment<WriteBatch> batches, CancellationToken cancellationToken)
    {
        Admit(cancellationToken);
        foreach (var _ in batches)
        {
            Count();
        }

        try
        {
            await SendAsync(await WritesAsync(batches, cancellationToken).ConfigureAwait(false), cancellationToken).ConfigureAwait(false);
        }
        catch (InvalidEntityException error) when (error.InnerException is null)
        {
            // Nothing was sent, and the column that seemed too narrow may have been widened since the schema was read.
            await SendAsync(await WritesAsync(batches, cancellationToken).ConfigureAwait(false), cancellationToken).ConfigureAwait(false);
        }
    }

    public override async ValueTask<int> ExecuteAsync(NativeCommand command, CancellationToken cancellationToken)
    {
        var rows = await base.ExecuteAsync(command, cancellationToken).ConfigureAwait(false);
        if (command.Pieces.Any(piece => piece.Contains("ALTER", StringComparison.OrdinalIgnoreCase)))
        {
            store.ClearPools();
        }

        return rows;
    }

    public override async ValueTask<int> ExecuteAsync(SetWrite write, Value[] arguments, CancellationToken cancellationToken)
    {
        var rows = await base.ExecuteAsync(write, arguments, cancellationToken).ConfigureAwait(false);
        var columns = write switch { InsertRows insert => insert.Columns, UpsertRow upsert => upsert.Columns, _ => [] };
        await PassStoredKeysAsync(columns, cancellationToken).ConfigureAwait(false);
        return rows;
    }

    public override async ValueTask<long> BulkInsertAsync(Table table, IReadOnlyList<Column> columns, IRowSource rows, CancellationToken cancellationToken)
    {
        Admit(cancellationToken);
        var copy = BulkCopy.For(table, columns, (PostgreSqlDialect)await DialectAsync(cancellationToken).ConfigureAwait(false));
        var count = copy is null
            ? await base.BulkInsertAsync(table, columns, rows, cancellationToken).ConfigureAwait(false)
            : await CopyAsync(table, copy, rows, cancellationToken).ConfigureAwait(false);
        await PassStoredKeysAsync(columns, cancellationToken).ConfigureAwait(false);
        return count;
    }

    public override async ValueTask DeferReferencesAsync(IReadOnlyList<ForeignKey> keys, Func<ValueTask> inserts, CancellationToken cancellationToken)
    {
        Admit(cancellationToken);
        var dialect = await DialectAsync(cancellationToken).ConfigureAwait(false);
        var tables = string.Join(", ", keys.Select(k => $"{Literals.Text(dialect.TableName(k.Columns[0].Table))}::regclass"));
        var found = await QueryAsync($"{CatalogSql.Deferrable} AND conrelid IN ({tables})", [StoreType.Text], cancellationToken).ConfigureAwait(false);
        ValueTask SetAsync(string mode) => found[0][0] is { IsNull: false } names ? RunAsync($"SET CONSTRAINTS {names.Text} {mode}", cancellationToken) : default;
        await SetAsync("DEFERRED").ConfigureAwait(false);
        await inserts().ConfigureAwait(false);
        await SetAsync("IMMEDIATE").ConfigureAwait(false);
    }

    public override ValueTask<LiveSchema> ReadSchemaAsync(bool mappedOnly, CancellationToken cancellationToken) =>
        new Catalog(this, store.Context.Tables, mappedOnly).ReadAsync(cancellationToken);

    // The lock belongs to the transaction, so it works behind a pooler and cannot be left behind.
    public override async Task ChangeSchemaAsync(Func<Task> work, CancellationToken cancellationToken)
    {
        Link.IsPatient = true;
        try
        {
            await AtomicallyAsync(async () =>
            {
                await QueryAsync($"SELECT 1 FROM pg_advisory_xact_lock({Sequences.LockSpace}, 0)", [StoreType.Int32], cancellationToken).ConfigureAwait(false);
                await work().ConfigureAwait(false);
                return 0;
            }, cancellationToken).ConfigureAwait(false);
        }
        finally
        {
            Link.IsPatient = false;
            if (store.Dialect is not null)
            {
                store.ClearPools();
            }
        }
    }

    protected override async ValueTask SendAsync(IReadOnlyList<DbWrite> writes, CancellationToken cancellationToken)
    {
        try
        {
            await base.SendAsync(writes, cancellationToken).ConfigureAwait(false);
        }
        catch (QueryException error) when (error.InnerException is PostgresException { SqlState: ['2', '2', ..] } cause)
        {
            throw PostgreSqlErrors.Refused(cause);
        }
    }

    protected override async ValueTask CommitTransactionAsync(CancellationToken cancellationToken)
    {
        if (Link.IsLent)
        {
            // The owner's own statement may have aborted the transaction, and PostgreSQL answers such a COMMIT with no error.
            Admit(cancellationToken);
            await RunAsync("SELECT", cancellationToken).ConfigureAwait(false);
        }

        // Cut short while it waits for a synchronous standby, a commit succeeds with a warning, and a failover may yet lose it.
        var (connection, isReplicated) = (Connection, true);
        void OnNotice(object sender, NpgsqlNoticeEventArgs e) => isReplicated &= e.Notice.Routine != "SyncRepWaitForLSN";
        connection.Notice += OnNotice;
        try
        {
            await base.CommitTransactionAsync(cancellationToken).ConfigureAwait(false);
        }
        catch (StoreUnavailableException error) when (error.InnerException is NpgsqlException { InnerException: TimeoutException } cause)
        {
            throw SqlErrors.CommitUnknown(cause);
        }
        finally
        {
            connection.Notice -= OnNotice;
        }

        if (!isReplicated)
        {
            throw new CommitUnknownException(
                "The primary has committed the work, but no synchronous standby confirmed it in time, so a failover would lose it. "
                + "Check the standbys, and read the data before running the work again.");
        }
    }

    // Npgsql sends a savepoint of its own along with the next statement, which saves a round trip.
    protected override ValueTask SavepointAsync(string sql) =>
        sql.StartsWith(Savepoint, StringComparison.Ordinal) && !Link.IsLent && !Link.IsBroken && Link.Cursor is null
            ? new(Link.Transaction!.SaveAsync(sql[Savepoint.Length..]))
            : base.SavepointAsync(sql);

    private async ValueTask<List<DbWrite>> WritesAsync(ArraySegment<WriteBatch> batches, CancellationToken cancellationToken)
    {
        List<DbWrite> writes = [];
        foreach (var batch in batches)
        {
            var sql = await TranslateAsync(batch.Shape, cancellationToken).ConfigureAwait(false);

            // Sequences move first, so that keys made in this step pass the keys given in it.
            writes.InsertRange(0, Sequences.Pass(batch, sql.Dialect));
            writes.AddRange(ArrayInserts.Suits(batch, sql.Dialect) ? ArrayInserts.Of(batch, sql) : DbWrite.ForEachRow(batch, sql));
        }

        return writes;
    }

    // A refused lock is an answer that callers go on from, but any error aborts a transaction here.
    private async ValueTask ReadInSavepointAsync(Select query, Value[] arguments, IRowSink sink, ReadOptions options, CancellationToken cancellationToken) =>
        await AtomicallyAsync(async () =>
        {
            await base.ReadAsync(query, arguments, sink, options, cancellationToken).ConfigureAwait(false);
            return 0;
        }, cancellationToken).ConfigureAwait(false);

    private async ValueTask<long> CopyAsync(Table table, BulkCopy copy, IRowSource rows, CancellationToken cancellationToken)
    {
        Count();

        // The first row comes before the COPY takes the connection, in case it is read from a stream on the same one.
        if (!await rows.ReadAsync(copy.Row, cancellationToken).ConfigureAwait(false))
        {
            return 0;
        }

        var observation = store.Diagnostics.Start("COPY", table, copy.Sql);
        Link.HasWritten = true;
        var count = await UseAsync(table, observation, replica: false, () => copy.RunAsync(Connection, rows, cancellationToken), cancellationToken).ConfigureAwait(false);
        observation?.Done(count);
        return count;
    }

    private async ValueTask PassStoredKeysAsync(IReadOnlyList<Column> written, CancellationToken cancellationToken) =>
        await SendAsync(Sequences.PassStored(written, await DialectAsync(cancellationToken).ConfigureAwait(false)), cancellationToken).ConfigureAwait(false);
}
