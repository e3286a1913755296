using System.Linq.Expressions;
using Microsoft.Extensions.DependencyInjection;
using static Portolan.Caching.Tests.CachedShop;

namespace Portolan.Caching.Tests;

public sealed class ReadTests
{
    [Theory, EveryStore]
    public async Task Queries_pages_counts_and_finds_are_answered_from_the_cache(string store)
    {
        await using var shop = await OpenAsync(store);

        await shop.MissThenHitAsync("Kind of Blue", async s => (await s.Query<Album>().Cached(Life).ToListAsync()).Single().Title);
        await shop.MissThenHitAsync(1, async s => (int)await s.Query<Album>().Cached(Life).CountAsync());
        await shop.MissThenHitAsync(2, async s => (int)(await s.Query<Album>().IgnoreFilter("shown").Cached(Life).ToPageAsync(1, 1)).Total);
        await shop.MissThenHitAsync("Bootleg", async s => (await s.Query<Album>().IgnoreFilter("shown").Cached(Life).ToPageAsync(2, 1)).Items.Single().Title);
        await shop.MissThenHitAsync("jazz", async s => (await s.Query<Tag>().Cached(Life).ToSliceAsync(5, null)).Items.Single().Name);
        await shop.MissThenHitAsync(1, async s => (await s.Query<Artist>().Include(a => a.Albums).Cached(Life).SingleAsync()).Albums.Value.Count);
        await shop.MissThenHitAsync("Miles", async s => (await s.GetAsync<Artist>(1)).Name);
        await shop.MissThenHitAsync(null, async s => await s.FindAsync<Artist>(99));
        await shop.MissThenHitAsync(1, async s => (await s.FindManyAsync<Artist>([1, 99])).Count);
        await shop.MissThenHitAsync(4, async s => (await s.GetAsync<Order>(1)).AllNumbers.Count());
        await shop.MissThenHitAsync(4, async s => (await s.Query<Order>().Cached(Life).ToPageAsync(1, 5)).Items.Single().AllNumbers.Count());
    }

    [Fact]
    public async Task What_does_not_ask_for_the_cache_does_not_use_it()
    {
        await using var shop = await OpenAsync();
        for (var i = 0; i < 2; i++)
        {
            Assert.Equal(1, (await shop.ReadAsync(s => s.Query<Artist>().ToListAsync())).Statements);
            Assert.Equal(1, (await shop.ReadAsync(s => s.GetAsync<Tag>(1).AsTask())).Statements);
        }
    }

    [Fact]
    public async Task Each_session_gets_objects_of_its_own_which_it_can_save()
    {
        await using var shop = await OpenAsync();
        var (first, _) = await shop.ReadAsync(s => s.GetAsync<Order>(1).AsTask());
        first.Renumber(99);

        await using var session = shop.Store.OpenSession();
        var second = await session.GetAsync<Order>(1);
        Assert.Equal((0, 0), (session.StatementCount, second.AllNumbers.Max()));
        second.Renumber(1);
        await session.SaveAsync();

        await shop.MissThenHitAsync(1, async s => (await s.GetAsync<Order>(1)).AllNumbers.Min());
    }

    [Theory, EveryStore]
    public async Task Every_kind_of_value_comes_back_as_it_was_read(string store)
    {
        await using var shop = await OpenAsync(store);
        await shop.Test.SeedAsync(EveryKind());
        Task<(Sample Value, int Statements)> ReadSampleAsync() => shop.ReadAsync(s => s.Query<Sample>().Cached(Life).SingleAsync());
        var (stored, _) = await ReadSampleAsync();
        (await ReadSampleAsync()).Value.Bytes[0] = 7;

        var (cached, statements) = await ReadSampleAsync();

        Assert.Equal((stored, 0), (cached with { Bytes = stored.Bytes }, statements));
        Assert.Equal([0, 255], cached.Bytes);
    }

