namespace Portolan.Conformance.Tests.Queries;

[Collection(nameof(Shops))]
public sealed class PagingTests(Shops shops)
{
    [Theory, EveryStore]
    public async Task Sorts_put_nulls_first_text_by_code_point_and_the_key_last(string store)
    {
        await using var session = await shops.OpenAsync(store);
        var articles = session.Query<Article>();

        Assert.Equal("BEadç", await InitialsAsync(articles.OrderBy(a => a.Name)));
        Assert.Equal("çEBad", await InitialsAsync(articles.OrderBy(a => a.Stock)));
        Assert.Equal("daBEç", await InitialsAsync(articles.OrderByDescending(a => a.Stock)));
        Assert.Equal("adEçB", await InitialsAsync(articles.OrderBy(a => a.Trim)));
        Assert.Equal("EçdBa", await InitialsAsync(articles.OrderByDescending(a => a.Id).OrderBy(a => a.Price)));
        Assert.Equal("EBaçd", await InitialsAsync(articles.OrderBy(a => a.Maker!.Value.Name).ThenBy(a => a.Price)));
    }

    [Theory, EveryStore]
    public async Task Pages_count_from_one_and_know_the_total(string store)
    {
        await using var session = await shops.OpenAsync(store);
        var names = session.Query<Article>().Select(a => a.Name);

        Page<string>[] pages = [await names.ToPageAsync(1, 2), await names.ToPageAsync(3, 2), await names.ToPageAsync(4, 2), await names.ToPageAsync(int.MaxValue, int.MaxValue)];

        Assert.Equal([["anvil", "Bell"], ["Egg"], [], []], pages.Select(page => page.Items));
        Assert.All(pages, page => Assert.Equal(5, page.Total));
        Assert.Equal(3, pages[0].PageCount);
    }

    [Theory, EveryStore]
    public async Task Slices_walk_mixed_directions_ties_and_nulls_as_the_list_does(string store)
    {
        await using var session = await shops.OpenAsync(store);
        var articles = session.Query<Article>();
        Query<Article>[] sorts =
        [
            articles,
            articles.OrderBy(a => a.Price),
            articles.OrderBy(a => a.Expires).ThenByDescending(a => a.Size!.Height).ThenBy(a => a.Name),
            articles.OrderByDescending(a => a.Maker!.Value.Country).ThenBy(a => a.Stock),
            articles.OrderByDescending(a => a.IsLive).ThenBy(a => a.Weight).ThenBy(a => a.Added).ThenBy(a => a.Checked),
            articles.OrderBy(a => a.Price / 7).ThenByDescending(a => a.Shelves.Count).Take(4),
        ];

        foreach (var sort in sorts.Select(sort => sort.Select(a => a.Name)))
        {
            Assert.Equal(await sort.Skip(0).ToListAsync(), await WalkAsync(sort, size: 1));
            Assert.Equal(await sort.Skip(0).ToListAsync(), await WalkAsync(sort, size: 2));
        }

        Assert.Equal(2, (await WalkAsync(session.Query<Shelf>(), size: 1)).Count);
        Assert.Equal([1, 2, 2], await WalkAsync(articles.GroupBy(a => a.Maker).Select(g => g.Count()), size: 1));
        Assert.Null((await articles.ToSliceAsync(5)).Next);
    }

    [Theory, EveryStore]
    public async Task A_cursor_is_refused_when_it_is_damaged_or_on_another_sort(string store)
    {
        await using var session = await shops.OpenAsync(store);
        var articles = session.Query<Article>();
        var byName = articles.OrderBy(a => a.Name);
        var cursor = (await byName.ToSliceAsync(2)).Next!;
        var sent = session.StatementCount;
        string[] damaged = ["", "!", "AAAA", cursor[..^2], cursor + "AA", .. cursor.Select((c, i) => $"{cursor[..i]}{(c == 'A' ? 'Q' : 'A')}{cursor[(i + 1)..]}")];

        foreach (var text in damaged)
        {
            await Assert.ThrowsAsync<QueryException>(() => byName.ToSliceAsync(2, text));
        }

        await Assert.ThrowsAsync<QueryException>(() => articles.OrderByDescending(a => a.Name).ToSliceAsync(2, cursor));
        await Assert.ThrowsAsync<QueryException>(() => articles.OrderBy(a => a.Note).ToSliceAsync(2, cursor));
        await Assert.ThrowsAsync<QueryException>(() => session.Query<Maker>().OrderBy(m => m.Name).ToSliceAsync(2, cursor));
        Assert.Equal(sent, session.StatementCount);
        Assert.Equal(["anvil"], (await byName.Where(a => a.Price > 100).Select(a => a.Name).ToSliceAsync(9, cursor)).Items);
    }

    [Theory, EveryStore]
    public async Task A_cursor_of_the_first_format_still_opens(string store)
    {
        await using var session = await shops.OpenAsync(store);
        var sort = session.Query<Article>().OrderByDescending(a => a.Price).ThenBy(a => a.Stock).ThenBy(a => a.Added).ThenBy(a => a.Name).Select(a => a.Name);
        var cursor = await File.ReadAllTextAsync(Path.Combine(AppContext.BaseDirectory, "Formats", "cursor-1.txt"));

        Assert.Equal(["çay 100%", "Egg"], (await sort.ToSliceAsync(9, cursor.Trim())).Items);
    }

    private static async Task<string> InitialsAsync(Query<Article> articles) => string.Concat(await articles.Select(a => a.Name[0]).ToListAsync());

    private static async Task<List<T>> WalkAsync<T>(Query<T> query, int size)
    {
        List<T> items = [];
        string? after = null;
        do
        {
            var slice = await query.ToSliceAsync(size, after);
            Assert.InRange(slice.Items.Count, 1, size);
            items.AddRange(slice.Items);
            after = slice.Next;
        }
        while (after is not null && items.Count < 99);

        return items;
    }
}
