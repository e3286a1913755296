using static Portolan.Caching.Tests.CachedShop;

namespace Portolan.Caching.Tests;

public sealed class FaultTests
{
    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task With_a_cache_that_throws_or_hangs_reads_go_to_the_store_and_saves_succeed(bool hangs)
    {
        var brief = TimeSpan.FromMilliseconds(100);
        await using var shop = await OpenAsync(options: new() { Timeout = brief, PauseAfterFailure = brief });
        await shop.ReadAsync(NameAsync);
        shop.Cache.Before = () => hangs ? new TaskCompletionSource().Task : throw new IOException("The cache is down.");

        await RenameAsync(shop.Store, "Davis");
        Assert.Equal(("Davis", 1), await shop.ReadAsync(NameAsync));
        Assert.Equal(4, (await shop.ReadAsync(s => s.GetAsync<Order>(1).AsTask())).Value.AllNumbers.Count());

        // It comes back with the old stamp and the old rows still in it.
        shop.Cache.Before = null;
        await TestRun.UntilAsync(
            async () =>
            {
                var (name, statements) = await shop.ReadAsync(NameAsync);
                Assert.Equal("Davis", name);
                return statements == 0;
            },
            "the cache is used again");
    }

    [Fact]
    public async Task A_damaged_entry_is_a_miss()
    {
        await using var shop = await OpenAsync();
        await shop.MissThenHitAsync("Miles", NameAsync);
        var (key, value) = Assert.Single(shop.Cache.Written, entry => entry.Value is byte[]);

        foreach (var damaged in new[] { ((byte[])value!)[..^2], [], new byte[100] })
        {
            await shop.Cache.SetAsync(key, damaged);
            await shop.MissThenHitAsync("Miles", NameAsync);
        }
    }

    [Fact]
    public async Task A_cancelled_read_holds_up_no_other()
    {
        await using var shop = await OpenAsync();
        for (var (step, wasReached) = (1, true); wasReached; step++)
        {
            await shop.Store.InvalidateCacheAsync();
            using var source = new CancellationTokenSource();
            Exception? error = null;

            wasReached = await shop.Cache.InterruptAsync(
                step, async () => error = await Record.ExceptionAsync(() => shop.ReadAsync(s => s.GetAsync<Order>(1, source.Token).AsTask())), source.CancelAsync);

            Assert.True(error is null or OperationCanceledException);
            Assert.Equal(4, (await shop.ReadAsync(s => s.GetAsync<Order>(1).AsTask())).Value.AllNumbers.Count());
        }
    }

    [Fact]
    public async Task A_commit_whose_answer_was_lost_still_invalidates()
    {
        await using var shop = await OpenAsync(Stores.PostgreSql);
        var server = await PostgreSqlServer.SharedAsync();
        await using var proxy = new FaultProxy(server);
        await using var store = Maps(new DataStoreBuilder()).UseCache("shop", shop.Cache, Patient)
            .UsePostgreSql(server.ConnectionString(shop.Test.Database.Name, proxy.Port)).Build();
        await ReadAsync(store, NameAsync);
        await using var session = store.OpenSession();
        await using var transaction = await session.BeginTransactionAsync();
        await session.Query<Artist>().UpdateAsync(u => u.Set(a => a.Name, "Davis"));
        var cut = proxy.CutAsync(CutPoint.After);

        await Assert.ThrowsAsync<CommitUnknownException>(() => transaction.CommitAsync());

        await cut;
        Assert.Equal(("Davis", 1), await ReadAsync(store, NameAsync));
    }
}
