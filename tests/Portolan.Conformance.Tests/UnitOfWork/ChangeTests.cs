namespace Portolan.Conformance.Tests.UnitOfWork;

public sealed class ChangeTests
{
    [Theory, EveryStore]
    public async Task Nothing_is_written_when_nothing_has_changed(string store)
    {
        await using var test = await Shop.CreateAsync(store);
        await using var session = test.Store.OpenSession();
        var order = Order.With("A", "tea", "jam");
        order.Customer = new Customer("a@example.org") { Home = new("Quay 1", "Cork"), Wishes = { Products = { "tea" } } };
        order.Stops.Add("Cork");
        order.Labels.Add(new("gift"));
        session.Add(order);
        await session.SaveAsync();
        Assert.Equal(0, await session.CountSaveAsync());

        session.Clear();
        order = await session.GetAsync<Order>(order.Id);
        var customer = await order.Customer!;
        (customer.Home, order.Customer, order.Stops[0]) = (new("Quay 1", "Cork"), customer, "Cork");
        order.Labels.Add(Assert.Single(await order.Labels));

        Assert.Equal(0, await session.CountSaveAsync());
        Assert.Equal(1, order.Revision);
    }

    [Theory, EveryStore]
    public async Task Two_sessions_that_change_different_members_keep_both(string store)
    {
        await using var test = await Shop.CreateAsync(store);
        await test.SeedAsync(new Customer("a@example.org"));
        await using DataSession one = test.Store.OpenSession(), other = test.Store.OpenSession();

        (await one.GetAsync<Customer>(1)).Name = "Bo";
        (await other.GetAsync<Customer>(1)).Visits = 9;
        await one.SaveAsync();
        await other.SaveAsync();

        Assert.True(await test.StoredAsync<Customer>(1) is { Name: "Bo", Visits: 9 });
    }

    [Theory, EveryStore]
    public async Task False_zero_and_empty_text_are_values(string store)
    {
        await using var test = await Shop.CreateAsync(store);
        await test.SeedAsync(new Customer("a@example.org") { Name = "", Visits = 0, IsActive = false }, new Customer("b@example.org"));
        await test.Store.RunAsync(async session =>
        {
            var customer = await session.GetAsync<Customer>(2);
            (customer.Name, customer.Visits, customer.IsActive) = ("", 0, false);
        });

        Assert.All(await test.AllAsync<Customer>(), c => Assert.True(c is { Name: "", Visits: 0, IsActive: false }));
    }

    [Theory, EveryStore]
    public async Task Edits_inside_a_value_object_a_list_and_a_json_value_are_seen(string store)
    {
        await using var test = await Shop.CreateAsync(store);
        await test.SeedAsync(new Order("A") { Stops = { "Cork", "Cobh", "Bray" }, Customer = new Customer("a@example.org") { Home = new("Quay 1", "Cork") } });
        await test.Store.RunAsync(async session =>
        {
            var order = await session.GetAsync<Order>(1);
            order.Stops.RemoveAt(0);
            var customer = await order.Customer!;
            customer.Home!.City = "Sligo";
            customer.Wishes.Products.Add("tea");
        });

        Assert.Equal(["Cobh", "Bray"], (await test.StoredAsync<Order>(1)).Stops);
        Assert.True(await test.StoredAsync<Customer>(1) is { Home.City: "Sligo", Wishes.Products: ["tea"] });
    }

    [Theory, EveryStore]
    public async Task A_thousand_new_aggregates_take_a_statement_for_each_table(string store)
    {
        await using var test = await Shop.CreateAsync(store);
        await using var session = test.Store.OpenSession();
        Order[] orders = [.. Enumerable.Range(0, 1000).Select(i => Order.With($"O{i}", $"a{i}", $"b{i}"))];
        Array.ForEach(orders, session.Add);

        Assert.Equal(2, await session.CountSaveAsync());

        var stored = await test.AllAsync<Order>();
        Assert.Equal(orders.Select(o => (o.Id, o.Code, o.Lines[1].Id, o.Lines[1].Product)), stored.Select(o => (o.Id, o.Code, o.Lines[1].Id, o.Lines[1].Product)));
    }

    [Theory, EveryStore]
    public async Task An_object_that_is_added_and_removed_is_never_written(string store)
    {
        await using var test = await Shop.CreateAsync(store);
        await using var session = test.Store.OpenSession();
        var (dropped, kept) = (Order.With("A", "tea"), Order.With("B", "jam", "oil"));
        session.Add(dropped);
        session.Add(kept);
        session.Remove(dropped);
        session.Remove(kept.Lines[0]);

        await session.SaveAsync();

        Assert.Equal(0, await session.CountSaveAsync());
        Assert.Equal(["oil"], kept.Products());
        Assert.Equal(["oil"], Assert.Single(await test.AllAsync<Order>()).Products());
    }

