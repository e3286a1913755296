using MySqlConnector;

namespace Portolan.MySql;

/// <summary>
/// Servers that can stand in for each other. Writers stay with one for as long as it works, since writing on several nodes of a
/// cluster turns waits into conflicts. Readers take turns.
/// </summary>
internal sealed class HostGroup : IAsyncDisposable
{
    // A Galera node refuses DO while it is cut off or joining. Waiting for the cluster's writes lets a node that takes over show them all.
    private const string Probe = "DO 1; SELECT @@read_only";
    private const string CatchUp = "/*M! SET SESSION wsrep_sync_wait = @@wsrep_sync_wait | 1 */";

    private readonly MySqlDataSource[] _sources;
    private readonly bool _owned;
    private readonly bool _writes;
    private volatile bool _mayBeGalera = true;
    private int _current;

    private HostGroup(MySqlDataSource[] sources, bool owned, bool writes) => (_sources, _owned, _writes) = (sources, owned, writes);

    public MySqlConnectionStringBuilder Options => new(_sources[0].ConnectionString);

    public static HostGroup Own(string[] hosts, bool writes) => new(Array.ConvertAll(hosts, host => new MySqlDataSource(host)), owned: true, writes);

    public static HostGroup Lent(MySqlDataSource source) => new([source], owned: false, writes: false);

    public ValueTask<MySqlConnection> OpenAsync(CancellationToken cancellationToken) =>
        _sources is [var only] ? only.OpenConnectionAsync(cancellationToken) : OpenAnyAsync(cancellationToken);

    public async ValueTask DisposeAsync()
    {
        foreach (var source in _owned ? _sources : [])
        {
            await source.DisposeAsync().ConfigureAwait(false);
        }
    }

    private async ValueTask<MySqlConnection> OpenAnyAsync(CancellationToken cancellationToken)
    {
        var first = _writes ? Volatile.Read(ref _current) : Interlocked.Increment(ref _current);
        Exception? failure = null;
        for (var step = 0; step < _sources.Length; step++)
        {
            var host = (int)((uint)(first + step) % _sources.Length);
            var (connection, usable) = (_sources[host].CreateConnection(), false);
            try
            {
                await connection.OpenAsync(cancellationToken).ConfigureAwait(false);
                usable = await CanWorkAsync(connection, cancellationToken).ConfigureAwait(false);
                if (usable)
                {
                    Interlocked.CompareExchange(ref _current, _writes ? host : first, first);
                    return connection;
                }
            }
            catch (Exception error) when (MySqlErrors.IsOutOfReach(error))
            {
                failure = error;
            }
            finally
            {
                if (!usable)
                {
                    await connection.DisposeAsync().ConfigureAwait(false);
                }
            }
        }

        var message = $"None of the {_sources.Length} hosts can be reached{(_writes ? " and takes writes" : "")}. Check the servers, and try again.";
        throw new StoreUnavailableException(message, failure) { IsTransient = true };
    }

    private async Task<bool> CanWorkAsync(MySqlConnection connection, CancellationToken cancellationToken)
    {
        var catchesUp = _writes && _mayBeGalera && ServerTraits.NamesMariaDb(connection.ServerVersion);
        try
        {
            using var command = connection.CreateCommand();
            command.CommandText = catchesUp ? $"{CatchUp}; {Probe}" : Probe;
            return await command.ExecuteScalarAsync(cancellationToken).ConfigureAwait(false) is 0L or 0 or "OFF" || !_writes;
        }
        catch (MySqlException error) when (catchesUp && error.ErrorCode == MySqlErrorCode.UnknownSystemVariable)
        {
            _mayBeGalera = false;
            return await CanWorkAsync(connection, cancellationToken).ConfigureAwait(false);
        }
    }
}
