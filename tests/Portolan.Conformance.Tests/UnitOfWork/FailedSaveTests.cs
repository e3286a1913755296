namespace Portolan.Conformance.Tests.UnitOfWork;

public sealed class FailedSaveTests
{
    [Theory, EveryStore(false), EveryStore(true)]
    public async Task After_a_failed_save_the_cause_can_be_mended_and_the_save_run_again(string store, bool inTransaction)
    {
        await using var test = await Shop.CreateAsync(store);
        await test.SeedAsync(Order.With("taken", "tea", "jam"));
        await using var session = test.Store.OpenSession();
        var transaction = inTransaction ? await session.BeginTransactionAsync() : null;
        var (old, order) = (await session.GetAsync<Order>(1), Order.With("taken", "oil"));
        order.Customer = new Customer("a@example.org");
        order.Lines[0].Remarks.Add(new("cold"));
        old.Lines.RemoveAt(0);
        session.Add(order);

        var error = await Assert.ThrowsAsync<DuplicateKeyException>(() => session.SaveAsync());

        Assert.DoesNotContain("taken", error.Message);
        Assert.Equal((0, 0, 0, 1, Guid.Empty), (order.Id, order.Revision, order.Customer.Value.Id, old.Revision, order.Lines[0].Remarks[0].Id));
        Assert.Equal(0, await session.Query<Customer>().CountAsync());

        order.Code = "free";
        await (transaction?.CommitAsync() ?? session.SaveAsync());
        Assert.True(await test.AllAsync<Order>() is [{ Revision: 2, Lines: [{ Product: "jam" }] }, { Code: "free", Customer: not null, Lines: [{ Remarks: [_] }] }]);
    }

    [Theory, EveryStore]
    public async Task A_cancelled_save_changes_nothing(string store)
    {
        await using var test = await Shop.CreateAsync(store);
        await using var session = test.Store.OpenSession();
        var order = Order.With("A", "tea");
        session.Add(order);

        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => session.SaveAsync(new(canceled: true)));

        Assert.Equal(0, order.Id);
        await session.SaveAsync();
        Assert.Single(await test.AllAsync<Order>());
    }

    [Theory, EveryStore]
    public async Task Values_that_do_not_fit_are_all_listed_and_none_is_cut(string store)
    {
        await using var test = await Shop.CreateAsync(store);
        await using var session = test.Store.OpenSession();
        session.Add(new Order(new string('x', 21)) { Stops = { "nul\0" } });
        session.Add(new Customer(null!) { Home = new("Quay 1", null!) });

        var error = await Assert.ThrowsAsync<InvalidEntityException>(() => session.SaveAsync());

        Assert.Equal(["Customer.Email", "Customer.Home.City", "Order.Code", "Order.Stops"], error.Errors.Select(e => $"{e.EntityType.Name}.{e.Member}").Order());
        Assert.Equal(0, session.StatementCount);
    }

    [Theory, EveryStore]
    public async Task A_row_that_someone_deleted_conflicts_even_with_no_version(string store)
    {
        await using var test = await Shop.CreateAsync(store);
        await test.SeedAsync(new Customer("a@example.org"));
        await using var session = test.Store.OpenSession();
        (await session.GetAsync<Customer>(1)).Name = "Bo";
        await test.Store.RunAsync(async other => other.Remove(await other.GetAsync<Customer>(1)));

        await Assert.ThrowsAsync<ConcurrencyConflictException>(() => session.SaveAsync());
    }
}