    [Fact]
    public async Task An_entry_as_the_first_version_wrote_it_still_opens()
    {
        await using var shop = await OpenAsync();
        await shop.ReadAsync(s => s.Query<Sample>().Cached(Life).ToListAsync());
        var key = Assert.Single(shop.Cache.Written, entry => entry.Value is byte[]).Key;
        var written = await File.ReadAllTextAsync(Path.Combine(AppContext.BaseDirectory, "Formats", "entry-1.hex"));
        await shop.Cache.SetAsync(key, Convert.FromHexString(written.Trim()));

        var (rows, _) = await shop.ReadAsync(s => s.Query<Sample>().Cached(Life).ToListAsync());

        Assert.Equivalent(EveryKind(), Assert.Single(rows), strict: true);
    }

    [Fact]
    public async Task Queries_that_differ_in_any_part_have_different_keys()
    {
        await using var shop = await OpenAsync();
        string[] one = ["a", "bc"], other = ["ab", "c"];
        Expression<Func<Album, bool>>[] tests =
        [
            a => a.Id == 1, a => a.Id == 2, a => a.Id != 1, a => a.Id > 1, a => a.Id + 1 == 2, a => a.Id - 1 == 2, a => a.Artist.Value.Id == 3,
            a => a.Title == "k", a => a.Title == "K", a => a.Title == "k ", a => a.Title.StartsWith("kk"), a => a.Title.EndsWith("kk"),
            a => a.Title.ToUpper() == "K", a => a.Title.ToLower() == "K", a => a.Artist.Value.Name == "k", a => one.Contains(a.Title), a => other.Contains(a.Title),
            a => a.Id == 1 && a.Title == "k", a => a.Id == 1 || a.Title == "k", a => a.Tags.Any(), a => !a.Tags.Any(),
        ];
        Func<Query<Album>, Query<Album>>[] variants =
        [
            q => q, q => q.IgnoreFilter("shown"), q => q.OrderBy(a => a.Title), q => q.OrderByDescending(a => a.Title), q => q.Take(1), q => q.Take(2), q => q.Skip(1),
            .. tests.Select(test => (Func<Query<Album>, Query<Album>>)(q => q.Where(test))),
        ];

        foreach (var variant in variants)
        {
            var (expected, _) = await shop.ReadAsync(async s => string.Join(',', (await variant(s.Query<Album>()).ToListAsync()).Select(a => a.Id)));
            await shop.MissThenHitAsync(expected, async s => string.Join(',', (await variant(s.Query<Album>()).Cached(Life).ToListAsync()).Select(a => a.Id)));
        }

        await shop.MissThenHitAsync(true, s => s.Query<Tag>().Cached(Life).AnyAsync());
        await shop.MissThenHitAsync(false, s => s.Query<Tag>("old").Cached(Life).AnyAsync());
    }

    [Fact]
    public void The_key_was_written_for_the_query_tree_as_it_is()
    {
        // A node or a property that is new here must be added to QueryPrint, or two different queries would share their rows.
        var nodes = typeof(DataStore).Assembly.GetTypes().Where(type => type.Namespace == "Portolan.Storage" && !type.IsAbstract && IsNode(type));
        var shape = nodes.Select(type => $"{type.Name}{type.GetProperties().Count(p => p.DeclaringType == type && p.GetIndexParameters().Length == 0 && !p.GetMethod!.IsStatic)}");

        Assert.Equal(
            "Aggregate3 Argument1 Arithmetic3 Call2 Cast1 Choice2 Coalesce2 ColumnRef2 Comparison3 Exists1 InList2 InQuery2 IsNull1 Join3 KeyMatch2 ListSource2 "
            + "Literal1 Logical2 Not1 Ordering2 OutputRef2 QuerySource1 Select10 Subquery1 TableSource1 TextMatch3",
            string.Join(' ', shape.Order(StringComparer.Ordinal)));

        static bool IsNode(Type? type) => type is not null && (type.Name is "Scalar" or "Source" or "Select" or "Join" or "Ordering" || IsNode(type.BaseType));
    }

