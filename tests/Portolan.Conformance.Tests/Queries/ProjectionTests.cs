namespace Portolan.Conformance.Tests.Queries;

[Collection(nameof(Shops))]
public sealed class ProjectionTests(Shops shops)
{
    [Theory, EveryStore]
    public async Task Records_classes_anonymous_types_and_single_values_take_one_statement(string store)
    {
        await using var session = await shops.OpenAsync(store);
        var articles = session.Query<Article>().OrderBy(a => a.Id);

        Assert.Equal([new("anvil", "Acme"), new("Egg", null)], await articles.Where(a => a.Price > 99 || a.Price < 1).Select(a => new Row(a.Name, a.Maker!.Value.Name)).ToListAsync());
        Assert.Equal(new { Trim = Colour.Red, Sku = new Sku("A-1"), IsNew = false, Rank = 1, Shelves = 1 }, await articles.Select(a => new { a.Trim, a.Sku, a.IsNew, Rank = (int)a.Trim, Shelves = a.Shelves.Count }).FirstAsync());
        Assert.Equal([new(40, 20), null, null, new(1, 20), null], await articles.Select(a => a.Size).ToListAsync());
        Assert.Equal([("anvil", 240m)], await articles.Take(1).Select(a => ValueTuple.Create(a.Name, a.Price * 2)).ToListAsync());
        var cards = await articles.Select(a => new Card { Title = a.Name, Maker = a.Maker == null ? null : new Row(a.Maker.Value.Name, "maker"), Notes = new List<string>() }).ToListAsync();

        Assert.Equal(["Acme", "Acme", "Bolt", "Bolt", null], cards.Select(card => card.Maker?.Name));
        Assert.NotSame(cards[0].Notes, cards[1].Notes);
        Assert.Equal(5, session.StatementCount);
    }

    [Theory, EveryStore]
    public async Task A_projection_reads_its_columns_alone_and_holds_no_values(string store)
    {
        await using var session = await shops.OpenAsync(store);
        var secret = "hunter2";

        var text = session.Query<Article>().Where(a => a.Note == secret).Select(a => a.Name).ToString();

        Assert.Contains("Name", text, StringComparison.Ordinal);
        Assert.DoesNotContain("Price", text, StringComparison.Ordinal);
        Assert.DoesNotContain(secret, text, StringComparison.Ordinal);
    }

    [Theory, EveryStore]
    public async Task Steps_go_on_from_a_projection_and_from_a_take(string store)
    {
        await using var session = await shops.OpenAsync(store);
        var dearest = session.Query<Article>().OrderByDescending(a => a.Price).Take(3);

        Assert.Equal(["Bell", "drill_bit"], await dearest.Where(a => a.Price < 10).Select(a => a.Name).ToListAsync());
        Assert.Equal(["drill_bit", "anvil", "Bell"], await dearest.Select(a => new Row(a.Name, a.Maker!.Value.Name)).OrderByDescending(row => row.Maker).Select(row => row.Name).ToListAsync());
        Assert.Equal(["drill_bit"], await dearest.Skip(1).Skip(1).Take(5).Select(a => a.Name).ToListAsync());
        Assert.Equal((3, 139.98m, false), (await dearest.CountAsync(), await dearest.SumAsync(a => a.Price), await dearest.Skip(3).AnyAsync()));
        Assert.Empty(await dearest.Take(0).ToListAsync());
    }

    [Theory, EveryStore]
    public async Task Select_many_gives_the_items_of_each_owner_in_turn(string store)
    {
        await using var session = await shops.OpenAsync(store);
        var shelved = session.Query<Shelf>().OrderBy(s => s.Name).SelectMany(s => s.Articles.Where(a => a.Name != s.Name));

        Assert.Equal(["Bell", "Egg", "anvil", "Bell"], (await shelved.ToListAsync()).Select(a => a.Name));
        Assert.Equal([1, 0, 2, 1], await shelved.ReadOnly().StreamAsync().Select(a => a.Tags.Count).ToListAsync());
        Assert.Equal([["iron", "tool"], ["brass"]], await shelved.Skip(2).Select(a => a.Tags).ToListAsync());
        Assert.Equal(["Acme"], await shelved.SelectMany(a => a.Maker!.Value.Articles).Select(a => a.Maker!.Value.Name).Distinct().ToListAsync());
    }

