using static Portolan.Caching.Tests.CachedShop;

namespace Portolan.Caching.Tests;

public sealed class InvalidationTests
{
    [Theory, EveryStore]
    public async Task Every_kind_of_write_invalidates_what_read_its_table_and_nothing_else(string store)
    {
        await using var shop = await OpenAsync(store);
        static async Task<string> TagsAsync(DataSession s) => string.Join(' ', await s.Query<Tag>().OrderBy(t => t.Name).Select(t => t.Name).Cached(Life).ToListAsync());
        await shop.MissThenHitAsync("Miles", NameAsync);
        await shop.MissThenHitAsync("jazz", TagsAsync);
        (Func<DataSession, Task> Write, string Expected)[] writes =
        [
            (async s => (await s.GetAsync<Tag>(1)).Name = "cool", "cool"),
            (s => s.Query<Tag>().UpdateAsync(u => u.Set(t => t.Name, "bop")), "bop"),
            (s => s.BulkInsertAsync([new Tag("free")]), "bop free"),
            (s => s.GetOrCreateAsync<Tag>(t => t.Id == 99, () => new("soul")), "bop free soul"),
            (s => s.Query<Artist>().InsertIntoAsync<Tag>(i => i.Set(t => t.Name, "swing")), "bop free soul swing"),
            (s => s.UpsertAsync(new Tag("funk"), t => t.Name), "bop free funk soul swing"),
            (s => s.Query<Tag>().Where(t => t.Id > 1).DeleteAsync(), "bop"),
            (async s => s.Remove(await s.GetAsync<Tag>(1)), ""),
        ];

        foreach (var (write, expected) in writes)
        {
            await using var session = shop.Store.OpenSession();
            await write(session);
            await session.SaveAsync();
            await shop.MissThenHitAsync(expected, TagsAsync);
        }

        Assert.Equal(("Miles", 0), await shop.ReadAsync(NameAsync));
    }

    [Theory, EveryStore]
    public async Task A_join_a_subquery_and_a_link_table_count_as_read(string store)
    {
        await using var shop = await OpenAsync(store);
        static Task<string> JoinedAsync(DataSession s) => s.Query<Album>().Select(a => a.Artist.Value.Name).Cached(Life).SingleAsync();
        static Task<bool> TaggedAsync(DataSession s) => s.Query<Album>().Where(a => a.Tags.Any(t => t.Name == "jazz")).Cached(Life).AnyAsync();
        await shop.MissThenHitAsync("Miles", JoinedAsync);
        await shop.MissThenHitAsync(false, TaggedAsync);

        await RenameAsync(shop.Store, "Davis");
        await shop.MissThenHitAsync("Davis", JoinedAsync);
        await shop.Store.RunAsync(async s => (await s.GetAsync<Album>(1)).Tags.Add(await s.GetAsync<Tag>(1)));
        await shop.MissThenHitAsync(true, TaggedAsync);
        await shop.Store.RunAsync(async s => (await s.GetAsync<Tag>(1)).Name = "cool");
        await shop.MissThenHitAsync(false, TaggedAsync);
    }

    [Fact]
    public async Task Any_write_invalidates_a_view()
    {
        await using var shop = await OpenAsync(Stores.Sqlite, configure: b => b.Map(new ArtistNameMap()));
        await shop.Test.Database.ExecuteAsync("CREATE VIEW artist_names AS SELECT Name FROM Artist");
        await shop.MissThenHitAsync(new ArtistName("Miles"), s => s.Query<ArtistName>().Cached(Life).SingleAsync());

        await RenameAsync(shop.Store, "Davis");

        await shop.MissThenHitAsync(new ArtistName("Davis"), s => s.Query<ArtistName>().Cached(Life).SingleAsync());
    }

    [Theory, EveryStore(true), EveryStore(false)]
    public async Task A_transaction_neither_reads_the_cache_nor_fills_it_and_only_its_commit_invalidates(string store, bool commits)
    {
        await using var shop = await OpenAsync(store);
        await shop.MissThenHitAsync("Miles", NameAsync);
        await using var session = shop.Store.OpenSession();
        await using var transaction = await session.BeginTransactionAsync();
        var written = shop.Cache.Written.Count;

        await NameAsync(session);
        var artist = await session.GetAsync<Artist>(1);
        Assert.Equal(2, session.StatementCount);
        await using (var savepoint = await session.BeginTransactionAsync())
        {
            artist.Name = "Davis";
            await savepoint.CommitAsync();
        }

        await (await session.BeginTransactionAsync()).RollbackAsync();
        Assert.Equal(("Davis", written), (await NameAsync(session), shop.Cache.Written.Count));
        Assert.Equal(("Miles", 0), await shop.ReadAsync(NameAsync));

        await (commits ? transaction.CommitAsync() : transaction.RollbackAsync());
        Assert.Equal(commits ? ("Davis", 1) : ("Miles", 0), await shop.ReadAsync(NameAsync));
    }

