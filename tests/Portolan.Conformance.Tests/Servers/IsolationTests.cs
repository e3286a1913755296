using System.Data;

namespace Portolan.Conformance.Tests.Servers;

public sealed class IsolationTests
{
    [Theory]
    [EveryServer(IsolationLevel.Unspecified, 4), EveryServer(IsolationLevel.ReadCommitted, 4)]
    [EveryServer(IsolationLevel.RepeatableRead, 3), EveryServer(IsolationLevel.Snapshot, 3)]
    public async Task The_level_decides_whether_a_transaction_sees_later_commits(string store, IsolationLevel level, int seen)
    {
        await using var test = await Depot.CreateAsync(store);
        await using var session = test.Store.OpenSession();
        await using var transaction = await session.BeginTransactionAsync(level);
        Assert.Equal(3, await session.Query<Worker>().CountAsync());

        await test.SeedAsync(new Worker("Di"));

        Assert.Equal(seen, await session.Query<Worker>().CountAsync());
    }

    [Theory, EveryServer]
    public async Task A_level_does_not_outlast_its_transaction(string store)
    {
        await using var test = await Depot.CreateAsync(store);
        await using var narrow = Depot.Open(store, ServerOptions.WithPool(store, test.Database.ConnectionString, size: 1));
        await using var session = narrow.OpenSession();
        await using (await session.BeginTransactionAsync(IsolationLevel.RepeatableRead))
        {
            await session.Query<Worker>().CountAsync();
        }

        await using var next = await session.BeginTransactionAsync();
        await session.Query<Worker>().CountAsync();
        await test.SeedAsync(new Worker("Di"));

        Assert.Equal(4, await session.Query<Worker>().CountAsync());
    }

    [Theory, EveryStore]
    public async Task Serializable_transactions_cannot_all_leave_on_the_strength_of_the_others_staying(string store)
    {
        await using var test = await Depot.CreateAsync(store);

        await Task.WhenAll(Enumerable.Range(1, 3).Select(id => Task.Run(async () =>
        {
            for (var isDone = false; !isDone;)
            {
                await using var session = test.Store.OpenSession();
                try
                {
                    await using var transaction = await session.BeginTransactionAsync(IsolationLevel.Serializable);
                    var onCall = await session.Query<Worker>().Where(w => w.IsOnCall).ToListAsync();
                    await Task.Delay(20);
                    onCall.Single(w => w.Id == id).IsOnCall = onCall.Count == 1;
                    await transaction.CommitAsync();
                    isDone = true;
                }
                catch (ConcurrencyConflictException)
                {
                    // This one lost, and tries again.
                }
            }
        })));

        await using var reader = test.Store.OpenSession();
        Assert.Equal(1, await reader.Query<Worker>().Where(w => w.IsOnCall).CountAsync());
    }

    [Theory, EveryServer]
    public async Task The_victim_of_a_deadlock_gets_a_conflict_and_cannot_commit(string store)
    {
        await using var test = await Depot.CreateAsync(store);
        TaskCompletionSource[] holds = [new(TaskCreationOptions.RunContinuationsAsynchronously), new(TaskCreationOptions.RunContinuationsAsynchronously)];

        async Task<bool> CrossAsync(int side)
        {
            await using var session = test.Store.OpenSession();
            await using var transaction = await session.BeginTransactionAsync();
            (await session.GetAsync<Worker>(1 + side)).Name = $"side {side}";
            await session.SaveAsync();
            holds[side].SetResult();
            await holds[1 - side].Task;
            (await session.GetAsync<Worker>(2 - side)).Name = $"side {side}";
            if (await Record.ExceptionAsync(() => session.SaveAsync()) is { } error)
            {
                Assert.IsType<ConcurrencyConflictException>(error);
                await Assert.ThrowsAsync<ConcurrencyConflictException>(() => transaction.CommitAsync());
                return false;
            }

            await transaction.CommitAsync();
            return true;
        }

        var won = await Task.WhenAll(CrossAsync(0), CrossAsync(1));

        Assert.Single(won, true);
        var winner = $"side {Array.IndexOf(won, true)}";
        Assert.Equal([winner, winner, "Cy"], await test.NamesAsync());
    }
}