    [Theory, EveryStore]
    public async Task Each_nested_list_takes_one_statement_for_all_rows(string store)
    {
        await using var session = await shops.OpenAsync(store);

        var makers = await session.Query<Maker>().OrderBy(m => m.Name)
            .Select(m => new
            {
                m.Name,
                Articles = m.Articles.Where(a => a.Name != m.Name).OrderBy(a => a.Price).Select(a => new { a.Name, a.Tags, Shelves = a.Shelves.Select(s => s.Name).Order().ToArray() }).ToList(),
            })
            .ToListAsync();

        Assert.Equal(
            ["Acme: Bell(brass|back,front) anvil(iron,tool|front)", "Bolt: çay 100%(|) drill_bit(tool|)", "Idle: "],
            makers.Select(m => $"{m.Name}: {string.Join(' ', m.Articles.Select(a => $"{a.Name}({string.Join(',', a.Tags)}|{string.Join(',', a.Shelves)})"))}"));
        Assert.Equal(4, session.StatementCount);
    }

    [Theory, EveryStore]
    public async Task Take_and_distinct_hold_for_each_nested_list(string store)
    {
        await using var session = await shops.OpenAsync(store);

        var sales = await session.Query<Sale>().OrderBy(s => s.Id).Skip(1)
            .Select(s => new { Top = s.Lines.OrderByDescending(l => l.Quantity).Select(l => l.Quantity).Take(2), Names = s.Lines.Select(l => l.Article.Value.Name).Distinct().ToList() })
            .ToListAsync();
        var facts = await session.Query<Article>().Where(a => a.Price == 2.5m).Select(a => a.Facts).SingleAsync();

        Assert.Equal([[2], [5, 2], []], sales.Select(s => s.Top));
        Assert.Equal([["drill_bit"], ["drill_bit", "Bell"], []], sales.Select(s => s.Names));
        Assert.Equal(new Dictionary<string, string> { ["origin"] = "TR", ["kind"] = "tea" }, facts);
    }

    [Theory, EveryStore]
    public async Task Objects_in_a_projection_are_the_sessions_own_and_complete_before_it_is_made(string store)
    {
        await using var session = await shops.OpenAsync(store);

        var sales = await session.Query<Sale>().OrderBy(s => s.Id).Select(s => new Counted(s, s.Buyer)).ToListAsync();
        var makers = await session.Query<Article>().OrderBy(a => a.Id).Select(a => a.Maker!.Value).ToListAsync();
        var last = await session.Query<Buyer>().OrderBy(b => b.Id).Select(b => b.Sales.OrderByDescending(s => s.Paid).FirstOrDefault()).ToListAsync();

        Assert.Equal([2, 1, 3, 0], sales.Select(s => s.Lines));
        Assert.Same(await sales[0].Sale.Buyer, sales[1].Buyer.Value);
        Assert.Equal(["Acme", "Acme", "Bolt", "Bolt", null], makers.Select(m => m?.Name));
        Assert.Equal([sales[0].Sale, sales[3].Sale, null], last);
    }

    [Theory, EveryStore]
    public async Task Groups_give_their_keys_and_aggregates(string store)
    {
        var shop = await shops.InAsync(store);
        await using var session = shop.Store.OpenSession();

        var report = await session.Query<Article>()
            .GroupBy(a => new { a.Maker!.Value.Country, IsDear = a.Price > 5 })
            .Select(g => new { g.Key, Count = g.Count(), Live = g.Count(a => a.IsLive), Sum = g.Sum(a => a.Price), Least = g.Min(a => a.Stock), Mean = g.Average(a => a.Stock), Trims = g.Select(a => a.Trim).Distinct().Count() })
            .ToListAsync();

        Assert.Equal(
            shop.Articles
                .GroupBy(a => new { a.Maker?.Value.Country, IsDear = a.Price > 5 }).OrderBy(g => g.Key.Country).ThenBy(g => g.Key.IsDear)
                .Select(g => new { g.Key, Count = g.Count(), Live = g.Count(a => a.IsLive), Sum = g.Sum(a => a.Price), Least = g.Min(a => a.Stock), Mean = g.Average(a => a.Stock), Trims = g.Select(a => a.Trim).Distinct().Count() }),
            report);
    }

