using System.Data;

namespace Portolan.Conformance.Tests.UnitOfWork;

public sealed partial class DirectWriteTests
{
    [Theory, EveryStore]
    public async Task An_upsert_inserts_or_changes_the_one_row_with_its_value(string store)
    {
        await using var test = await CreateAsync(store);
        await using var session = test.Store.OpenSession();

        // doc: upsert
        await session.UpsertAsync(new Stock("tea", barcode: "501") { Count = 5 }, s => s.Product);
        // end
        var tea = await session.Query<Stock>().SingleAsync();
        await session.UpsertAsync(new Stock("tea", barcode: "502") { Count = 8 }, s => s.Product);

        Assert.Same(tea, await session.Query<Stock>().SingleAsync());
        Assert.True(tea is { Barcode: "502", Count: 8, Revision: 2 });
    }

    [Theory, EveryStore]
    public async Task An_upsert_never_overwrites_a_row_that_collides_on_another_key(string store)
    {
        await using var test = await CreateAsync(store);
        await test.SeedAsync(new Stock("tea", "501") { Count = 5 });
        await using var session = test.Store.OpenSession();

        await Assert.ThrowsAsync<DuplicateKeyException>(() => session.UpsertAsync(new Stock("jam", "501"), s => s.Product));
        await Assert.ThrowsAsync<QueryException>(() => session.UpsertAsync(new Stock("jam", "502"), s => s.Count));
        await Assert.ThrowsAsync<InvalidEntityException>(() => session.UpsertAsync(new Stock("jam", "502"), s => s.Id));

        Assert.True(await test.AllAsync<Stock>() is [{ Product: "tea", Count: 5, Revision: 1 }]);
    }

    [Theory, EveryStore]
    public async Task Racing_upserts_leave_one_row_and_each_counts(string store)
    {
        await using var test = await CreateAsync(store);

        await Task.WhenAll(Enumerable.Range(0, 8).Select(i => Task.Run(() => test.Store.RunAsync(session => session.UpsertAsync(new Stock("tea", $"{i}"), s => s.Product)))));

        Assert.Equal(8, Assert.Single(await test.AllAsync<Stock>()).Revision);
    }

    [Theory, EveryStore(false), EveryStore(true)]
    public async Task Racing_get_or_creates_all_get_one_row(string store, bool inTransactions)
    {
        await using var test = await CreateAsync(store);

        var keys = await Task.WhenAll(Enumerable.Range(0, 8).Select(i => Task.Run(async () =>
        {
            await using var session = test.Store.OpenSession();
            return await (inTransactions ? test.Store.RunAsync(s => GetAsync(s, i)) : GetAsync(session, i));
        })));

        Assert.Equal(Assert.Single(await test.AllAsync<Stock>()).Id, Assert.Single(keys.Distinct()));

        static async Task<int> GetAsync(DataSession session, int i) => (await session.GetOrCreateAsync(s => s.Product == "tea", () => new Stock("tea", $"{i}"))).Id;
    }

    [Theory, OnStores(Stores.PostgreSql, Stores.MySql)]
    public async Task The_losers_of_a_get_or_create_keep_their_transactions(string store)
    {
        await using var test = await CreateAsync(store);
        await using var winner = test.Store.OpenSession();
        await using var first = await winner.BeginTransactionAsync();
        var tea = await winner.GetOrCreateAsync(s => s.Product == "tea", () => new Stock("tea", "0"));
        var creating = 0;

        var losers = Task.WhenAll(Enumerable.Range(1, 6).Select(i => Task.Run(async () =>
        {
            await using var session = test.Store.OpenSession();
            await using var transaction = await session.BeginTransactionAsync();
            var stock = await session.GetOrCreateAsync(s => s.Product == "tea", () => new Stock("tea", $"{Interlocked.Increment(ref creating)}"));
            await transaction.CommitAsync();
            return stock.Id;
        })));
        await TestRun.UntilAsync(() => Task.FromResult(Volatile.Read(ref creating) == 6), "all have missed the row");
        await first.CommitAsync();

        Assert.Equal(Enumerable.Repeat(tea.Id, 6), await losers);
    }

