namespace Portolan.Conformance.Tests.Servers;

/// <summary>Time-outs and cancellation of a statement that the server is running.</summary>
public sealed class BlockedStatementTests
{
    [Theory, EveryServer(false), EveryServer(true)]
    public async Task A_save_that_is_cancelled_on_the_server_can_be_made_again(string store, bool inTransaction)
    {
        await using var test = await Depot.CreateAsync(store);
        await using DataSession holder = test.Store.OpenSession(), session = test.Store.OpenSession();
        var holding = await holder.BeginTransactionAsync();
        await holder.Query<Worker>().Where(w => w.Id == 1).ForUpdate().SingleAsync();
        await using var transaction = inTransaction ? await session.BeginTransactionAsync() : null;
        var added = new Worker("Di");
        session.Add(added);
        (await session.GetAsync<Worker>(1)).Name = "changed";
        using var cancellation = new CancellationTokenSource();

        var save = session.SaveAsync(cancellation.Token);
        await test.UntilBlockedAsync();
        await cancellation.CancelAsync();

        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => save);
        Assert.Equal(0, added.Id);
        await holding.RollbackAsync();
        await (transaction?.CommitAsync() ?? session.SaveAsync());
        Assert.Equal(["changed", "Bob", "Cy", "Di"], await test.NamesAsync());
    }

    [Theory, EveryServer]
    public async Task A_statement_that_runs_out_of_time_makes_the_store_unavailable_and_is_not_run_again(string store)
    {
        await using var test = await Depot.CreateAsync(store);
        await using var hasty = Depot.Open(store, ServerOptions.WithCommandTimeout(store, test.Database.ConnectionString, seconds: 1));
        await using var holder = test.Store.OpenSession();
        await using var holding = await holder.BeginTransactionAsync();
        await holder.Query<Worker>().Where(w => w.Id == 1).ForUpdate().SingleAsync();
        var runs = 0;

        var error = await Assert.ThrowsAsync<StoreUnavailableException>(() => hasty.RunAsync(async session =>
        {
            runs++;
            (await session.GetAsync<Worker>(1)).Name = "changed";
        }));

        Assert.False(error.IsTransient);
        Assert.Equal(1, runs);
        Assert.Equal(["Ann", "Bob", "Cy"], await test.NamesAsync());
    }

    [Theory, EveryServer]
    public async Task Waiting_for_a_connection_can_be_cancelled(string store)
    {
        await using var test = await Depot.CreateAsync(store);
        await using var narrow = Depot.Open(store, ServerOptions.WithPool(store, test.Database.ConnectionString, size: 1));
        await using DataSession holder = narrow.OpenSession(), waiter = narrow.OpenSession();
        await using var holding = await holder.BeginTransactionAsync();
        await holder.GetAsync<Worker>(1);
        using var cancellation = new CancellationTokenSource();

        var read = waiter.Query<Worker>().ToListAsync(cancellation.Token);
        await cancellation.CancelAsync();

        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => read);
    }
}