    [Theory, EverySqlStore]
    public async Task A_read_beside_an_open_stream_cannot_fill_the_cache_with_the_streams_old_state(string store)
    {
        await using var shop = await OpenAsync(store);
        await shop.Store.RunAsync(s => s.BulkInsertAsync(Enumerable.Range(0, 3000).Select(i => new Tag($"{i}"))));
        await using var session = shop.Store.OpenSession();

        await foreach (var _ in session.Query<Tag>().ReadOnly().StreamAsync())
        {
            await RenameAsync(shop.Store, "Davis");
            await NameAsync(session);
            break;
        }

        Assert.Equal(("Davis", 1), await shop.ReadAsync(NameAsync));
        Assert.Equal((session.StatementCount, "Davis", session.StatementCount), (session.StatementCount, await NameAsync(session), session.StatementCount));
    }

    [Fact]
    public async Task A_replica_that_lags_never_fills_the_cache()
    {
        await using var shop = await OpenAsync(Stores.PostgreSql);
        await using var lagging = await TestStore.CreateAsync(Stores.PostgreSql, b => Maps(b));
        await lagging.SeedAsync(new Artist("Old"), Order.Create());
        await shop.Store.RunAsync(async s => (await s.GetAsync<Order>(1)).Renumber(1));
        await using var store = Maps(new DataStoreBuilder()).UseCache("shop", shop.Cache, Patient)
            .UsePostgreSql(shop.Test.Database.ConnectionString, replicas: lagging.Database.ConnectionString).Build();
        async Task<(string, int)> ReadBothAsync(bool fromReplica)
        {
            await using var session = store.OpenSession(new DataSessionOptions { ReadFromReplica = fromReplica });
            return (await NameAsync(session), (await session.GetAsync<Order>(1)).Number);
        }

        Assert.Equal(("Old", 0), await ReadBothAsync(fromReplica: true));
        Assert.Equal(("Miles", 1), await ReadBothAsync(fromReplica: false));
        Assert.Equal(("Miles", 1), await ReadBothAsync(fromReplica: true));
    }

    [Fact]
    public async Task A_write_that_Portolan_cannot_see_shows_after_the_call_or_the_time_to_live()
    {
        await using var shop = await OpenAsync(Stores.Sqlite);
        static async Task<int> LineAsync(DataSession s) => (await s.GetAsync<Order>(1)).Lines[0].Number;
        await shop.MissThenHitAsync("Miles", NameAsync);
        await shop.MissThenHitAsync(0, LineAsync);
        var store = shop.Store;
        await using var session = store.OpenSession();

        // doc: caching-invalidate
        await session.ExecuteAsync($"UPDATE Artist SET Name = upper(Name)");
        await store.InvalidateCacheAsync<Artist>();
        // end
        await shop.MissThenHitAsync("MILES", NameAsync);

        await shop.Test.Database.ExecuteAsync("UPDATE OrderLine SET Number = 1; UPDATE Artist SET Name = 'Davis'");
        Assert.Equal((0, 0), await shop.ReadAsync(LineAsync));
        await store.InvalidateCacheAsync<Order>();
        await shop.MissThenHitAsync(1, LineAsync);
        Assert.Equal(("MILES", 0), await shop.ReadAsync(NameAsync));
        await store.InvalidateCacheAsync();
        await shop.MissThenHitAsync("Davis", NameAsync);

        await shop.Test.Database.ExecuteAsync("UPDATE Artist SET Name = 'Late'");
        shop.Time.Advance(Life - TimeSpan.FromSeconds(1));
        Assert.Equal(("Davis", 0), await shop.ReadAsync(NameAsync));
        shop.Time.Advance(TimeSpan.FromSeconds(1));
        await shop.MissThenHitAsync("Late", NameAsync);
    }
}
