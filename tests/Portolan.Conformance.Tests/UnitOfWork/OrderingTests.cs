namespace Portolan.Conformance.Tests.UnitOfWork;

public sealed partial class OrderingTests
{
    [Theory, EveryStore]
    public async Task A_unique_value_can_pass_from_row_to_row_in_one_save(string store)
    {
        await using var test = await Shop.CreateAsync(store);
        await test.SeedAsync(Order.With("A", "tea"), Order.With("B"), Order.With("C"));
        await using var session = test.Store.OpenSession();
        var orders = await session.FindManyAsync<Order>([1, 2, 3]);

        session.Add(Order.With("B", "jam"));
        (orders[1].Code, orders[2].Code) = ("C", "A");
        session.Remove(orders[0]);
        await session.SaveAsync();

        Assert.Equal(["C", "A", "B"], (await test.AllAsync<Order>()).Select(o => o.Code));
    }

    [Theory, EveryStore]
    public async Task Optional_unique_values_can_be_swapped_and_required_ones_are_refused_clearly(string store)
    {
        await using var test = await TestStore.CreateAsync(store, b => b.Map(new SeatMap()));
        await test.SeedAsync(new Seat { Place = "1A", Guest = "Ann" }, new Seat { Place = "1B", Guest = "Bo" });
        await using var session = test.Store.OpenSession();
        var seats = await session.FindManyAsync<Seat>([1, 2]);

        (seats[0].Guest, seats[1].Guest) = (seats[1].Guest, seats[0].Guest);
        await session.SaveAsync();
        (seats[0].Place, seats[1].Place) = (seats[1].Place, seats[0].Place);

        Assert.Contains("spare value", (await Assert.ThrowsAsync<DuplicateKeyException>(() => session.SaveAsync())).Message);
        Assert.Equal([("1A", "Bo"), ("1B", "Ann")], (await test.AllAsync<Seat>()).Select(s => (s.Place, s.Guest)));
    }

    [Theory, EveryStore]
    public async Task Rows_that_point_at_each_other_are_inserted_and_deleted_in_batches(string store)
    {
        await using var test = await TestStore.CreateAsync(store, b => b.Map(new TopicMap(), new PostMap()));
        await using var session = test.Store.OpenSession();
        Topic[] topics = [.. Enumerable.Range(0, 50).Select(_ => new Topic())];
        foreach (var topic in topics)
        {
            topic.First = new Post(topic);
            session.Add(topic);
        }

        Assert.Equal(3, await session.CountSaveAsync());
        Assert.Equal(topics.Select(t => (object?)t.First!.Value.Id), (await test.AllAsync<Topic>()).Select(t => t.First?.Key));
        Assert.All(topics, topic => Assert.Equal(1, topic.Revision));

        foreach (var topic in topics)
        {
            session.Remove(topic.First!.Value);
            session.Remove(topic);
        }

        Assert.Equal(3, await session.CountSaveAsync());
        Assert.Empty(await test.AllAsync<Post>());
    }

    [Theory, EveryStore]
    public async Task A_chain_in_one_table_is_ordered_row_by_row(string store)
    {
        await using var test = await TestStore.CreateAsync(store, b => b.Map(new StepMap()));
        await using var session = test.Store.OpenSession();
        Step[] steps = [.. Enumerable.Range(0, 200).Select(_ => new Step())];
        for (var i = 0; i < steps.Length; i++)
        {
            steps[i].Next = steps[Math.Min(i + 1, steps.Length - 1)];
        }

        session.Add(steps[0]);
        await session.SaveAsync();
        Assert.Equal(steps.OrderBy(s => s.Id).Select(s => s.Next!.Key), (await test.AllAsync<Step>()).Select(s => s.Next?.Key));

        Array.ForEach(steps, session.Remove);
        await session.SaveAsync();
        Assert.Empty(await test.AllAsync<Step>());
    }

    [Theory, EveryStore]
    public async Task A_line_moved_to_another_order_is_not_deleted(string store)
    {
        await using var test = await Shop.CreateAsync(store);
        var seeded = Order.With("A", "tea", "jam");
        seeded.Lines[0].Remarks.Add(new("green"));
        await test.SeedAsync(seeded);
        await using var session = test.Store.OpenSession();
        var (from, to) = (await session.GetAsync<Order>(1), Order.With("B", "oil"));
        var tea = from.Lines[0];

        from.Lines.Remove(tea);
        to.Lines.Insert(0, tea);
        session.Add(to);
        session.Remove(from);
        await session.SaveAsync();

        var stored = Assert.Single(await test.AllAsync<Order>());
        Assert.Equal(["tea", "oil"], stored.Products());
        Assert.Equal((seeded.Lines[0].Id, "green"), (stored.Lines[0].Id, stored.Lines[0].Remarks[0].Text));
    }

    [Theory, EveryStore]
    public async Task A_line_in_two_orders_is_refused(string store)
    {
        await using var test = await Shop.CreateAsync(store);
        await test.SeedAsync(Order.With("A", "tea"), Order.With("B"));
        await using var session = test.Store.OpenSession();
        var orders = await session.FindManyAsync<Order>([1, 2]);

        orders[1].Lines.Add(orders[0].Lines[0]);

        Assert.Equal("Lines", Assert.Single((await Assert.ThrowsAsync<InvalidEntityException>(() => session.SaveAsync())).Errors).Member);
    }

    [Theory, EveryStore]
    public async Task Deleting_what_is_still_referred_to_is_refused(string store)
    {
        await using var test = await Shop.CreateAsync(store);
        await test.SeedAsync(new Order("A") { Customer = new Customer("a@example.org") });
        await using var session = test.Store.OpenSession();
        session.Remove(await session.GetAsync<Customer>(1));

        await Assert.ThrowsAsync<ForeignKeyException>(() => session.SaveAsync());

        (await session.GetAsync<Order>(1)).Customer = new Customer("a@example.org");
        await session.SaveAsync();
        Assert.Equal(Assert.Single(await test.AllAsync<Customer>()).Id, (await test.StoredAsync<Order>(1)).Customer!.Key);
    }

    public sealed class Seat
    {
        public int Id { get; private set; }

        public required string Place { get; set; }

        public string? Guest { get; set; }
    }

    public sealed class Topic
    {
        public int Id { get; private set; }

        public int Revision { get; private set; }

        public Ref<Post>? First { get; set; }
    }

    public sealed class Post(Ref<Topic> topic)
    {
        public int Id { get; private set; }

        public Ref<Topic> Topic { get; } = topic;
    }

    public sealed class Step
    {
        public int Id { get; private set; }

        public Ref<Step>? Next { get; set; }
    }

    public sealed partial class SeatMap : Map<Seat>
    {
        protected override void Configure(MapBuilder<Seat> map)
        {
            map.Member(s => s.Place).MaxLength(10).Unique();
            map.Member(s => s.Guest).MaxLength(10).Unique();
        }
    }

    public sealed partial class TopicMap : Map<Topic>
    {
        protected override void Configure(MapBuilder<Topic> map) => map.Version(t => t.Revision);
    }

    public sealed partial class PostMap : Map<Post>;

    public sealed partial class StepMap : Map<Step>;
}
