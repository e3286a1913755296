namespace Portolan.Conformance.Tests.UnitOfWork;

public sealed class TransactionTests
{
    [Theory, EveryStore]
    public async Task A_commit_saves_first_and_disposing_rolls_back(string store)
    {
        await using var test = await Shop.CreateAsync(store);
        await using var session = test.Store.OpenSession();

        await using (var transaction = await session.BeginTransactionAsync())
        {
            session.Add(new Label("kept"));
            await transaction.CommitAsync();
            await Assert.ThrowsAsync<InvalidOperationException>(() => transaction.RollbackAsync());
        }

        await using (await session.BeginTransactionAsync())
        {
            session.Add(new Label("lost"));
            await session.SaveAsync();
        }

        await session.SaveAsync();
        Assert.Equal("kept", Assert.Single(await test.AllAsync<Label>()).Name);
    }

    [Theory, EveryStore]
    public async Task Saves_and_set_based_writes_commit_together(string name)
    {
        await using var test = await Shop.CreateAsync(name);
        await test.SeedAsync(Order.With("A", "tea"), new Customer("a@example.org"));
        var store = test.Store;
        await using var session = store.OpenSession();

        // doc: transaction
        await using var transaction = await session.BeginTransactionAsync();
        session.Add(new Order("B") { Customer = session.Reference<Customer>(1) });
        await session.Query<Customer>().Where(c => c.Id == 1).UpdateAsync(u => u.Set(c => c.Visits, c => c.Visits + 1));
        await transaction.CommitAsync();
        // end

        // doc: run
        await store.RunAsync(async session =>
        {
            var order = await session.GetAsync<Order>(1);
            order.Lines.Add(new Line("jam"));
        });
        // end

        Assert.Equal(2, (await test.StoredAsync<Customer>(1)).Visits);
        Assert.True(await test.AllAsync<Order>() is [{ Lines.Count: 2 }, { Code: "B" }]);
    }

    [Theory, EveryStore]
    public async Task A_rollback_puts_objects_back_with_the_changes_that_were_pending(string store)
    {
        await using var test = await Shop.CreateAsync(store);
        await test.SeedAsync(Order.With("A", "tea", "jam"), new Customer("a@example.org") { Home = new("Quay 1", "Cork") }, new Label("old"));
        await using var session = test.Store.OpenSession();
        var (order, customer, label) = (await session.GetAsync<Order>(1), await session.GetAsync<Customer>(1), await session.GetAsync<Label>(1));
        var (home, pending, later) = (customer.Home!, Order.With("P", "oil"), Order.With("L", "rye"));
        order.Lines.Add(new("fig"));
        customer.Name = "pending";
        session.Add(pending);

        var transaction = await session.BeginTransactionAsync();
        (customer.Name, home.City, order.Customer, order.Lines[2].Quantity) = ("later", "Sligo", customer, 4);
        customer.Wishes.Products.Add("tea");
        order.Lines.RemoveAt(0);
        session.Add(later);
        session.Remove(label);
        await session.SaveAsync();
        await transaction.RollbackAsync();

        Assert.True(order is { Revision: 1, Customer: null, Lines: [{ Product: "tea" }, _, { Product: "fig", Id: 0, Quantity: 1 }] });
        Assert.True(customer is { Name: "pending", Home.City: "Cork", Wishes.Products: [] });
        Assert.Same(home, customer.Home);
        Assert.Same(label, await session.FindAsync<Label>(1));
        Assert.Equal((0, 0, 0), (pending.Id, later.Id, later.Lines[0].Id));

        await session.SaveAsync();
        Assert.True(await test.AllAsync<Order>() is [{ Revision: 2, Lines.Count: 3 }, { Code: "P" }]);
        Assert.Equal("pending", (await test.StoredAsync<Customer>(1)).Name);
    }

    [Theory, EveryStore]
    public async Task An_object_loaded_inside_a_transaction_shows_nothing_of_it_after_the_rollback(string store)
    {
        await using var test = await Shop.CreateAsync(store);
        await test.SeedAsync(Order.With("A", "tea"), Order.With("B"));
        await using var session = test.Store.OpenSession();
        Order first, second;

        await using (await session.BeginTransactionAsync())
        {
            first = await session.GetAsync<Order>(1);
            first.Lines[0] = new("jam");
            await session.SaveAsync();
            await session.Query<Order>().Where(o => o.Id == 2).UpdateAsync(u => u.Set(o => o.Code, "Z"));
            second = await session.GetAsync<Order>(2);
        }

        Assert.True(first is { Revision: 1, Lines: [{ Product: "tea" }] });
        Assert.Same(second, await session.GetAsync<Order>(2));
        Assert.True(second is { Code: "B", Revision: 1 });
        Assert.Equal(0, await session.CountSaveAsync());
    }

    [Theory, EveryStore]
    public async Task A_nested_transaction_is_a_savepoint(string store)
    {
        await using var test = await Shop.CreateAsync(store);
        await using var session = test.Store.OpenSession();
        await using var outer = await session.BeginTransactionAsync();
        session.Add(new Label("outer"));
        await session.SaveAsync();

        await using (await session.BeginTransactionAsync())
        {
            session.Add(new Label("undone"));
            await session.SaveAsync();
            await Assert.ThrowsAsync<InvalidOperationException>(() => outer.CommitAsync());
        }

        await using (var inner = await session.BeginTransactionAsync())
        {
            session.Add(new Label("inner"));
            await inner.CommitAsync();
        }

        await outer.CommitAsync();
        Assert.Equal(["outer", "inner"], (await test.AllAsync<Label>()).Select(l => l.Name));
    }

    [Theory, EveryStore]
    public async Task Disposing_a_session_rolls_back_all_its_transactions(string store)
    {
        await using var test = await Shop.CreateAsync(store);
        var (session, label) = (test.Store.OpenSession(), new Label("lost"));
        await session.BeginTransactionAsync();
        var inner = await session.BeginTransactionAsync();
        session.Add(label);
        await inner.CommitAsync();

        await session.DisposeAsync();

        Assert.Equal(0, label.Id);
        Assert.Empty(await test.AllAsync<Label>());
        await Assert.ThrowsAsync<ObjectDisposedException>(() => session.SaveAsync());
    }
}