    [Theory, EveryServer(true), EveryServer(false)]
    public async Task A_get_or_create_whose_snapshot_is_older_than_the_row_finds_it_or_is_a_conflict(string store, bool joins)
    {
        await using var test = await CreateAsync(store);
        await using var connection = await test.Database.OpenAsync();
        await using var owners = await connection.BeginTransactionAsync(IsolationLevel.RepeatableRead);
        await using var session = joins ? test.Store.JoinSession(connection, owners) : test.Store.OpenSession();
        await using var own = joins ? null : await session.BeginTransactionAsync(IsolationLevel.RepeatableRead);
        Assert.False(await session.Query<Stock>().AnyAsync());
        await test.SeedAsync(new Stock("tea", "first"));

        var late = session.GetOrCreateAsync(s => s.Product == "tea", () => new Stock("tea", "second"));

        if (store == Stores.PostgreSql)
        {
            await Assert.ThrowsAsync<ConcurrencyConflictException>(() => late);
        }
        else
        {
            Assert.Equal("first", (await late).Barcode);
        }
    }

    [Theory, EveryStore]
    public async Task Get_or_create_leaves_other_changes_pending_and_a_refused_object_out(string store)
    {
        await using var test = await CreateAsync(store);
        await using var session = test.Store.OpenSession();
        session.Add(new Stock("pending", "1"));

        var tea = await session.GetOrCreateAsync(s => s.Product == "tea", () => new Stock("tea", "2"));
        await Assert.ThrowsAsync<DuplicateKeyException>(() => session.GetOrCreateAsync(s => s.Product == "jam", () => new Stock("jam", "2")));

        Assert.Same(tea, await session.Query<Stock>().SingleAsync());
        await session.SaveAsync();
        Assert.Equal(["tea", "pending"], (await test.AllAsync<Stock>()).Select(s => s.Product));
    }

    [Theory, EveryStore]
    public async Task A_bulk_insert_is_one_statement_and_later_keys_still_work(string store)
    {
        await using var test = await CreateAsync(store);
        await using var session = test.Store.OpenSession();

        // doc: bulk-insert
        long count = await session.BulkInsertAsync(Enumerable.Range(1, 5000).Select(i => new Stock($"item {i}", $"{i}")));
        // end

        Assert.Equal((5000, 1), (count, session.StatementCount));
        await session.BulkInsertAsync([new Stock("given", "x") { Id = 20_000 }]);
        var next = new Stock("next", "y");
        await test.SeedAsync(next);
        Assert.True(next.Id > 20_000);
        Assert.Equal(5002, await session.Query<Stock>().Where(s => s.Revision == 1).CountAsync());
    }

    [Theory, EveryStore]
    public async Task A_bulk_insert_that_fails_late_leaves_nothing(string store)
    {
        await using var test = await CreateAsync(store);
        await using var session = test.Store.OpenSession();
        var good = Enumerable.Range(1, 2000).Select(i => new Stock($"item {i}", $"{i}"));

        await Assert.ThrowsAsync<InvalidEntityException>(() => session.BulkInsertAsync(good.Append(new(new string('x', 41), "x"))));
        await Assert.ThrowsAsync<DuplicateKeyException>(() => session.BulkInsertAsync(good.Append(new("item 1", "x"))));
        await Assert.ThrowsAsync<FormatException>(() => session.BulkInsertAsync(good.Select(s => s.Barcode == "1999" ? throw new FormatException() : s)));

        Assert.Equal(0, await session.Query<Stock>().CountAsync());
    }

    [Theory, EveryStore]
    public async Task A_direct_write_refuses_to_drop_what_an_object_owns(string store)
    {
        await using var test = await Shop.CreateAsync(store);
        await using var session = test.Store.OpenSession();

        Assert.Contains("Order.Lines", (await Assert.ThrowsAsync<InvalidEntityException>(() => session.BulkInsertAsync([Order.With("A", "tea")]))).Message);
    }

    private static Task<TestStore> CreateAsync(string store) => TestStore.CreateAsync(store, b => b.Map(new StockMap()));

    public sealed class Stock(string product, string barcode)
    {
        public int Id { get; init; }

        public string Product { get; } = product;

        public string Barcode { get; } = barcode;

        public int Count { get; set; }

        public int Revision { get; private set; }
    }

    public sealed partial class StockMap : Map<Stock>
    {
        protected override void Configure(MapBuilder<Stock> map)
        {
            map.Member(s => s.Product).MaxLength(40).Unique();
            map.Member(s => s.Barcode).MaxLength(20).Unique();
            map.Version(s => s.Revision);
        }
    }
}
