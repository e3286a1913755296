using System.Data;
using System.Data.Common;
using System.Net.Sockets;
using Npgsql;

namespace Portolan.PostgreSql;

/// <summary>The connections of one connection string or data source, which may name several hosts.</summary>
internal sealed class Pool : IAsyncDisposable
{
    private const int PreparedStatements = 256;

    // What Npgsql's own reset does, which keeps prepared statements.
    private const string Reset = "SET SESSION AUTHORIZATION DEFAULT; RESET ALL; CLOSE ALL; UNLISTEN *; SELECT pg_advisory_unlock_all(); DISCARD TEMP";

    private readonly NpgsqlDataSource? _owned;
    private readonly Lazy<NpgsqlDataSource>? _unprepared;
    private readonly bool _skipsReset;
    private volatile NpgsqlDataSource _source;
    private volatile bool _mustProbe;

    public Pool(NpgsqlDataSource source) => (_source, Settings) = (source, new(source.ConnectionString));

    /// <summary>Makes a pool that is tuned for speed wherever the connection string leaves the choice open.</summary>
    public Pool(NpgsqlConnectionStringBuilder settings)
    {
        Settings = new(settings.ConnectionString);
        _skipsReset = Settings.Pooling && !Settings.ShouldSerialize("No Reset On Close");
        Settings.NoResetOnClose |= _skipsReset;
        _mustProbe = Settings.Pooling && !Settings.Multiplexing && !Settings.ShouldSerialize("Max Auto Prepare");
        _source = _owned = Build(_mustProbe ? PreparedStatements : Settings.MaxAutoPrepare);
        _unprepared = new(() => Build(maxAutoPrepare: 0));
    }

    public NpgsqlConnectionStringBuilder Settings { get; }

    /// <summary>Opens a connection to the primary, or to a standby if one is wanted and is up.</summary>
    public async ValueTask<DbConnection> OpenAsync(bool replica, CancellationToken cancellationToken)
    {
        try
        {
            var source = _source;
            var connection = source is NpgsqlMultiHostDataSource hosts
                ? await OpenAmongAsync(hosts, replica ? TargetSessionAttributes.PreferStandby : TargetSessionAttributes.Primary, cancellationToken).ConfigureAwait(false)
                : await source.OpenConnectionAsync(cancellationToken).ConfigureAwait(false);
            if (_mustProbe)
            {
                await ProbeAsync(connection, cancellationToken).ConfigureAwait(false);
            }

            if (source == _source)
            {
                return connection;
            }

            await connection.DisposeAsync().ConfigureAwait(false);
            source.Clear();
        }
        catch (Exception error) when (error is NpgsqlException or SocketException or TimeoutException or IOException)
        {
            throw PostgreSqlErrors.CannotConnect(error, Settings);
        }

        return await OpenAsync(replica, cancellationToken).ConfigureAwait(false);
    }

    /// <summary>Gives back a connection that ran the user's own SQL. Portolan's statements leave nothing on one, so only these need a reset.</summary>
    public async ValueTask ResetAndCloseAsync(DbConnection connection)
    {
        await using (connection.ConfigureAwait(false))
        {
            if (!_skipsReset || _source != _owned || connection.State != ConnectionState.Open)
            {
                return;
            }

            try
            {
                using var command = connection.CreateCommand();
                command.CommandText = Reset;
                await command.ExecuteNonQueryAsync().ConfigureAwait(false);
            }
            catch (NpgsqlException)
            {
                Clear();
            }
        }
    }

    /// <summary>Closes every connection, each once it is idle, and forgets which host is the primary.</summary>
    public void Clear()
    {
        _source.Clear();
        (_source as NpgsqlMultiHostDataSource)?.ClearDatabaseStates();
    }

    public async ValueTask DisposeAsync()
    {
        foreach (var source in new[] { _owned, _unprepared is { IsValueCreated: true } ? _unprepared.Value : null }.OfType<NpgsqlDataSource>())
        {
            // Disposing a data source of several hosts leaves the pools of its hosts open.
            source.Clear();
            await source.DisposeAsync().ConfigureAwait(false);
        }
    }

    // Npgsql remembers each host's role for ten seconds, through which a standby that has been promoted would be passed over.
    private static async ValueTask<NpgsqlConnection> OpenAmongAsync(NpgsqlMultiHostDataSource hosts, TargetSessionAttributes role, CancellationToken cancellationToken)
    {
        try
        {
            return await hosts.OpenConnectionAsync(role, cancellationToken).ConfigureAwait(false);
        }
        catch (NpgsqlException error) when (!PostgreSqlErrors.IsExhaustedPool(error))
        {
            hosts.ClearDatabaseStates();
            return await hosts.OpenConnectionAsync(role, cancellationToken).ConfigureAwait(false);
        }
    }

    // A pooler such as PgBouncer makes up the process id that it tells its clients. Behind one, the next transaction may get
    // another server connection, which lacks what this one has prepared.
    private async Task ProbeAsync(NpgsqlConnection connection, CancellationToken cancellationToken)
    {
        try
        {
            using var command = new NpgsqlCommand(FormattableString.Invariant($"SELECT pg_backend_pid() = {connection.ProcessID}"), connection);
            if (await command.ExecuteScalarAsync(cancellationToken).ConfigureAwait(false) is false)
            {
                _source = _unprepared!.Value;
            }

            _mustProbe = false;
        }
        catch
        {
            await connection.DisposeAsync().ConfigureAwait(false);
            throw;
        }
    }

    private NpgsqlDataSource Build(int maxAutoPrepare)
    {
        // Only built-in types cross the wire, so the database's own need not be loaded.
        var builder = new NpgsqlSlimDataSourceBuilder(Settings.ConnectionString)
            .EnableArrays().EnableTransportSecurity().EnableIntegratedSecurity().ConfigureTypeLoading(types => types.EnableTypeLoading(false));
        builder.ConnectionStringBuilder.MaxAutoPrepare = maxAutoPrepare;
        if (!Settings.ShouldSerialize("Auto Prepare Min Usages"))
        {
            builder.ConnectionStringBuilder.AutoPrepareMinUsages = 2;
        }

        return builder.Build();
    }
}
