namespace Portolan.Conformance.Tests.Queries;

/// <summary>The examples of the pages on queries, paging and set-based writes.</summary>
public sealed class ExampleTests
{
    // doc: prepared-declare
    private static readonly PreparedQuery<Colour, int, Article> Cheapest = PreparedQuery.Create(
        (Query<Article> articles, Colour colour, int count) =>
            articles.Where(a => a.Colour == colour).OrderBy(a => a.Price).Take(count));
    // end

    [Fact]
    public async Task Reading_gives_what_the_pages_say()
    {
        await using var shop = await ShopData.CreateAsync(Stores.Memory);
        await using var session = shop.Store.OpenSession();
        var (may, june) = (new DateTime(2025, 5, 1), new DateTime(2025, 6, 1));

        // doc: query-relations
        // Blue articles that buyers in Germany paid for last month.
        List<Article> articles = await session.Query<Sale>()
            .Where(s => s.Buyer.Value.Home!.Country == "Germany" && s.Paid >= may && s.Paid < june)
            .SelectMany(s => s.Lines)
            .Select(l => l.Article.Value)
            .Where(a => a.Colour == Colour.Blue)
            .Distinct()
            .ToListAsync();
        // end

        // doc: query-specs
        var cheap = new Spec<Article>(a => a.Price < 5m);
        var inStock = new Spec<Article>(a => a.Stock > 0);

        int count = await session.Query<Article>().Where(cheap & !inStock).CountAsync();
        bool isCheap = cheap.IsSatisfiedBy(articles[0]);
        bool sellsCheap = await session.Query<Maker>().AnyAsync(m => m.Articles.Any(a => cheap.IsSatisfiedBy(a)));
        // end

        // doc: query-select
        var makers = await session.Query<Maker>()
            .OrderBy(m => m.Name)
            .Select(m => new
            {
                m.Name,
                Stock = m.Articles.Sum(a => a.Stock),                                   // a subquery
                Names = m.Articles.OrderBy(a => a.Price).Select(a => a.Name).ToList(),  // one more statement
            })
            .ToListAsync();
        // end

        // doc: query-group
        var report = await session.Query<SaleLine>()
            .GroupBy(l => l.Article.Value.Name)
            .Where(g => g.Count() > 1)
            .Select(g => new { Article = g.Key, Revenue = g.Sum(l => l.Quantity * l.Article.Value.Price) })
            .OrderByDescending(row => row.Revenue)
            .ToListAsync();
        // end

        // doc: query-include
        List<Buyer> buyers = await session.Query<Buyer>()
            .Include(b => b.Sales.Select(s => s.Lines.Select(l => l.Article.Value.Maker)))
            .ToListAsync();
        // end

        // doc: prepared-run
        List<Article> blue = await Cheapest.For(session, Colour.Blue, 10).ToListAsync();
        // end

        Assert.Equal(("anvil", 2, false, true), (articles.Single().Name, count, isCheap, sellsCheap));
        Assert.Equal(["Bell", "anvil"], makers[0].Names);
        Assert.Equal([69.93m, 69.93m], report.Select(row => row.Revenue));
        Assert.Equal(6, buyers.SelectMany(b => b.Sales).SelectMany(s => s.Lines).Count(l => l.Article.Value.Maker!.IsLoaded));
        Assert.Equal(["drill_bit", "anvil"], blue.Select(a => a.Name));
    }

    [Fact]
    public async Task Paging_gives_what_the_page_says()
    {
        await using var shop = await ShopData.CreateAsync(Stores.Memory);
        await using var session = shop.Store.OpenSession();
        using var output = new StringWriter();

        // doc: paging
        Query<Article> byPrice = session.Query<Article>().OrderByDescending(a => a.Price);

        Page<Article> page = await byPrice.ToPageAsync(number: 2, size: 3);

        Slice<Article> first = await byPrice.ToSliceAsync(size: 3);
        Slice<Article> second = await byPrice.ToSliceAsync(size: 3, after: first.Next);

        await foreach (Article article in byPrice.ReadOnly().StreamAsync())
        {
            await output.WriteLineAsync(article.Name);
        }
        // end

        Assert.Equal(page.Items, second.Items);
        Assert.Equal((5, null), (page.Total, second.Next));
        Assert.StartsWith("anvil", output.ToString(), StringComparison.Ordinal);
    }

    [Fact]
    public async Task Writing_does_what_the_page_says()
    {
        await using var shop = await ShopData.CreateAsync(Stores.Memory);
        await using var session = shop.Store.OpenSession();
        var messageId = 1;

        // doc: set-writes
        int sold = await session.Query<Article>()
            .Where(a => a.Name == "anvil" && a.Stock > 0)
            .UpdateAsync(u => u.Set(a => a.Stock, a => a.Stock - 1).Set(a => a.Note, "selling"));

        int dropped = await session.Query<Sale>().Where(s => s.Paid == null).DeleteAsync();

        int invited = await session.Query<Buyer>()
            .Where(b => b.Home!.Country == "Germany")
            .InsertIntoAsync<Recipient>(i => i.Set(r => r.MessageId, messageId).Set(r => r.BuyerId, b => b.Id));
        // end

        Assert.Equal((1, 1, 1), (sold, dropped, invited));
    }
}
