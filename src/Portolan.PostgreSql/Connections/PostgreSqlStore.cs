using System.Data.Common;
using Npgsql;
using Portolan.Diagnostics;

namespace Portolan.PostgreSql;

internal sealed class PostgreSqlStore(StoreContext context, Pool primary, Pool? replicas)
    : DbStore(context, new StoreDiagnostics(context, "postgresql", primary.Settings.Database, primary.Settings.Host, primary.Settings.Port))
{
    // Past this many items, searching an array for each row costs more than hashing it once.
    private const int LongList = 256;

    public override SqlStoreConnection Connect() => new PostgreSqlConnection(this);

    public override SqlStoreConnection Join(DbConnection connection, DbTransaction? transaction) => connection is NpgsqlConnection
        ? new PostgreSqlConnection(this, connection, transaction)
        : throw new ArgumentException($"A PostgreSQL store cannot work on a {connection.GetType().Name}. Pass an NpgsqlConnection.", nameof(connection));

    public override Dialect CreateDialect(LiveSchema live) => new PostgreSqlDialect(live);

    public override ValueTask<DbConnection> OpenAsync(bool replica, CancellationToken cancellationToken) =>
        replica && replicas is not null ? OpenReplicaAsync(replicas, cancellationToken) : primary.OpenAsync(replica, cancellationToken);

    public override ValueTask CloseAsync(DbConnection connection, bool ranNative) => ranNative ? primary.ResetAndCloseAsync(connection) : connection.DisposeAsync();

    public override SqlText Refit(Statement statement, SqlText sql, Value[] arguments)
    {
        foreach (var slot in sql.Parameters)
        {
            if (slot.IsList && arguments[slot.Argument].List.Length > LongList)
            {
                return (SqlText)(sql.Prepared ??= Translate(statement, new PostgreSqlDialect(sql.Dialect.Live) { JoinsLists = true }));
            }
        }

        return sql;
    }

    public override DbParameter CreateParameter(int number, in SqlSlot slot, in Value value, Dialect dialect) =>
        Parameters.Create(slot, value, slot.Target is { } column ? ((PostgreSqlDialect)dialect).Form(column) : null);

    // A kept command holds on to its arguments, so they must be small.
    public override bool Keeps(SqlText sql, ReadOnlySpan<Value> arguments)
    {
        foreach (var argument in arguments)
        {
            if (argument.Reference is not (null or string { Length: <= 256 }))
            {
                return false;
            }
        }

        return true;
    }

    public override void Rebind(DbCommand command, SqlText sql, ReadOnlySpan<Value> arguments)
    {
        var parameters = ((NpgsqlCommand)command).Parameters;
        for (var i = 0; i < sql.Parameters.Length; i++)
        {
            if (!Parameters.TrySet(parameters[i], arguments[sql.Parameters[i].Argument]))
            {
                parameters[i] = Parameters.Create(sql.Parameters[i], arguments[sql.Parameters[i].Argument], target: null);
            }
        }
    }

    public override void ReadRow(DbDataReader reader, SqlOutput[] outputs, Span<Value> row) => ValueReader.Read((NpgsqlDataReader)reader, 0, outputs, row);

    public override Value ReadValue(DbDataReader reader, int ordinal, in SqlOutput output)
    {
        var value = Value.Null;
        ValueReader.Read((NpgsqlDataReader)reader, ordinal, new(in output), new(ref value));
        return value;
    }

    public override DbFailure? Explain(Exception error, Table? table)
    {
        var failure = PostgreSqlErrors.Explain(error, new Culprits(Context.Tables, Dialect?.Live ?? LiveSchema.Empty, table));
        if (IsStale(error) || error is PostgresException { SqlState: PostgresErrorCodes.ReadOnlySqlTransaction })
        {
            // The pool's other connections would fail in the same way.
            ClearPools();
        }

        // The limits that refused a value are those of the schema as it was last read.
        if (IsStale(error) || error is InvalidEntityException or PostgresException { SqlState: PostgresErrorCodes.InvalidTextRepresentation })
        {
            Dialect = null;
        }

        return failure;
    }

    public override bool IsStale(Exception error) => error is PostgresException server && PostgreSqlErrors.IsStalePlan(server);

    /// <summary>Closes the pooled connections, whose prepared statements would fail once if a column's type has changed.</summary>
    public void ClearPools()
    {
        primary.Clear();
        replicas?.Clear();
    }

    public override async ValueTask DisposeAsync()
    {
        await primary.DisposeAsync().ConfigureAwait(false);
        if (replicas is not null)
        {
            await replicas.DisposeAsync().ConfigureAwait(false);
        }
    }

    private async ValueTask<DbConnection> OpenReplicaAsync(Pool pool, CancellationToken cancellationToken)
    {
        try
        {
            return await pool.OpenAsync(replica: true, cancellationToken).ConfigureAwait(false);
        }
        catch (StoreUnavailableException error) when (error.IsTransient)
        {
            return await primary.OpenAsync(replica: false, cancellationToken).ConfigureAwait(false);
        }
    }
}
