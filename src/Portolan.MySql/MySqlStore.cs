using System.Data.Common;
using System.Globalization;
using MySqlConnector;
using Portolan.Diagnostics;

namespace Portolan.MySql;

/// <summary>A MariaDB or MySQL database.</summary>
internal sealed class MySqlStore(StoreContext context, HostGroup primary, HostGroup? replicas) : DbStore(context, Observe(context, primary.Options))
{
    /// <summary>The server as it was when the schema was last read.</summary>
    public ServerTraits Server { get; set; } = ServerTraits.Assumed;

    public MySqlConnectionStringBuilder Options { get; } = primary.Options;

    public override SqlStoreConnection Connect() => new MySqlStoreConnection(this);

    public override SqlStoreConnection Join(DbConnection connection, DbTransaction? transaction)
    {
        if (connection is not MySqlConnection)
        {
            throw new ArgumentException($"This store needs a MySqlConnector.MySqlConnection, and was given a {connection.GetType().FullName}.", nameof(connection));
        }

        HostList.CheckLent(connection.ConnectionString, nameof(connection));
        return new MySqlStoreConnection(this, connection, transaction);
    }

    // The name of the ordinal collation differs between MariaDB and MySQL.
    public override async Task<Dialect> DraftingDialectAsync(CancellationToken cancellationToken)
    {
        await ReadSchemaAsync(cancellationToken).ConfigureAwait(false);
        return CreateDialect(LiveSchema.Empty);
    }

    public override Dialect CreateDialect(LiveSchema live) => new MySqlDialect(live, Server, Context.Tables);

    public override SqlText Translate(Statement statement, Dialect dialect) =>
        (statement is SetWrite write ? StagedWrites.Translate(write, dialect) : null) ?? base.Translate(statement, dialect);

    public override async ValueTask<DbConnection> OpenAsync(bool replica, CancellationToken cancellationToken)
    {
        if (replica && replicas is not null)
        {
            try
            {
                return await replicas.OpenAsync(cancellationToken).ConfigureAwait(false);
            }
            catch (Exception error) when (error is StoreUnavailableException { IsTransient: true } || MySqlErrors.IsOutOfReach(error))
            {
                // The primary answers while no replica can be reached.
            }
        }

        return await primary.OpenAsync(cancellationToken).ConfigureAwait(false);
    }

    public override void Prepare(DbCommand command, SqlText sql, ReadOnlySpan<Value> arguments) =>
        command.CommandText = CommandText.Of(sql).Bind(command.Parameters, arguments);

    public override DbParameter CreateParameter(int number, in SqlSlot slot, in Value value, Dialect dialect) =>
        new MySqlParameter(Parameters.Name(number), Parameters.Of(slot, value, (MySqlDialect)dialect));

    public override Value ReadValue(DbDataReader reader, int ordinal, in SqlOutput output) => Results.Read(reader, ordinal, output);

    public override DbFailure? Explain(Exception error, Table? table)
    {
        if (error is InvalidEntityException)
        {
            // The column that seemed too narrow may have been widened since the schema was read.
            Dialect = null;
        }

        return MySqlErrors.Explain(error, table, this);
    }

    public override async ValueTask DisposeAsync()
    {
        await primary.DisposeAsync().ConfigureAwait(false);
        if (replicas is not null)
        {
            await replicas.DisposeAsync().ConfigureAwait(false);
        }
    }

    // Which of the two servers it is shows only after connecting, and the protocol is MySQL's either way.
    private static StoreDiagnostics Observe(StoreContext context, MySqlConnectionStringBuilder options) =>
        new(context, "mysql", options.Database, options.Server, (int)options.Port)
        {
            StatusCode = error => (error as MySqlException)?.Number.ToString(CultureInfo.InvariantCulture),
        };
}
