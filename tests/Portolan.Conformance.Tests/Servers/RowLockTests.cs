namespace Portolan.Conformance.Tests.Servers;

public sealed class RowLockTests
{
    [Theory, EveryStore]
    public async Task Locked_read_modify_write_loses_nothing_without_a_version(string store)
    {
        await using var test = await TestStore.CreateAsync(store, Depot.Map);
        await test.SeedAsync(new Job("count"));

        await Task.WhenAll(Enumerable.Range(0, 12).Select(_ => Task.Run(() =>
            test.Store.RunAsync(async session => { (await session.Query<Job>().ForUpdate().SingleAsync()).Runs++; }))));

        await using var reader = test.Store.OpenSession();
        Assert.Equal(12, (await reader.Query<Job>().SingleAsync()).Runs);
    }

    [Theory, EveryServer]
    public async Task A_locking_read_waits_and_then_sees_what_the_holder_wrote(string store)
    {
        await using var test = await Depot.CreateAsync(store);
        await using DataSession holder = test.Store.OpenSession(), waiter = test.Store.OpenSession();
        await using var holding = await holder.BeginTransactionAsync();
        await using var waiting = await waiter.BeginTransactionAsync();
        (await holder.Query<Worker>().Where(w => w.Id == 1).ForUpdate().SingleAsync()).Name = "changed";

        var read = waiter.Query<Worker>().Where(w => w.Id == 1).ForUpdate().SingleAsync();
        await test.UntilBlockedAsync();
        await holding.CommitAsync();

        Assert.Equal("changed", (await read).Name);
    }

    [Theory, EveryServer]
    public async Task Skip_locked_gives_each_taker_a_row_of_its_own(string store)
    {
        await using var test = await Depot.CreateAsync(store);
        await using DataSession first = test.Store.OpenSession(), second = test.Store.OpenSession();
        await using var one = await first.BeginTransactionAsync();
        await using var other = await second.BeginTransactionAsync();

        // doc: skip-locked
        var next = await first.Query<Worker>().OrderBy(w => w.Id).ForUpdate(LockWait.SkipLocked).FirstOrDefaultAsync();
        // end
        var rest = await second.Query<Worker>().OrderBy(w => w.Id).ForUpdate(LockWait.SkipLocked).ToListAsync();

        Assert.Equal("Ann", next?.Name);
        Assert.Equal(["Bob", "Cy"], rest.Select(w => w.Name));
    }

    [Theory, EveryServer]
    public async Task No_wait_is_a_conflict_that_the_transaction_survives(string store)
    {
        await using var test = await Depot.CreateAsync(store);
        await using DataSession holder = test.Store.OpenSession(), other = test.Store.OpenSession();
        await using var holding = await holder.BeginTransactionAsync();
        await holder.Query<Worker>().Where(w => w.Id == 1).ForUpdate().SingleAsync();
        await using var transaction = await other.BeginTransactionAsync();

        await Assert.ThrowsAsync<ConcurrencyConflictException>(() => other.Query<Worker>().Where(w => w.Id == 1).ForUpdate(LockWait.NoWait).SingleAsync());

        (await other.Query<Worker>().Where(w => w.Id == 2).ForUpdate(LockWait.NoWait).SingleAsync()).Name = "changed";
        await Assert.ThrowsAsync<ConcurrencyConflictException>(() => holder.Query<Worker>().Where(w => w.Id == 2).ForUpdate(LockWait.NoWait).SingleAsync());
        await transaction.CommitAsync();
        Assert.Equal(["Ann", "changed", "Cy"], await test.NamesAsync());
    }

    [Theory, EveryServer]
    public async Task A_lock_leaves_the_rows_of_a_join_free(string store)
    {
        await using var test = await TestStore.CreateAsync(store, Depot.Map);
        await test.SeedAsync(new Worker("Ann") { Job = new Job("paint") });
        await using DataSession holder = test.Store.OpenSession(), other = test.Store.OpenSession();
        await using var holding = await holder.BeginTransactionAsync();
        await using var transaction = await other.BeginTransactionAsync();

        await holder.Query<Worker>().Where(w => w.Job!.Value.Name == "paint").ForUpdate().SingleAsync();

        Assert.Single(await other.Query<Job>().ForUpdate(LockWait.NoWait).ToListAsync());
    }
}
