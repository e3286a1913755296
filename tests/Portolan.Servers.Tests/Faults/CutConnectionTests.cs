using Portolan.Bank;

namespace Portolan.Servers.Tests.Faults;

/// <summary>What the caller sees when one connection is cut at a known point.</summary>
public sealed class CutConnectionTests
{
    [Theory, EveryServer(CutPoint.Before, 0), EveryServer(CutPoint.After, 1)]
    public async Task A_commit_whose_answer_is_lost_is_not_run_again(string store, CutPoint point, int stored)
    {
        await using var bank = await ProxiedBank.OpenAsync(store);
        var runs = 0;

        var cut = bank.Proxy.CutAsync(point);
        await Assert.ThrowsAsync<CommitUnknownException>(() => bank.Store.RunAsync(session =>
        {
            runs++;
            return Teller.MoveAsync(session, Guid.NewGuid(), 1, 2, 5m);
        }));
        await cut;

        Assert.Equal(1, runs);
        Assert.Equal(stored, await bank.CountTransfersAsync());
    }

    [Theory, EveryServer(CutPoint.Before), EveryServer(CutPoint.After)]
    public async Task Work_that_loses_its_connection_before_the_commit_runs_again(string store, CutPoint point)
    {
        await using var bank = await ProxiedBank.OpenAsync(store);
        var runs = 0;

        _ = bank.Proxy.CutAsync(point, "UPDATE");
        await bank.Store.RunAsync(session =>
        {
            runs++;
            return Teller.MoveAsync(session, Guid.NewGuid(), 1, 2, 5m);
        });

        Assert.Equal(2, runs);
        Assert.Equal(1, await bank.CountTransfersAsync());
    }

    [Theory, EveryServer]
    public async Task A_save_that_loses_its_connection_can_be_made_again(string store)
    {
        await using var bank = await ProxiedBank.OpenAsync(store);
        await using var session = bank.Store.OpenSession();
        var transfer = new Transfer(Guid.NewGuid(), 1, 2, 0m);
        session.Add(transfer);

        _ = bank.Proxy.CutAsync(CutPoint.After, "INSERT");
        var error = await Assert.ThrowsAsync<StoreUnavailableException>(() => session.SaveAsync());

        Assert.True(error.IsTransient);
        Assert.Equal(0, transfer.Id);
        await session.SaveAsync();
        Assert.Equal(1, await bank.CountTransfersAsync());
    }

    [Theory, EveryServer]
    public async Task A_transaction_that_lost_its_connection_does_not_go_on_over_a_new_one(string store)
    {
        await using var bank = await ProxiedBank.OpenAsync(store);
        await using var session = bank.Store.OpenSession();
        await using (var transaction = await session.BeginTransactionAsync())
        {
            session.Add(new Transfer(Guid.NewGuid(), 1, 2, 0m));
            await session.SaveAsync();

            bank.Proxy.CutAll();

            await Assert.ThrowsAsync<StoreUnavailableException>(() => session.Query<Account>().CountAsync());
            session.Add(new Transfer(Guid.NewGuid(), 2, 1, 0m));
            await Assert.ThrowsAsync<StoreUnavailableException>(() => session.SaveAsync());
            await Assert.ThrowsAsync<StoreUnavailableException>(() => transaction.CommitAsync());
        }

        Assert.Equal(0, await session.Query<Transfer>().CountAsync());
    }

    [Theory, EveryServer]
    public async Task A_stream_that_is_cut_throws_and_does_not_just_end(string store)
    {
        await using var bank = await ProxiedBank.OpenAsync(store);
        await using var session = bank.Store.OpenSession();
        await session.BulkInsertAsync(Enumerable.Range(0, 5000).Select(_ => new Transfer(Guid.NewGuid(), 1, 2, 0m)));
        bank.Proxy.LongestAnswer = 100_000;
        var seen = 0;

        await Assert.ThrowsAsync<StoreUnavailableException>(async () =>
        {
            await foreach (var _ in session.Query<Transfer>().StreamAsync())
            {
                seen++;
            }
        });

        Assert.InRange(seen, 1, 4999);
        Assert.Equal(5000, await session.Query<Transfer>().CountAsync());
    }

    [Theory, EveryServer]
    public async Task A_bulk_insert_that_is_cut_stores_nothing(string store)
    {
        await using var bank = await ProxiedBank.OpenAsync(store);
        await using var session = bank.Store.OpenSession();
        Transfer Row(int n)
        {
            if (n == 20_000)
            {
                bank.Proxy.CutAll();
            }

            return new Transfer(Guid.NewGuid(), 1, 2, 0m);
        }

        await Assert.ThrowsAsync<StoreUnavailableException>(async () => await session.BulkInsertAsync(Enumerable.Range(0, 40_000).Select(Row)));

        Assert.Equal(0, await bank.CountTransfersAsync());
    }

    [Theory, EveryServer]
    public async Task A_server_that_is_not_there_is_unavailable(string store)
    {
        await using var bank = await ProxiedBank.OpenAsync(store);
        await using var session = bank.Store.OpenSession();

        await bank.Proxy.DisposeAsync();

        // The first finds a dead connection in the pool, and the second finds nobody listening.
        Assert.True((await Assert.ThrowsAsync<StoreUnavailableException>(() => session.Query<Account>().CountAsync())).IsTransient);
        Assert.True((await Assert.ThrowsAsync<StoreUnavailableException>(() => session.Query<Account>().CountAsync())).IsTransient);
    }
}
