using Portolan.Chinook;

namespace Portolan.Conformance.Tests.Servers;

/// <summary>Chinook as its own scripts make it: under a linguistic collation on PostgreSQL, and one that ignores case and padding on MariaDB.</summary>
public sealed class ExistingChinookTests
{
    [Theory, EverySqlStore]
    public async Task Text_and_numbers_follow_the_same_rules_as_on_our_own_tables(string store)
    {
        await using var test = await OpenAsync(store);
        await using var session = test.Store.OpenSession();
        var tracks = session.Query<Track>().ReadOnly();
        var all = await tracks.ToListAsync();
        string[] wanted = ["intro", "Intro", "Intro ", "Meditacao", "Meditação"];

        Assert.Equal(3503, all.Count);
        Assert.Equal(all.OrderBy(t => t.Composer, StringComparer.Ordinal).ThenBy(t => t.Id).Select(t => t.Id), await tracks.OrderBy(t => t.Composer).Select(t => t.Id).ToListAsync());
        Assert.Equal(all.Select(t => t.Name).Distinct().Count(), await tracks.Select(t => t.Name).Distinct().CountAsync());
        Assert.Equal(all.Count(t => wanted.Contains(t.Name)), await tracks.Where(t => wanted.Contains(t.Name)).CountAsync());
        Assert.Equal(all.Count(t => t.Name.Contains("love")), await tracks.Where(t => t.Name.Contains("love")).CountAsync());
        Assert.Equal(all.Count(t => t.Name.ToUpperInvariant().Contains("ÇÃO")), await tracks.Where(t => t.Name.ToUpper().Contains("ÇÃO")).CountAsync());
        Assert.Equal(all.Select(t => t.Name).Max(StringComparer.Ordinal), await tracks.MaxAsync(t => t.Name));
        Assert.Equal(all.Sum(t => t.Price), await tracks.SumAsync(t => t.Price));
        Assert.False(await tracks.Where(t => t.Name == "intro" || t.Name == "Intro ").AnyAsync());
    }

    [Theory, EverySqlStore]
    public async Task A_graph_is_saved_changed_and_removed_with_generated_and_explicit_keys(string store)
    {
        await using var test = await OpenAsync(store);
        await using var session = test.Store.OpenSession();
        var (given, invoice) = (new Genre(40, "Fado"), new Invoice(customerId: 1, new DateTime(2026, 1, 2, 3, 4, 5)));
        (await session.Query<Track>().Take(6).ToListAsync()).ForEach(track => invoice.Add(track, quantity: 2));

        session.Add(given);
        session.Add(invoice);
        await session.SaveAsync();
        await test.SeedAsync(new Genre(0, "Morna"));

        await using var other = test.Store.OpenSession();
        var stored = await other.GetAsync<Invoice>(invoice.Id);
        Assert.Equal((413, 11.88m, invoice.Date), (stored.Id, stored.Total, stored.Date));
        Assert.Equal(invoice.Lines.Select(l => (l.Id, l.Track.Key)), stored.Lines.Select(l => (l.Id, l.Track.Key)));
        Assert.Equal(41, (await other.Query<Genre>().Where(g => g.Name == "Morna").SingleAsync()).Id);
        other.Remove(stored);
        await other.SaveAsync();
        Assert.Equal(2240, await other.Query<Invoice>().SumAsync(i => i.Lines.Count));
    }

    private static Task<TestStore> OpenAsync(string store) =>
        TestStore.ChinookAsync(store, b => b.UseNaming(store == Stores.PostgreSql ? Naming.SnakeCase : Naming.AsWritten).Map(ChinookMaps.All()));
}
