using Portolan.Chinook;

namespace Portolan.Conformance.Tests.Mapping;

/// <summary>Reads the databases that Chinook's own scripts make. The figures are those that the sqlite3 shell gives.</summary>
public sealed class ChinookTests
{
    [Theory, EverySqlStore]
    public async Task All_of_Chinook_loads_with_the_right_counts_and_totals(string store)
    {
        await using var test = await TestStore.ChinookAsync(store, b => b.UseNaming(store == Stores.PostgreSql ? Naming.SnakeCase : Naming.AsWritten).Map(ChinookMaps.All()));
        await using var session = test.Store.OpenSession();

        var artists = await session.Query<Artist>().Include(a => a.Albums).ToListAsync();
        var tracks = await session.Query<Track>().ToListAsync();
        var playlists = await session.Query<Playlist>().Include(p => p.Tracks).ToListAsync();
        var employees = await session.Query<Employee>().Include(e => e.Reports).Include(e => e.Customers).ToListAsync();
        var invoices = await session.Query<Invoice>().ToListAsync();
        var lines = invoices.SelectMany(i => i.Lines).ToList();

        Assert.Equal((275, 347), (artists.Count, artists.Sum(a => a.Albums.Count)));
        Assert.Equal((25, 5), ((await session.Query<Genre>().ToListAsync()).Count, (await session.Query<MediaType>().ToListAsync()).Count));
        Assert.Equal((3503, 1_378_778_040L, 3680.97m), (tracks.Count, tracks.Sum(t => (long)t.Milliseconds), tracks.Sum(t => t.Price)));
        Assert.Equal((18, 8715), (playlists.Count, playlists.Sum(p => p.Tracks.Count)));
        Assert.Equal((8, 7, 59), (employees.Count, employees.Sum(e => e.Reports.Count), employees.Sum(e => e.Customers.Count)));
        Assert.Equal((412, 2240, 2328.60m), (invoices.Count, lines.Count, invoices.Sum(i => i.Total)));
        Assert.All(invoices, invoice => Assert.Equal(invoice.Total, invoice.Lines.Sum(l => l.UnitPrice * l.Quantity)));
        Assert.Equal((new DateTime(2021, 1, 1), new Address("Theodor-Heuss-Straße 34", "Stuttgart", null, "Germany", "70174")), (invoices[0].Date, invoices[0].Billing));
        Assert.Equal("Balls to the Wall", (await lines[0].Track).Name);

        var statements = session.StatementCount;
        await session.SaveAsync();
        Assert.Equal(statements, session.StatementCount);
    }
}
