namespace Portolan.Testing;

/// <summary>A PostgreSQL primary that acknowledges a commit only once its standby has it on disk.</summary>
public sealed class PostgreSqlCluster : IAsyncDisposable
{
    private PostgreSqlCluster(PostgreSqlServer primary, PostgreSqlServer standby) => (Primary, Standby) = (primary, standby);

    public PostgreSqlServer Primary { get; }

    public PostgreSqlServer Standby { get; }

    public static async Task<PostgreSqlCluster> StartAsync()
    {
        var primary = await PostgreSqlServer.StartAsync();
        var cluster = new PostgreSqlCluster(primary, await primary.StartStandbyAsync());
        var admin = primary.Database("postgres");
        await admin.ExecuteAsync("ALTER SYSTEM SET synchronous_standby_names = '*'");
        await admin.ExecuteAsync("SELECT pg_reload_conf()");
        await TestRun.UntilAsync(
            () => admin.ScalarAsync<bool>("SELECT EXISTS (SELECT FROM pg_stat_replication WHERE sync_state = 'sync')"), "the standby is synchronous");
        return cluster;
    }

    /// <summary>A connection string that names both hosts.</summary>
    public string ConnectionString(string database) => $"Host={Primary.Address},{Standby.Address};Username={PostgreSqlServer.User};Database={database}";

    /// <summary>Waits until reads on the standby show all that the primary has committed.</summary>
    public async Task CatchUpAsync()
    {
        var position = await Primary.Database("postgres").ScalarAsync<string>("SELECT pg_current_wal_flush_lsn()::text");
        await TestRun.UntilAsync(
            () => Standby.Database("postgres").ScalarAsync<bool>($"SELECT pg_last_wal_replay_lsn() >= '{position}'"), "the standby has caught up");
    }

    /// <summary>Kills the primary and promotes the standby.</summary>
    public async Task FailOverAsync()
    {
        await Primary.KillAsync();
        await Standby.Database("postgres").ExecuteAsync("SELECT pg_promote(true, 170)");
    }

    public async ValueTask DisposeAsync()
    {
        await Standby.DisposeAsync();
        await Primary.DisposeAsync();
    }
}
