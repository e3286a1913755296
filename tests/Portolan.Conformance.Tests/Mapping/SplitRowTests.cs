namespace Portolan.Conformance.Tests.Mapping;

/// <summary>One class over several tables, and members that load on demand.</summary>
public sealed partial class SplitRowTests
{
    [Theory, EveryStore]
    public async Task A_class_over_two_tables_is_read_in_one_statement_and_removed_from_both(string store)
    {
        await using var test = await CreateAsync(store);
        await test.SeedAsync(new Article("a", "long") { Id = 1, Views = 5 }, new Article("b", "longer") { Id = 2 });

        Assert.Equal(("A", 6), await test.ChangeAsync<Article>(1, a => (a.Title, a.Views) = ("A", 6)) is var changed ? (changed.Title, changed.Views) : default);
        await using var session = test.Store.OpenSession();
        Assert.Equal("A", (await session.Query<Article>().Where(a => a.Views > 0).SingleAsync()).Title);
        Assert.Equal(1, session.StatementCount);

        await test.RemoveAsync<Article>(1);
        await test.SeedAsync(new Article("again", "") { Id = 1 });
        Assert.Equal(0, (await test.ReadAsync<Article>(1)).Views);
    }

    [Theory, EveryStore]
    public async Task A_lazy_member_loads_when_awaited_for_the_whole_result(string store)
    {
        await using var test = await CreateAsync(store);
        await test.SeedAsync(new Article("a", "long") { Scan = new byte[] { 1, 2 } }, new Article("b", "longer"));
        await using var session = test.Store.OpenSession();
        var articles = await session.Query<Article>().OrderBy(a => a.Title).ToListAsync();

        Assert.False(articles[0].Body.IsLoaded);
        Assert.Null(articles[1].Scan);
        Assert.Equal(("long", "longer"), (await articles[0].Body, await articles[1].Body));
        Assert.Equal(2, session.StatementCount);
        Assert.Equal([1, 2], await articles[0].Scan!);
        Assert.Equal("b", (await session.Query<Article>().Where(a => a.Body.Value.EndsWith("er")).SingleAsync()).Title);
    }

    [Theory, EveryStore]
    public async Task A_save_leaves_an_unloaded_member_alone_and_writes_one_that_was_replaced_or_edited(string store)
    {
        await using var test = await CreateAsync(store);
        await test.SeedAsync(new Article("a", "long") { Id = 1, Review = new Review() });
        await test.ChangeAsync<Article>(1, a => a.Title = "A");
        await using (var session = test.Store.OpenSession())
        {
            var article = await session.GetAsync<Article>(1);
            Assert.Equal("long", await article.Body);
            (await article.Review!).Stars = 4;
            await session.SaveAsync();
        }

        await test.ChangeAsync<Article>(1, a => a.Body = "short");

        await using var reader = test.Store.OpenSession();
        var loaded = await reader.GetAsync<Article>(1);
        Assert.Equal(("short", 4), (await loaded.Body, (await loaded.Review!).Stars));
        Assert.Null((await test.ChangeAsync<Article>(1, a => a.Review = null)).Review);
    }

    [Theory, EveryStore]
    public async Task The_rules_of_a_lazy_member_hold_once_it_has_a_value(string store)
    {
        await using var test = await CreateAsync(store);
        await test.SeedAsync(new Article("a", "long") { Id = 1 });

        var error = await Assert.ThrowsAsync<InvalidEntityException>(() => test.ChangeAsync<Article>(1, a => a.Review = new Review { Stars = 6 }));

        Assert.Contains("Article.Review.Stars: Give at most five.", error.Message);
    }

    private static Task<TestStore> CreateAsync(string store) => TestStore.CreateAsync(store, b => b.Map(new ArticleMap()));

    public sealed class Review
    {
        public int? Stars { get; set; }

        public string? Text { get; set; }
    }

    // doc: mapping-lazy
    public sealed class Article(string title, string body)
    {
        public int Id { get; init; }
        public string Title { get; set; } = title;
        public int Views { get; set; }
        public Ref<string> Body { get; set; } = body;      // read by `await article.Body`
        public Ref<byte[]>? Scan { get; set; }
        public Ref<Review>? Review { get; set; }           // a value object
    }

    public sealed partial class ArticleMap : Map<Article>
    {
        protected override void Configure(MapBuilder<Article> map)
        {
            map.Member(a => a.Views).InTable("ArticleStats", "ArticleId");
            map.Member(a => a.Review).Lazy().InTable("ArticleReview");
            map.Member(a => a.Review!.Value.Stars).Must(stars => stars <= 5, "Give at most five.");
        }
    }
    // end
}
