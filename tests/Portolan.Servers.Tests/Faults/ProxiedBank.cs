using Portolan.Bank;

namespace Portolan.Servers.Tests.Faults;

/// <summary>A bank on a shared server, reached through a proxy of its own.</summary>
internal sealed class ProxiedBank(TestStore direct, FaultProxy proxy, DataStore store) : IAsyncDisposable
{
    public FaultProxy Proxy { get; } = proxy;

    public DataStore Store { get; } = store;

    public static async Task<ProxiedBank> OpenAsync(string store)
    {
        var direct = await TestStore.CreateAsync(store, b => b.MapBank());
        await Books.OpenAsync(direct.Store);
        var server = await DatabaseServer.SharedAsync(store);
        var proxy = new FaultProxy(server);
        var bank = new ProxiedBank(direct, proxy, TestStore.Builder(store, server.ConnectionString(direct.Database.Name, proxy.Port)).MapBank().Build());

        // The schema is read now, so that a planned cut meets the test's own statements.
        await using var session = bank.Store.OpenSession();
        await session.GetAsync<Account>(1);
        return bank;
    }

    public async Task<int> CountTransfersAsync()
    {
        await using var session = direct.Store.OpenSession();
        return (int)await session.Query<Transfer>().CountAsync();
    }

    public async ValueTask DisposeAsync()
    {
        await Store.DisposeAsync();
        await Proxy.DisposeAsync();
        await direct.DisposeAsync();
    }
}