    [Theory, EveryStore]
    public async Task No_tenant_gets_what_was_cached_for_another(string store)
    {
        await using var shop = await OpenAsync(store);
        await using (var all = shop.Store.OpenSessionForAllTenants())
        {
            all.Add(new Memo(1, "first"));
            all.Add(new Memo(2, "second"));
            await all.SaveAsync();
            all.Clear();
            Assert.Equal(2, (await all.FindManyAsync<Memo>([1, 2])).Count);
            Assert.Equal(2, (await all.Query<Memo>().Cached(Life).ToListAsync()).Count);
        }

        foreach (var (tenant, text) in new[] { (1, "first"), (2, "second") })
        {
            await shop.MissThenHitAsync(text, async s => (await s.Query<Memo>().Cached(Life).ToListAsync()).Single().Text, tenant);
            await shop.MissThenHitAsync(text, async s => (await s.Query<Memo>().Cached(Life).ToPageAsync(1, 1)).Items.Single().Text, tenant);
            await shop.MissThenHitAsync(text, s => s.Query<Memo>().Select(m => m.Text).Cached(Life).SingleAsync(), tenant);
            await shop.MissThenHitAsync(text, async s => (await s.FindManyAsync<Memo>([1, 2])).Single().Text, tenant);
            await shop.MissThenHitAsync(tenant == 1, async s => await s.FindAsync<Memo>(1) is not null, tenant);
        }

        Assert.NotNull(await Record.ExceptionAsync(() => shop.ReadAsync(s => s.Query<Memo>().Cached(Life).ToListAsync())));
    }

    [Fact]
    public async Task Two_databases_share_a_cache_under_their_own_names()
    {
        await using var shop = await OpenAsync();
        await using var other = await TestStore.CreateAsync(Stores.Memory, b => Maps(b).UseCache("other", shop.Cache, Patient));
        await other.SeedAsync(new Artist("Nina"));

        Assert.Equal("Miles", (await shop.ReadAsync(NameAsync)).Value);
        Assert.Equal("Nina", (await ReadAsync(other.Store, NameAsync)).Value);
    }

    [Fact]
    public async Task A_result_over_the_limit_is_read_from_the_store_each_time()
    {
        await using var shop = await OpenAsync(options: new() { MaxEntryBytes = 1000, Timeout = Patient.Timeout });
        await RenameAsync(shop.Store, new string('x', 500));

        await shop.ReadAsync(NameAsync);

        Assert.Equal((new string('x', 500), 1), await shop.ReadAsync(NameAsync));
    }

    [Fact]
    public async Task Readers_of_one_missing_entry_send_one_statement_between_them()
    {
        await using var shop = await OpenAsync(Stores.Sqlite);
        await shop.ReadAsync(s => s.GetAsync<Artist>(1).AsTask());
        shop.Cache.Before = async () => await Task.Yield();

        var reads = await Task.WhenAll(Enumerable.Range(0, 20).Select(_ => Task.Run(() => shop.ReadAsync(NameAsync))));

        Assert.Equal(1, reads.Sum(read => read.Statements));
    }

    [Fact]
    public async Task The_cache_is_taken_from_the_services()
    {
        var services = new ServiceCollection();
        // doc: caching-setup
        services.AddHybridCache();
        services.AddPortolan(b => b.UseMemory().Map(new ArtistMap(), new AlbumMap(), new TagMap()).UseCache("shop"));
        // end
        await using var provider = services.BuildServiceProvider();
        var store = provider.GetRequiredService<DataStore>();
        await using var session = store.OpenSession();

        // doc: caching-query
        var page = await session.Query<Album>()
            .Where(a => a.Artist.Value.Name == "Miles")
            .OrderBy(a => a.Title)
            .Cached(TimeSpan.FromMinutes(5))
            .ToPageAsync(1, 20);
        // end

        Assert.Empty(page.Items);
        Assert.Contains("AddHybridCache", Assert.Throws<InvalidOperationException>(() => new DataStoreBuilder().UseMemory().UseCache("shop").Build()).Message);
    }

    private static Sample EveryKind()
    {
        var when = new DateTime(2030, 1, 2, 3, 4, 5, 6, 7);
        return new(
            1, true, long.MinValue, -1.5e300, -79228162514264.337593543950335m, "é😀 ", [0, 255], Guid.Parse("01234567-89ab-cdef-0123-456789abcdef"),
            when, new(when, TimeSpan.Zero), DateOnly.MaxValue, new(23, 59, 59), TimeSpan.FromHours(-30), null);
    }
}
