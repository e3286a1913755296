using Portolan.Chinook;

namespace Portolan.Conformance.Tests.Queries;

[Collection(nameof(Shops))]
public sealed class RelationLoadingTests(Shops shops)
{
    [Theory, EverySqlStore]
    public async Task A_loop_over_chinooks_tracks_that_awaits_album_and_artist_sends_three_statements(string store)
    {
        await using var test = await TestStore.ChinookAsync(store, b => b.UseNaming(store == Stores.PostgreSql ? Naming.SnakeCase : Naming.AsWritten).Map(ChinookMaps.All()));
        await using var session = test.Store.OpenSession();
        HashSet<Artist> artists = [];

        var tracks = await session.Query<Track>().ToListAsync();
        foreach (var track in tracks)
        {
            var album = await track.Album!;
            artists.Add(await album.Artist);
        }

        Assert.Equal((3503, 204, 3), (tracks.Count, artists.Count, session.StatementCount));
        Assert.Equal(0, await session.Query<Track>().CountAsync(t => t.Name.StartsWith("the")));
        Assert.Equal(57, await session.Query<Track>().CountAsync(t => t.Name.ToUpper().Contains('Ç')));
    }

    [Theory, EveryStore(true), EveryStore(false)]
    public async Task Nested_includes_take_one_statement_for_each_relation(string store, bool isTracked)
    {
        await using var session = await shops.OpenAsync(store);
        var query = session.Query<Buyer>().OrderBy(b => b.Name).Include(b => b.Sales).Include(b => b.Sales.Select(s => s.Lines.Select(l => l.Article.Value.Maker)));

        var buyers = await (isTracked ? query : query.ReadOnly()).ToListAsync();

        Assert.Equal(["Acme Acme Bolt", "Bolt Acme Acme", ""], buyers.Select(b => string.Join(' ', b.Sales.SelectMany(s => s.Lines).Select(l => l.Article.Value.Maker!.Value.Name))));

        // Buyers, sales, lines, articles with their tags and facts, and makers.
        Assert.Equal(7, session.StatementCount);
    }

    [Theory, EveryStore]
    public async Task A_filter_on_a_list_leaves_it_whole_and_an_include_changes_no_roots(string store)
    {
        await using var session = await shops.OpenAsync(store);

        var sale = await session.Query<Sale>().SingleAsync(s => s.Lines.Any(l => l.Quantity == 5));
        var page = await session.Query<Maker>().OrderBy(m => m.Name).Include(m => m.Articles).Include(m => m.Parent).ToPageAsync(1, 3);
        var manual = await session.Query<Article>().ReadOnly().Include(a => a.Manual).FirstAsync();

        Assert.Equal(3, sale.Lines.Count);
        Assert.Equal([2, 2, 0], page.Items.Select(m => m.Articles.Count));
        Assert.Equal("Lift with care", manual.Manual!.Value);
    }

    [Theory, EveryStore]
    public async Task Read_only_objects_are_not_the_sessions(string store)
    {
        await using var session = await shops.OpenAsync(store);
        var tracked = await session.Query<Maker>().FirstAsync();
        var loose = await session.Query<Maker>().ReadOnly().FirstAsync();

        loose.Name = "Changed";
        await session.SaveAsync();

        Assert.NotSame(tracked, loose);
        Assert.Equal(2, session.StatementCount);
    }
}
