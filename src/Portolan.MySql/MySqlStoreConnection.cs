using System.Data;
using System.Data.Common;
using MySqlConnector;

namespace Portolan.MySql;

/// <summary>A session's connection to MariaDB or MySQL.</summary>
internal sealed class MySqlStoreConnection(MySqlStore store, DbConnection? lent = null, DbTransaction? lentTransaction = null)
    : DbStoreConnection(store, lent, lentTransaction)
{
    // A lock's name has at most 64 characters, and is shared by all the server's databases.
    private const string SchemaLock = "CONCAT('portolan:', LEFT(SHA2(COALESCE(DATABASE(), ''), 256), 40))";

    private readonly MySqlConnectionStringBuilder _options = lent is null ? store.Options : new(lent.ConnectionString);

    // The statement count at which the open transaction holds nothing, not even a savepoint.
    private int? _emptyAt;

    public override async ValueTask ReadAsync(Select query, Value[] arguments, IRowSink sink, ReadOptions options, CancellationToken cancellationToken)
    {
        try
        {
            await base.ReadAsync(query, arguments, sink, options, cancellationToken).ConfigureAwait(false);
        }
        catch (StoreUnavailableException error) when (query.Lock == RowLock.NoWait && MySqlErrors.IsLockTimeout(error.InnerException))
        {
            // MariaDB has one error for a lock that was refused and for a wait that was too long.
            throw MySqlErrors.LockRefused(error.InnerException);
        }
    }

    public override ValueTask WriteAsync(ArraySegment<WriteBatch> batches, CancellationToken cancellationToken)
    {
        // Nothing is refused on the word of a schema that may be out of date.
        if (store.Dialect is MySqlDialect dialect && batches.Any(batch => RowStatements.HasMisfit(batch, dialect)))
        {
            store.Dialect = null;
        }

        return base.WriteAsync(batches, cancellationToken);
    }

    public override async ValueTask<int> ExecuteAsync(SetWrite write, Value[] arguments, CancellationToken cancellationToken)
    {
        if (write is UpsertRow upsert)
        {
            Admit(cancellationToken);
            var steps = Upsert.Of(upsert, await DialectAsync(cancellationToken).ConfigureAwait(false));
            var isAlone = _emptyAt == StatementCount;
            return await CountedAsync(steps.Statement, arguments, () => steps.RunAsync(Link, arguments, isAlone, cancellationToken), cancellationToken).ConfigureAwait(false);
        }

        if (write is DeleteRows delete && SelfReferences.Any(delete.Table))
        {
            var rows = new RowBuffer();
            await ReadAsync(SelfReferences.Doomed(delete), arguments, rows, default, cancellationToken).ConfigureAwait(false);
            var dialect = await DialectAsync(cancellationToken).ConfigureAwait(false);
            await SendAsync(SelfReferences.Delete(delete.Table, rows.Rows, dialect), cancellationToken).ConfigureAwait(false);
            return rows.Rows.Count;
        }

        return await base.ExecuteAsync(write, arguments, cancellationToken).ConfigureAwait(false);
    }

    public override async ValueTask<long> BulkInsertAsync(Table table, IReadOnlyList<Column> columns, IRowSource rows, CancellationToken cancellationToken)
    {
        Admit(cancellationToken);
        Count();
        var (inserts, row, total) = (new ManyRows(table, columns, await DialectAsync(cancellationToken).ConfigureAwait(false)), new Value[columns.Count], 0L);
        for (; await rows.ReadAsync(row, cancellationToken).ConfigureAwait(false); total++)
        {
            if (inserts.Add(row) is { } full)
            {
                await SendAsync([full], cancellationToken).ConfigureAwait(false);
            }
        }

        await SendAsync(inserts.Flush() is { } rest ? [rest] : [], cancellationToken).ConfigureAwait(false);
        return total;
    }

    // InnoDB cannot put a check off, only leave it out, so every foreign key of the mapped tables is checked by a query afterwards.
    public override async ValueTask DeferReferencesAsync(IReadOnlyList<ForeignKey> keys, Func<ValueTask> inserts, CancellationToken cancellationToken)
    {
        Admit(cancellationToken);
        var dialect = await DialectAsync(cancellationToken).ConfigureAwait(false);
        try
        {
            await RunAsync("SET foreign_key_checks = 0", cancellationToken).ConfigureAwait(false);
            await inserts().ConfigureAwait(false);
        }
        finally
        {
            if (!Link.IsBroken)
            {
                await RunAsync("SET foreign_key_checks = DEFAULT", CancellationToken.None).ConfigureAwait(false);
            }
        }

        foreach (var (table, query) in Orphans.Queries(store.Context.Tables, dialect))
        {
            if (await QueryAsync(query, [StoreType.Boolean], cancellationToken).ConfigureAwait(false) is [_])
            {
                throw StoreErrors.BrokenReference(table);
            }
        }
    }

    public override ValueTask<int> ExecuteAsync(NativeCommand command, CancellationToken cancellationToken) =>
        InTransaction && ImplicitCommits.AreIn(string.Join("0", command.Pieces))
            ? throw new QueryException("This SQL would make the server commit the open transaction, as changing a table does. Run it outside the transaction.")
            : base.ExecuteAsync(command, cancellationToken);

    public override async ValueTask<LiveSchema> ReadSchemaAsync(bool mappedOnly, CancellationToken cancellationToken)
    {
        var server = await QueryAsync(ServerTraits.Query, ServerTraits.QueryTypes, cancellationToken).ConfigureAwait(false);
        store.Server = ServerTraits.Of(server[0], !_options.NoBackslashEscapes);
        return await new MySqlSchemaReader(this, store.Server).ReadAsync(store.Context.Tables, cancellationToken).ConfigureAwait(false);
    }

    public override async Task ChangeSchemaAsync(Func<Task> work, CancellationToken cancellationToken)
    {
        Link.IsPinned = Link.IsPatient = true;
        try
        {
            while (await QueryAsync($"SELECT GET_LOCK({SchemaLock}, 1)", [StoreType.Boolean], cancellationToken).ConfigureAwait(false) is [[{ Boolean: false }]])
            {
                cancellationToken.ThrowIfCancellationRequested();
            }

            await work().ConfigureAwait(false);
        }
        finally
        {
            Link.IsPinned = Link.IsPatient = false;
            try
            {
                await RunAsync($"DO RELEASE_LOCK({SchemaLock})", CancellationToken.None).ConfigureAwait(false);
            }
            catch (StoreUnavailableException)
            {
                // The lock went with its connection.
            }
        }
    }

    protected override IEnumerable<DbWrite> Writes(WriteBatch batch, SqlText sql) => RowStatements.Of(batch, sql);

    protected override async ValueTask SendAsync(IReadOnlyList<DbWrite> writes, CancellationToken cancellationToken)
    {
        foreach (var packet in Packet.Split(writes, store.Server))
        {
            var observation = Observe(packet.Writes);
            Link.HasWritten = true;
            try
            {
                await Link.OpenAsync(replica: false, cancellationToken).ConfigureAwait(false);
                await packet.SendAsync(store, Link, (int)_options.DefaultCommandTimeout, cancellationToken).ConfigureAwait(false);
            }
            catch (Exception error) when (Replaces(error, packet.Current, observation, out var portable))
            {
                throw portable;
            }

            observation?.Done(packet.Writes.Count);
        }
    }

    // InnoDB's own default locks the gaps between rows and hides what others commit, so that plain races would end in deadlocks.
    protected override ValueTask StartAsync(IsolationLevel isolation, CancellationToken cancellationToken)
    {
        _emptyAt = StatementCount;
        return base.StartAsync(isolation == IsolationLevel.Unspecified ? IsolationLevel.ReadCommitted : isolation, cancellationToken);
    }

    protected override ValueTask SavepointAsync(string sql)
    {
        _emptyAt = null;
        return base.SavepointAsync(sql);
    }

    protected override async ValueTask CommitTransactionAsync(CancellationToken cancellationToken)
    {
        try
        {
            await base.CommitTransactionAsync(cancellationToken).ConfigureAwait(false);
        }
        catch (StoreUnavailableException error) when (MySqlErrors.WasInterrupted(error.InnerException))
        {
            throw SqlErrors.CommitUnknown(error.InnerException);
        }
    }

    private async ValueTask<int> CountedAsync(SqlText sql, Value[] arguments, Func<Task<int>> write, CancellationToken cancellationToken)
    {
        var observation = Observe(sql, arguments);
        Link.HasWritten = true;
        var rows = await UseAsync(sql.Table, observation, replica: false, write, cancellationToken).ConfigureAwait(false);
        observation?.Done(rows);
        return rows;
    }
}