    [Theory, EveryStore]
    public async Task Both_sides_of_a_relation_agree_after_a_save(string store)
    {
        await using var test = await Shop.CreateAsync(store);
        await test.SeedAsync(new Customer("a@example.org") { Orders = { new("A"), new("B"), new("C") } }, new Customer("b@example.org"), new Label("gift"));
        await using var session = test.Store.OpenSession();
        var customers = await session.Query<Customer>().OrderBy(c => c.Id).Include(c => c.Orders).ToListAsync();
        var label = await session.Query<Label>().Include(l => l.Orders).SingleAsync();
        var (a, b, c) = (customers[0].Orders[0], customers[0].Orders[1], customers[0].Orders[2]);

        a.Customer = customers[1];
        customers[1].Orders.Add(b);
        customers[0].Orders.Remove(c);
        c.Labels.Add(label);
        await session.SaveAsync();

        Assert.Empty(customers[0].Orders);
        Assert.Equal(["A", "B"], customers[1].Orders.Select(o => o.Code).Order());
        Assert.Same(customers[1], b.Customer!.Value);
        Assert.Null(c.Customer);
        Assert.Same(c, Assert.Single(label.Orders));
        Assert.Equal([2, 2, null], (await test.AllAsync<Order>()).Select(o => o.Customer?.Key));

        session.Remove(c);
        await session.SaveAsync();
        Assert.Empty(label.Orders);
    }

    [Theory, EveryStore]
    public async Task A_lazy_list_changes_with_no_load(string store)
    {
        await using var test = await Shop.CreateAsync(store);
        await test.SeedAsync(new Order("A") { Labels = { new("old"), new("kept") } });
        await using var session = test.Store.OpenSession();
        var (order, labels) = (await session.GetAsync<Order>(1), await session.FindManyAsync<Label>([1, 2]));

        order.Labels.Remove(labels[0]);
        order.Labels.Add(labels[1]);
        order.Labels.Add(new("new"));
        await session.SaveAsync();

        Assert.False(order.Labels.IsLoaded);
        Assert.Equal(["kept", "new"], (await order.Labels).Select(l => l.Name));
    }

    [Theory, EveryStore]
    public async Task Reverting_undoes_a_whole_aggregate_in_place_with_no_statement(string store)
    {
        await using var test = await Shop.CreateAsync(store);
        await test.SeedAsync(Order.With("A", "tea", "jam"), Order.With("B"));
        await using var session = test.Store.OpenSession();
        var (order, other) = (await session.GetAsync<Order>(1), await session.GetAsync<Order>(2));
        var (tea, sent) = (order.Lines[0], session.StatementCount);

        (order.Code, tea.Quantity, order.Customer) = ("Z", 5, new Customer("a@example.org"));
        other.Lines.Add(order.Lines[1]);
        order.Lines[1] = new("oil");
        order.Stops.Add("Cork");
        order.Labels.Add(new("gift"));
        session.Remove(order);
        session.Revert(order);
        await session.SaveAsync();

        Assert.True(order is { Code: "A", Customer: null, Stops: [], Lines: [{ Quantity: 1 }, { Product: "jam" }] });
        Assert.Same(tea, order.Lines[0]);
        Assert.Empty(other.Lines);
        Assert.Equal(sent, session.StatementCount);
    }

    [Theory, EveryStore]
    public async Task Reloading_takes_what_others_saved_over_unsaved_changes(string store)
    {
        await using var test = await Shop.CreateAsync(store);
        await test.SeedAsync(Order.With("A", "tea", "jam"));
        await using var session = test.Store.OpenSession();
        var order = await session.GetAsync<Order>(1);
        var jam = order.Lines[1];
        (order.Code, jam.Quantity) = ("mine", 7);
        await test.Store.RunAsync(async other =>
        {
            var theirs = await other.GetAsync<Order>(1);
            (theirs.Lines[0], theirs.Lines[1].Quantity) = (new("oil"), 2);
        });

        await session.ReloadAsync(order);

        Assert.True(order is { Code: "A", Revision: 2, Lines: [{ Product: "oil" }, { Quantity: 2 }] });
        Assert.Same(jam, order.Lines[1]);
        Assert.Equal(0, await session.CountSaveAsync());

        await test.Store.RunAsync(async other => other.Remove(await other.GetAsync<Order>(1)));
        await Assert.ThrowsAsync<EntityNotFoundException>(() => session.ReloadAsync(order));
        Assert.Null(await session.FindAsync<Order>(1));
    }
}
