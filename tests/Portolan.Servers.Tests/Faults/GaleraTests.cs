using MySqlConnector;
using Portolan.Bank;

namespace Portolan.Servers.Tests.Faults;

/// <summary>A cluster takes long to start, so one test walks it through every case.</summary>
public sealed class GaleraTests(ITestOutputHelper output)
{
    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Theory, OnStores(Stores.MySql)]
    public async Task A_cluster_keeps_keys_with_their_rows_and_loses_nothing_with_a_node(string store)
    {
        await using var cluster = await GaleraCluster.StartAsync();
        var database = await cluster.CreateDatabaseAsync();
        var addresses = cluster.Nodes.Select(n => n.Address).ToList();
        string Reach(IEnumerable<string> hosts) => new MySqlConnectionStringBuilder(database.ConnectionString) { Server = string.Join(',', hosts) }.ConnectionString;
        var (writers, readers) = (Reach(addresses), Reach(addresses.Skip(1)));

        // doc: mysql-cluster
        // writers: "Server=db1,db2,db3:3307;Database=bank;User ID=bank"
        // readers: "Server=db2,db3:3307;Database=bank;User ID=bank"
        await using var bank = new DataStoreBuilder().UseMySql(writers, replicas: readers).MapBank().Build();
        // end
        await Books.OpenAsync(bank);

        await KeysThatStepByThreeReachTheirOwnObjectsAsync(bank, database);
        await ANodeThatRefusesWorkIsPassedOverAsync(bank, cluster);

        var journal = new Journal();
        Fault killed = new("node killed", async _ =>
        {
            var port = await PortAsync(bank);
            var node = cluster.Nodes.Single(n => n.Port == port);
            await node.KillAsync();
            var goal = journal.Acknowledged + 2 * Trial.Tellers;
            await TestRun.UntilAsync(() => Task.FromResult(journal.Acknowledged > goal), "another node has taken over");
            await (TestRun.IsLong ? node.RestartAsync() : Task.CompletedTask);
        });
        output.WriteLine($"{store}, Galera: {await Trial.RunAsync(bank, journal, [killed], TestRun.IsLong ? 6 : 1, TestRun.IsLong ? 10_000 : 200)}");

        await bank.DisposeAsync();
        foreach (var node in cluster.Nodes.Where(n => n.IsRunning))
        {
            await TestRun.UntilAsync(async () => await node.CountConnectionsAsync(database.Name) == 0, "the node has no connection left");
        }
    }

    private static async Task<int> PortAsync(DataStore bank)
    {
        await using var session = bank.OpenSession();
        return await session.Sql<int>($"SELECT @@port").SingleAsync(Token);
    }

    private static async Task KeysThatStepByThreeReachTheirOwnObjectsAsync(DataStore bank, TestDatabase database)
    {
        await using var session = bank.OpenSession();
        await using var undone = await session.BeginTransactionAsync(Token);
        var transfers = Enumerable.Range(0, 50).Select(_ => new Transfer(Guid.NewGuid(), 1, 2, 0m)).ToList();
        transfers.ForEach(session.Add);
        await session.SaveAsync(Token);

        Assert.Equal(3, await database.ScalarAsync<int>("SELECT @@auto_increment_increment"));
        Assert.Equal(transfers.Select(t => new { t.Id, t.Token }), await session.Query<Transfer>().OrderBy(t => t.Id).Select(t => new { t.Id, t.Token }).ToListAsync(Token));
    }

    private static async Task ANodeThatRefusesWorkIsPassedOverAsync(DataStore bank, GaleraCluster cluster)
    {
        Assert.Equal(cluster.Nodes[0].Port, await PortAsync(bank));
        await using var admin = await cluster.Nodes[0].Database("mysql").OpenAsync();
        await using var command = admin.CreateCommand();
        command.CommandText = "SET GLOBAL wsrep_reject_queries = ALL";
        await command.ExecuteNonQueryAsync(Token);

        Assert.Equal(cluster.Nodes[1].Port, await PortAsync(bank));

        command.CommandText = "SET GLOBAL wsrep_reject_queries = NONE";
        await command.ExecuteNonQueryAsync(Token);
        Assert.Equal(cluster.Nodes[1].Port, await PortAsync(bank));
    }
}