    [Theory, EveryStore]
    public async Task Groups_can_be_filtered_sorted_counted_and_keyed_by_an_object(string store)
    {
        await using var session = await shops.OpenAsync(store);
        var byMaker = session.Query<Article>().GroupBy(a => a.Maker);

        Assert.Equal(["Bolt", "Acme"], await byMaker.Where(g => g.Count() > 1).OrderBy(g => g.Sum(a => a.Price)).Select(g => g.Key!.Value.Name).ToListAsync());
        Assert.Equal(["Bolt"], await byMaker.Where(g => !g.All(a => a.IsLive)).Select(g => g.Key!.Value.Name).ToListAsync());
        Assert.Equal((3, 2), (await byMaker.CountAsync(), await byMaker.MaxAsync(g => g.Count())));
        Assert.Equal([5], await session.Query<Article>().GroupBy(a => 1).Select(g => g.Count()).ToListAsync());
        Assert.Empty(await session.Query<Recipient>().GroupBy(r => 1).Select(g => g.Count()).ToListAsync());
    }

    [Theory, EveryStore]
    public async Task Distinct_counts_null_and_keeps_the_order_of_first_occurrence(string store)
    {
        await using var session = await shops.OpenAsync(store);
        var articles = session.Query<Article>();

        Assert.Equal([null, "DE"], await articles.Select(a => a.Maker!.Value.Country).Distinct().ToListAsync());
        Assert.Equal([120m, 9.99m, 2.5m, 0.3m], await articles.OrderByDescending(a => a.Price).Select(a => a.Price).Distinct().ToListAsync());
        Assert.Equal([Colour.Amber, Colour.Red, Colour.Blue], await articles.OrderBy(a => a.Price).Select(a => a.Colour).Distinct().ToListAsync());
        Assert.Equal(["same"], await articles.Select(a => "same").Distinct().ToListAsync());
        Assert.Equal(3, await articles.Select(a => a.Size).Distinct().CountAsync());
        Assert.Equal(["Bell", "anvil", "drill_bit"], (await session.Query<SaleLine>().Select(l => l.Article.Value).Distinct().OrderBy(a => a.Name).ToListAsync()).Select(a => a.Name));
    }

    [Theory, EveryStore]
    public async Task Aggregates_follow_linq_also_over_nothing(string store)
    {
        await using var session = await shops.OpenAsync(store);
        var (all, none) = (session.Query<Article>(), session.Query<Article>().Where(a => a.Price < 0));

        Assert.Equal((142.78m, 8, 28.556m, 2.0), (await all.SumAsync(a => a.Price), await all.Select(a => a.Stock).SumAsync(), await all.AverageAsync(a => a.Price), await all.AverageAsync(a => a.Stock)));
        Assert.Equal(("Bell", Colour.Amber, true), (await all.Select(a => a.Name).MinAsync(), await all.Select(a => a.Trim).MaxAsync(), await all.MaxAsync(a => a.IsNew)));
        Assert.Equal((0m, 0, null, null), (await none.SumAsync(a => a.Price), await none.SumAsync(a => a.Stock), await none.MaxAsync(a => (decimal?)a.Price), await none.AverageAsync(a => a.Stock)));
        Assert.Contains("Decimal?", (await Assert.ThrowsAsync<QueryException>(() => none.MinAsync(a => a.Price))).Message, StringComparison.Ordinal);
    }

    [Theory, EveryStore]
    public async Task First_and_single_say_how_many_they_found(string store)
    {
        await using var session = await shops.OpenAsync(store);
        var articles = session.Query<Article>();

        Assert.Equal("anvil", (await articles.FirstAsync()).Name);
        Assert.Null(await articles.SingleOrDefaultAsync(a => a.Price < 0));
        Assert.Equal(0, await articles.Where(a => a.Price < 0).Select(a => a.Id).FirstOrDefaultAsync());
        await Assert.ThrowsAsync<EntityNotFoundException>(() => articles.FirstAsync(a => a.Price < 0));
        await Assert.ThrowsAsync<QueryException>(() => articles.SingleAsync(a => a.Price == 9.99m));
    }

    private sealed record Row(string Name, string? Maker);

    private sealed record Counted(Sale Sale, Ref<Buyer> Buyer)
    {
        public int Lines { get; } = Sale.Lines.Count;
    }

    private sealed class Card
    {
        public required string Title { get; init; }

        public Row? Maker { get; init; }

        public List<string>? Notes { get; init; }
    }
}
