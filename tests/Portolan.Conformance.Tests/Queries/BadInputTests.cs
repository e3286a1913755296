using System.Diagnostics.CodeAnalysis;
using System.Linq.Expressions;

namespace Portolan.Conformance.Tests.Queries;

[Collection(nameof(Shops))]
public sealed class BadInputTests(Shops shops)
{
    [Theory, EveryStore]
    public async Task Bad_counts_names_and_values_are_refused_before_anything_is_sent(string store)
    {
        await using var session = await shops.OpenAsync(store);
        var articles = session.Query<Article>();
        var broken = "half \ud800";
        Func<Task>[] bad =
        [
            () => articles.ToPageAsync(0, 10), () => articles.ToPageAsync(-1, 10), () => articles.ToPageAsync(1, 0), () => articles.ToSliceAsync(0),
            () => articles.Skip(-1).ToListAsync(), () => articles.Take(-1).ToListAsync(), () => articles.Cached(TimeSpan.Zero).ToListAsync(),
            () => articles.IgnoreFilter("none").ToListAsync(), () => articles.ThenBy(a => a.Name).ToListAsync(), () => articles.ForUpdate().ToListAsync(),
            () => articles.AnyAsync(a => a.Name == broken), () => articles.AnyAsync(a => a.Weight < double.PositiveInfinity),
            () => articles.GroupBy(a => a.Colour).ToListAsync(), () => articles.Include(a => a.Name).ToListAsync(),
            () => articles.Include(a => a.Shelves.Where(s => s.Name == "front")).ToListAsync(),
        ];

        foreach (var run in bad)
        {
            await Assert.ThrowsAsync<QueryException>(run);
        }

        Assert.Equal(0, session.StatementCount);
    }

    [Theory, EveryStore]
    [SuppressMessage("Globalization", "CA1305", Justification = "It is never run.")]
    public async Task What_no_store_can_run_is_named_and_never_run_in_the_client(string store)
    {
        await using var session = await shops.OpenAsync(store);
        Func<Shelf, bool> opaque = _ => true;
        var band = new Band(1, 5);

        // Lambdas that are kept in variables are out of the analyzer's sight.
        (Expression<Func<Article, bool>> Test, string Named)[] cases =
        [
            (a => a.Label == "x", "Article.Label"),
            (a => a.Name.PadLeft(9) == "x", "PadLeft"),
            (a => IsFine(a), nameof(IsFine)),
            (a => a.Name + a.Price == "x", "x.Name + x.Price"),
            (a => a.Price.ToString() == "1", "ToString"),
            (a => band.Contains(a.Price), "Band.Contains"),
            (a => a.Shelves.Any(opaque), "delegate"),
            (a => a.Tags.Take(1).Count() > 0, "Take"),
            (a => a.Tags.Where((tag, i) => i > 0).Any(), "index"),
            (a => a.Shelves.SelectMany(s => s.Articles.Take(1)).Any(), "flatten the results"),
        ];

        foreach (var (test, named) in cases)
        {
            Assert.Contains(named, (await Assert.ThrowsAsync<QueryException>(() => session.Query<Article>().AnyAsync(test))).Message, StringComparison.Ordinal);
        }

        Assert.Equal(0, session.StatementCount);
    }

    [Theory, EveryStore]
    public async Task A_cast_that_a_number_does_not_fit_is_the_fault_of_the_query(string store)
    {
        await using var session = await shops.OpenAsync(store);

        var error = await Assert.ThrowsAsync<QueryException>(() => session.Query<Article>().Select(a => (byte?)a.Stock).ToListAsync());

        Assert.Contains("wider type in the lambda", error.Message, StringComparison.Ordinal);
    }

    [Theory, EveryStore]
    public async Task Ten_thousand_specs_can_be_joined(string store)
    {
        var shop = await shops.InAsync(store);
        await using var session = shop.Store.OpenSession();
        var equal = Enumerable.Range(1, 10_000).Select(n => new Spec<Article>(a => a.Stock == n)).Aggregate((left, right) => left | right);
        var mixed = Enumerable.Range(4, 10_000).Select(n => n % 2 == 0 ? new Spec<Article>(a => a.Stock > n) : new(a => a.Weight == n)).Aggregate((right, left) => left | right);

        Assert.Equal((2, 3, 1), (await session.Repository<Article>().CountAsync(equal), await session.Repository<Article>().CountAsync(!equal), await session.Query<Article>().Where(mixed).CountAsync()));
        Assert.Equal((2, 1), (shop.Articles.Count(equal.IsSatisfiedBy), shop.Articles.Count(mixed.IsSatisfiedBy)));
    }

    [Theory, EveryStore]
    public async Task Nesting_works_up_to_its_limit_and_is_refused_past_it(string store)
    {
        var shop = await shops.InAsync(store);
        await using var session = shop.Store.OpenSession();
        Spec<Article> live = new(a => a.IsLive), dear = new(a => a.Price > 100);
        Spec<Article> Nest(int depth) => Enumerable.Range(0, depth).Aggregate(dear, (spec, level) => level % 2 == 0 ? spec | dear : spec & live);
        var row = Expression.Parameter(typeof(Article));
        var negated = Enumerable.Range(0, 100_000).Aggregate((Expression)Expression.Property(row, nameof(Article.IsLive)), (body, _) => Expression.Not(body));

        Assert.Equal(["anvil"], (await session.Repository<Article>().ListAsync(Nest(90))).Select(a => a.Name));
        await Assert.ThrowsAsync<QueryException>(() => session.Repository<Article>().AnyAsync(Nest(100_000)));
        await Assert.ThrowsAsync<QueryException>(() => session.Query<Article>().AnyAsync(Expression.Lambda<Func<Article, bool>>(negated, row)));
        Assert.Throws<QueryException>(() => Nest(100_000).IsSatisfiedBy(shop.Articles[0]));
        Assert.Equal(4, await Enumerable.Range(0, 5_000).Aggregate(session.Query<Article>(), (query, _) => query.Where(live)).CountAsync());
    }

    private static bool IsFine(Article article) => article.IsLive;

    private sealed record Band(decimal Least, decimal Most)
    {
        public bool Contains(decimal price) => price >= Least && price <= Most;
    }
}
