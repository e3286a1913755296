namespace Portolan.Servers.Tests.PostgreSql;

/// <summary>A primary and its standby, whose replay is paused so that a read shows which of them answered.</summary>
public sealed class ReplicaTests
{
    [Fact]
    public async Task Reads_go_to_a_replica_only_when_asked_and_while_one_is_up()
    {
        await using var cluster = await PostgreSqlCluster.StartAsync();
        var database = await cluster.Primary.CreateDatabaseAsync();
        await using var listed = new DataStoreBuilder().UsePostgreSql($"Host={cluster.Standby.Address},{cluster.Primary.Address};Username={PostgreSqlServer.User};Database={database.Name}").MapNotes().Build();
        await using var apart = new DataStoreBuilder().UsePostgreSql(database.ConnectionString, replicas: cluster.Standby.ConnectionString(database.Name)).MapNotes().Build();
        await apart.Schema.CreateAsync();
        await apart.AddAsync("replayed");
        await cluster.CatchUpAsync();
        await cluster.Standby.Database("postgres").ExecuteAsync("SELECT pg_wal_replay_pause()");
        await TestRun.UntilAsync(() => cluster.Standby.Database("postgres").ScalarAsync<bool>("SELECT pg_get_wal_replay_pause_state() = 'paused'"), "replay has paused");
        await listed.AddAsync("not replayed");

        await AssertRoutingAsync(listed);
        await AssertRoutingAsync(apart);

        await cluster.Standby.KillAsync();
        await AssertUnconfirmedCommitAsync(database);
        foreach (var store in new[] { listed, apart })
        {
            // A connection from before the kill may still lie in the pool.
            await using var session = store.OpenSession();
            await Record.ExceptionAsync(() => session.Query<Note>().FromReplica().CountAsync());
            Assert.Equal(3, await session.Query<Note>().FromReplica().CountAsync());
        }
    }

    private static async Task AssertRoutingAsync(DataStore store)
    {
        await using var session = store.OpenSession();

        // doc: replica-reads
        var perhapsStale = await session.Query<Note>().FromReplica().ToListAsync();
        await using var reports = store.OpenSession(new DataSessionOptions { ReadFromReplica = true });
        // end

        Assert.Single(perhapsStale);
        Assert.Equal(1, await reports.Query<Note>().CountAsync());
        Assert.Single(await reports.Query<Note>().StreamAsync().ToListAsync());
        Assert.Equal(2, await session.Query<Note>().ReadOnly().CountAsync());
        await using (await reports.BeginTransactionAsync())
        {
            Assert.Equal(2, await reports.Query<Note>().CountAsync());
        }

        (await reports.GetAsync<Note>(1)).Rank = Random.Shared.Next();
        await reports.SaveAsync();
        Assert.Equal(2, await reports.Query<Note>().FromReplica().CountAsync());
    }

    // With its only synchronous standby gone, the primary commits and then waits until the driver gives up.
    private static async Task AssertUnconfirmedCommitAsync(TestDatabase database)
    {
        await using var hasty = new DataStoreBuilder().UsePostgreSql($"{database.ConnectionString};Command Timeout=1").MapNotes().Build();
        await Assert.ThrowsAsync<CommitUnknownException>(() => hasty.AddAsync("on the primary alone"));
    }
}
