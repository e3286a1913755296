namespace Portolan.Conformance.Tests.UnitOfWork;

public sealed partial class IdentityMapTests
{
    [Theory, EveryStore]
    public async Task A_row_is_one_object_by_every_way_to_it(string store)
    {
        await using var test = await Shop.CreateAsync(store);
        await test.SeedAsync(new Order("A") { Customer = new Customer("a@example.org") });
        await using var session = test.Store.OpenSession();

        var customer = await session.GetAsync<Customer>(1);
        var order = Assert.Single(await customer.Orders);
        var sent = session.StatementCount;

        Assert.Same(customer, await order.Customer!);
        Assert.Same(customer, await session.FindAsync<Customer>(1L));
        Assert.Same(customer, await session.Reference<Customer>(1));
        Assert.Same(order, Assert.Single(await session.FindManyAsync<Order>([order.Id])));
        Assert.Equal(sent, session.StatementCount);
        Assert.Same(customer, await session.Query<Customer>().SingleAsync());
    }

    [Theory, EveryStore]
    public async Task A_cycle_of_plain_members_ends_and_never_asks_for_equality(string store)
    {
        await using var test = await TestStore.CreateAsync(store, b => b.Map(new DancerMap()));
        Dancer first = new(), second = new();
        (first.Partner, second.Partner) = (second, first);
        await test.SeedAsync(first, second);

        await using var session = test.Store.OpenSession();
        var loaded = await session.GetAsync<Dancer>(first.Id);

        Assert.True(ReferenceEquals(loaded, loaded.Partner!.Partner));
        Assert.Equal(0, await session.CountSaveAsync());
        session.Remove(loaded);
        session.Remove(loaded.Partner);
        await session.SaveAsync();
        Assert.Equal(0, await session.Query<Dancer>().CountAsync());
    }

    [Theory, EveryStore]
    public async Task Finding_many_takes_one_statement_and_keeps_the_order_of_the_keys(string store)
    {
        await using var test = await Shop.CreateAsync(store);
        await test.SeedAsync(Enumerable.Range(1, 5).Select(i => new Label($"L{i}")));
        await using var session = test.Store.OpenSession();

        var labels = await session.FindManyAsync<Label>(new List<int> { 4, 99, 2, 4 });

        Assert.Equal(["L4", "L2"], labels.Select(l => l.Name));
        Assert.Equal(1, session.StatementCount);
    }

    [Theory, EveryStore]
    public async Task A_find_knows_what_is_pending(string store)
    {
        await using var test = await TestStore.CreateAsync(store, b => b.Map(new CountryMap()));
        await test.SeedAsync(new Country("de"));
        await using var session = test.Store.OpenSession();
        var (germany, france) = (await session.GetAsync<Country>("de"), new Country("fr"));

        session.Add(france);
        session.Remove(germany);

        Assert.Same(france, await session.FindAsync<Country>("fr"));
        Assert.Null(await session.FindAsync<Country>("de"));
        Assert.Same(germany, await session.Query<Country>().SingleAsync());
    }

    [Theory, EveryStore]
    public async Task Bad_keys_and_classes_are_named(string store)
    {
        await using var test = await Shop.CreateAsync(store);
        await using var session = test.Store.OpenSession();

        Assert.Contains("Int32 Id", (await Assert.ThrowsAsync<QueryException>(async () => await session.FindAsync<Order>("1"))).Message);
        Assert.Contains("Country is not mapped", Assert.Throws<MappingException>(() => session.Add(new Country("de"))).Message);
        Assert.Contains("Order", (await Assert.ThrowsAsync<EntityNotFoundException>(async () => await session.GetAsync<Order>(7))).Message);
        await Assert.ThrowsAsync<EntityNotFoundException>(async () => await session.Reference<Order>(7));
        Assert.Contains("Load it in this session", Assert.Throws<InvalidEntityException>(() => session.Remove(new Order("A"))).Message);
    }

    [Theory, EveryStore]
    public async Task Clearing_forgets_objects_and_their_changes(string store)
    {
        await using var test = await Shop.CreateAsync(store);
        await test.SeedAsync(new Customer("a@example.org"));
        await using var session = test.Store.OpenSession();
        var customer = await session.GetAsync<Customer>(1);
        customer.Name = "Bo";
        session.Add(new Label("new"));

        session.Clear();

        Assert.Equal(0, await session.CountSaveAsync());
        Assert.Equal("Ann", (await session.GetAsync<Customer>(1)).Name);
    }

    [Theory, EveryStore]
    public async Task A_stored_object_from_elsewhere_can_be_referred_to_and_is_not_inserted_again(string store)
    {
        await using var test = await Shop.CreateAsync(store);
        await test.SeedAsync(new Customer("a@example.org"));

        await test.SeedAsync(new Order("A") { Customer = await test.StoredAsync<Customer>(1) });

        Assert.Single(await test.AllAsync<Customer>());
        Assert.Equal(1, (await test.StoredAsync<Order>(1)).Customer!.Key);
    }

    public sealed class Dancer
    {
        public int Id { get; private set; }

        public Dancer? Partner { get; set; }

        public override bool Equals(object? obj) => throw new InvalidOperationException("Tracking must not call this.");

        public override int GetHashCode() => throw new InvalidOperationException("Tracking must not call this.");
    }

    public sealed record Country(string Id);

    public sealed partial class DancerMap : Map<Dancer>;

    public sealed partial class CountryMap : Map<Country>;
}
