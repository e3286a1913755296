using Portolan.Bank;

namespace Portolan.Servers.Tests.Faults;

/// <summary>With PORTOLAN_LONG_RUN=1, each trial has over 10,000 transfers and 100 faults.</summary>
public sealed class BankTests(ITestOutputHelper output)
{
    private const int PoolSize = Trial.Tellers + 4;

    private readonly Journal _journal = new();

    private static int Transfers => TestRun.IsLong ? 10_000 : 200;

    [Theory, EveryStore]
    public async Task Thirty_two_writers_lose_no_update(string store)
    {
        await using var test = await TestStore.CreateAsync(store, b => b.MapBank());
        await Books.OpenAsync(test.Store);

        output.WriteLine($"{store}: {await Trial.RunAsync(test.Store, _journal, [], rounds: 0, TestRun.IsLong ? 2000 : 100)}");

        Assert.Empty(_journal.Tokens(Outcome.InDoubt));
    }

    [Theory, EveryServer]
    public async Task A_server_loses_and_repeats_nothing_under_faults(string store)
    {
        await using var server = await DatabaseServer.StartForAsync(store);
        await using var proxy = new FaultProxy(server);
        var database = await server.CreateDatabaseAsync();
        await using (var bank = TestStore.Builder(store, ServerOptions.WithPool(store, server.ConnectionString(database.Name, proxy.Port), PoolSize)).MapBank().Build())
        {
            await Books.OpenAsync(bank);
            await RunAsync(store, bank,
            [
                BankFaults.Cut(proxy, CutPoint.Before), BankFaults.Cut(proxy, CutPoint.During), BankFaults.Cut(proxy, CutPoint.After),
                BankFaults.CutAll(proxy), BankFaults.KilledServer(server), BankFaults.Deadlock(bank, _journal),
                BankFaults.KilledClient(store, database.ConnectionString, _journal), BankFaults.ExhaustedPool(store, database.ConnectionString, _journal),
            ]);

            await TakeEveryConnectionAsync(bank, PoolSize);
        }

        await TestRun.UntilAsync(async () => await server.CountConnectionsAsync(database.Name) == 0, "the server has no connection left");
    }

    [Theory, OnStores(Stores.Sqlite)]
    public async Task SQLite_loses_and_repeats_nothing_under_faults(string store)
    {
        await using var test = await TestStore.CreateAsync(store, b => b.MapBank());
        await Books.OpenAsync(test.Store);

        await RunAsync(store, test.Store, [BankFaults.KilledClient(store, test.Database.ConnectionString, _journal), BankFaults.FullDisk(test.Store, test.Database, _journal)]);

        await test.Store.DisposeAsync();
        Assert.Equal("ok", await test.Database.ScalarAsync<string>("PRAGMA integrity_check"));

        // The last connection to close removes the write-ahead log.
        Assert.Equal([test.Database.Name], Directory.GetFiles(Path.GetDirectoryName(test.Database.Name)!));
    }

    [Theory, OnStores(Stores.PostgreSql)]
    public async Task Promoting_a_synchronous_standby_loses_no_acknowledged_transfer(string store)
    {
        await using var cluster = await PostgreSqlCluster.StartAsync();
        var database = await cluster.Primary.CreateDatabaseAsync();
        await using (var bank = TestStore.Builder(store, ServerOptions.WithPool(store, cluster.ConnectionString(database.Name), PoolSize)).MapBank().Build())
        {
            await Books.OpenAsync(bank);

            output.WriteLine($"{store}: {await Trial.RunAsync(bank, _journal, [new("standby promoted", _ => cluster.FailOverAsync())], rounds: 1, Transfers)}");

            await TakeEveryConnectionAsync(bank, PoolSize);
        }

        await TestRun.UntilAsync(async () => await cluster.Standby.CountConnectionsAsync(database.Name) == 0, "the new primary has no connection left");
    }

    [Theory, OnStores(Stores.PostgreSql)]
    public async Task The_bank_works_behind_PgBouncer_and_survives_its_restart(string store)
    {
        var server = await PostgreSqlServer.SharedAsync();
        await using var database = await server.CreateDatabaseAsync();
        await using var bouncer = await PgBouncerServer.StartAsync(server);
        await using var bank = TestStore.Builder(store, bouncer.ConnectionString(database.Name)).MapBank().Build();
        await Books.OpenAsync(bank);

        output.WriteLine($"{store}: {await Trial.RunAsync(bank, _journal, [new("PgBouncer killed", _ => bouncer.RestartAsync())], TestRun.IsLong ? 10 : 1, Transfers)}");
    }

    // Were one connection still out of the pool, the last of these would wait for it in vain.
    private static async Task TakeEveryConnectionAsync(DataStore store, int left)
    {
        await store.RunAsync(async session =>
        {
            await session.GetAsync<Account>(1);
            await (left > 1 ? TakeEveryConnectionAsync(store, left - 1) : Task.CompletedTask);
        });
    }

    private async Task RunAsync(string name, DataStore store, Fault[] faults) =>
        output.WriteLine($"{name}: {await Trial.RunAsync(store, _journal, faults, TestRun.IsLong ? (100 / faults.Length) + 1 : 1, Transfers)}");
}
