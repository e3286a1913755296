namespace Portolan.Conformance.Tests.UnitOfWork;

public sealed partial class VersionTests
{
    private static readonly Dictionary<string, Action<Order>> Edits = new()
    {
        ["root"] = order => order.Code = "Z",
        ["line"] = order => order.Lines[0].Quantity++,
        ["new line"] = order => order.Lines.Add(new("oil")),
        ["removed line"] = order => order.Lines.RemoveAt(1),
        ["order of lines"] = order => order.Lines.Reverse(),
        ["remark"] = order => order.Lines[0].Remarks.Add(new("green")),
        ["stop"] = order => order.Stops.Add("Cork"),
        ["label"] = order => order.Labels.Add(new("gift")),
    };

    [Theory, EveryStore]
    public async Task Any_change_inside_an_aggregate_checks_and_raises_its_version(string store)
    {
        await using var test = await Shop.CreateAsync(store);
        foreach (var (name, edit) in Edits)
        {
            var seeded = Order.With(name, "tea", "jam");
            await test.SeedAsync(seeded);
            await using DataSession first = test.Store.OpenSession(), second = test.Store.OpenSession();
            var (winner, loser) = (await first.GetAsync<Order>(seeded.Id), await second.GetAsync<Order>(seeded.Id));

            edit(winner);
            edit(loser);
            await first.SaveAsync();

            await Assert.ThrowsAsync<ConcurrencyConflictException>(() => second.SaveAsync());
            Assert.Equal((name, 2, 1, 2), (name, winner.Revision, loser.Revision, (await test.StoredAsync<Order>(seeded.Id)).Revision));
        }
    }

    [Theory, EveryStore]
    public async Task Removing_an_aggregate_that_someone_changed_conflicts(string store)
    {
        await using var test = await Shop.CreateAsync(store);
        await test.SeedAsync(Order.With("A", "tea"));
        await using var session = test.Store.OpenSession();
        session.Remove(await session.GetAsync<Order>(1));
        await test.Store.RunAsync(async other => (await other.GetAsync<Order>(1)).Lines.Add(new("jam")));

        await Assert.ThrowsAsync<ConcurrencyConflictException>(() => session.SaveAsync());

        Assert.Equal(["tea", "jam"], (await test.StoredAsync<Order>(1)).Products());
    }

    [Theory, EveryStore]
    public async Task A_version_set_from_a_form_is_the_one_that_is_checked(string store)
    {
        await using var test = await Shop.CreateAsync(store);
        await test.SeedAsync(new Order("A"));
        await test.Store.RunAsync(async other => (await other.GetAsync<Order>(1)).Code = "B");
        await using var session = test.Store.OpenSession();
        var order = await session.GetAsync<Order>(1);

        (order.Code, order.Revision) = ("C", 1);

        await Assert.ThrowsAsync<ConcurrencyConflictException>(() => session.SaveAsync());
        session.Remove(order);
        await Assert.ThrowsAsync<ConcurrencyConflictException>(() => session.SaveAsync());
        order.Revision = 2;
        await session.SaveAsync();
        Assert.Empty(await test.AllAsync<Order>());
    }

    [Theory, EveryStore]
    public async Task A_part_that_was_loaded_alone_still_raises_its_owners_version(string store)
    {
        await using var test = await Shop.CreateAsync(store, b => b.Map(new LineMap()));
        await test.SeedAsync(Order.With("A", "tea", "jam"));

        await test.Store.RunAsync(async session => (await session.GetAsync<Line>(1)).Quantity = 3);
        await test.Store.RunAsync(async session => session.Remove(await session.GetAsync<Line>(2)));

        Assert.True(await test.StoredAsync<Order>(1) is { Revision: 3, Lines: [{ Quantity: 3 }] });
    }

    [Theory, EveryStore]
    public async Task Queries_neither_save_first_nor_overwrite_unsaved_changes(string store)
    {
        await using var test = await Shop.CreateAsync(store);
        await test.SeedAsync(new Order("A"));
        await using var session = test.Store.OpenSession();
        (await session.GetAsync<Order>(1)).Code = "mine";
        session.Add(new Order("B"));

        Assert.Equal("mine", Assert.Single(await session.Query<Order>().Where(o => o.Code == "A" || o.Code == "B").ToListAsync()).Code);
    }

    [Theory, EveryStore]
    public async Task After_a_set_based_write_clean_objects_show_it_and_changed_ones_conflict(string store)
    {
        await using var test = await Shop.CreateAsync(store);
        await test.SeedAsync(Order.With("A"), Order.With("B", "tea"), Order.With("C"), Order.With("D"));
        await using var session = test.Store.OpenSession();
        var orders = await session.FindManyAsync<Order>([1, 2, 3, 4]);
        orders[1].Lines[0].Quantity = 2;

        await session.Query<Order>().UpdateAsync(u => u.Set(o => o.Code, o => o.Code + "!"));
        await session.Query<Order>().Where(o => o.Id == 4).DeleteAsync();

        Assert.Same(orders[0], await session.FindAsync<Order>(1));
        Assert.Null(await session.FindAsync<Order>(4));
        Assert.Equal([("A!", 2), ("B", 1), ("C!", 2)], (await session.Query<Order>().OrderBy(o => o.Id).ToListAsync()).Select(o => (o.Code, o.Revision)));
        await Assert.ThrowsAsync<ConcurrencyConflictException>(() => session.SaveAsync());
    }

    [Theory, EveryStore]
    public async Task Work_that_collides_is_run_again_until_each_has_counted(string store)
    {
        await using var test = await Shop.CreateAsync(store);
        await test.SeedAsync(Order.With("A", "tea"));

        await Task.WhenAll(Enumerable.Range(0, 12).Select(_ => Task.Run(() => test.Store.RunAsync(async session => (await session.GetAsync<Order>(1)).Lines[0].Quantity++))));

        Assert.True(await test.StoredAsync<Order>(1) is { Revision: 13, Lines: [{ Quantity: 13 }] });
    }

    [Theory]
    [InlineData(typeof(ConcurrencyConflictException), 3)]
    [InlineData(typeof(CommitUnknownException), 1)]
    [InlineData(typeof(DuplicateKeyException), 1)]
    [InlineData(typeof(StoreUnavailableException), 1)]
    public async Task Only_what_another_run_can_mend_is_run_again(Type error, int runs)
    {
        await using var test = await Shop.CreateAsync(Stores.Memory);
        var count = 0;

        await Assert.ThrowsAsync(error, () => test.Store.RunAsync(
            async session =>
            {
                count++;
                session.Add(new Label("lost"));
                await session.SaveAsync();
                throw (Exception)Activator.CreateInstance(error, "It failed.", null)!;
            },
            new RunOptions { MaxAttempts = 3 }));

        Assert.Equal(runs, count);
        Assert.Empty(await test.AllAsync<Label>());
    }

    public sealed partial class LineMap : Map<Line>;
}
