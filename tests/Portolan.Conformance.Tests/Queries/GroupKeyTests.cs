namespace Portolan.Conformance.Tests.Queries;

[Collection(nameof(Shops))]
public sealed class GroupKeyTests(Shops shops)
{
    [Theory, EveryStore]
    public async Task An_aggregate_can_read_the_key_of_its_group(string store)
    {
        await using var session = await shops.OpenAsync(store);
        var byPrice = session.Query<Article>().GroupBy(a => a.Price);

        Assert.Equal([-0.6m, 0m, 69.93m, 360m], await byPrice.Select(g => g.Sum(a => (a.Stock ?? 0) * g.Key)).ToListAsync());
        Assert.Equal([9.99m, 120m], await byPrice.Skip(1).Where(g => g.Any(a => a.Stock < g.Key)).Select(g => g.Key).ToListAsync());
        Assert.Equal(
            [12m, 19.98m + 49.95m],
            await session.Query<SaleLine>().GroupBy(l => l.Article.Value).Where(g => g.Key.Colour == Colour.Blue)
                .Select(g => g.Sum(l => l.Quantity * g.Key.Price) / (g.Key.Price > 100 ? 10 : 1)).ToListAsync());
    }

    [Theory, EveryStore]
    public async Task An_aggregate_that_reads_another_of_its_group_is_refused_before_anything_is_sent(string store)
    {
        await using var session = await shops.OpenAsync(store);
        var query = session.Query<Article>().GroupBy(a => a.Colour).Select(g => g.Count(a => a.Price > g.Average(b => b.Price)));

        Assert.Contains("another aggregate", (await Assert.ThrowsAsync<QueryException>(() => query.ToListAsync())).Message, StringComparison.Ordinal);
        Assert.Equal(0, session.StatementCount);
    }

    [Theory, EveryStore]
    public async Task Equal_objects_meet_whichever_branch_of_a_choice_gives_them(string store)
    {
        await using var session = await shops.OpenAsync(store);
        var (makers, articles) = (session.Query<Maker>(), session.Query<Article>());

        Assert.Equal(["Acme", "Idle"], (await makers.Select(m => m.Parent == null ? m : m.Parent.Value).Distinct().ToListAsync()).Select(m => m.Name));
        Assert.Equal([1, 4], await articles.GroupBy(a => a.Maker!.Value.Parent ?? a.Maker).Select(g => g.Count()).ToListAsync());
        Assert.Equal([3, 1, 1], await articles.GroupBy(a => a.IsNew ? null : a.Stock > 5 ? null : a.Maker).Select(g => g.Count()).ToListAsync());
        Assert.Equal(
            [new("x", Colour.Red), new("x", Colour.Blue), null],
            await articles.Select(a => a.Stock == null ? null : a.IsLive ? new Tag("x", a.Stock > 0 ? Colour.Blue : Colour.Red) : new Tag("x", a.Colour)).Distinct().ToListAsync());

        var lists = await makers.OrderBy(m => m.Name).Select(m => m.Articles.Select(a => a.Price > 0 ? null : new Tag(a.Name, a.Colour)).Distinct().ToList()).ToListAsync();
        Assert.Equal([1, 1, 0], lists.Select(list => list.Count));
    }

    [Theory, EveryStore]
    public async Task A_choice_whose_sides_cannot_be_compared_is_refused(string store)
    {
        await using var session = await shops.OpenAsync(store);
        var usual = new Size(40, 20);

        await Assert.ThrowsAsync<QueryException>(() => session.Query<Article>().Select(a => a.Size ?? usual).Distinct().ToListAsync());
        Assert.Equal([1, 40], await session.Query<Article>().Select(a => (a.Size ?? usual).Width).Distinct().ToListAsync());
    }

    private sealed record Tag(string Text, Colour Colour);
}
