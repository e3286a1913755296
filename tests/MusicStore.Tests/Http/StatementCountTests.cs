using System.Collections.Concurrent;
using System.Diagnostics;
using MusicStore.Domain.Catalogue;
using MusicStore.Domain.Messaging;
using MusicStore.Domain.Sales;
using Portolan;

namespace MusicStore.Tests.Http;

/// <summary>Counts the statements of whole requests, by the trace id that each one brings.</summary>
public sealed class StatementCountTests : IDisposable
{
    private readonly ConcurrentDictionary<ActivityTraceId, int> _counts = new();
    private readonly ActivityListener _listener;

    public StatementCountTests()
    {
        _listener = new ActivityListener
        {
            ShouldListenTo = source => source.Name is "Portolan" or "Microsoft.AspNetCore",
            Sample = (ref _) => ActivitySamplingResult.AllData,

            // The login's key is renewed by the clock, in whichever request comes next.
            ActivityStarted = span => _counts.AddOrUpdate(
                span.TraceId, 0, (_, count) => count + (span is { Source.Name: "Portolan", DisplayName: not "UPDATE Identities" } ? 1 : 0)),
        };
        ActivitySource.AddActivityListener(_listener);
    }

    [Fact]
    public async Task No_page_sends_more_statements_for_more_rows()
    {
        await using var shop = new RunningShop();
        using var staff = await Visitor.SignedInAsync(shop, RunningShop.Staff);

        var few = await MeasureAsync(shop, staff, rows: 2);
        var many = await MeasureAsync(shop, staff, rows: 5);

        Assert.Equal(few.Select(p => (p.Page, p.Statements)), many.Select(p => (p.Page, p.Statements)));
        Assert.DoesNotContain(few, p => p.Statements == 0);

        // The checkout only sums its rows. Every other page must have listed the new ones.
        Assert.All(few.Zip(many).Where(p => p.First.Page != "checkout"), p => Assert.True(p.Second.Length > p.First.Length, $"{p.First.Page} did not grow."));
    }

    [Fact]
    public async Task The_catalogue_comes_from_the_cache_until_an_album_changes()
    {
        await using var shop = new RunningShop();
        using var visitor = new Visitor(shop);
        var cold = await GetAsync(shop, visitor, "/", emptyCache: true);

        var warm = await GetAsync(shop, visitor, "/", emptyCache: false);
        await shop.Store.RunAsync(session =>
        {
            session.Add(new Album("Fresh Pressing", new Artist("Newcomer")));
            return Task.CompletedTask;
        });

        Assert.Equal((true, 0), (cold.Statements > 0, warm.Statements));
        Assert.Contains("Fresh Pressing", await visitor.PageAsync("/"));
    }

    public void Dispose() => _listener.Dispose();

    /// <summary>Adds that many rows to all that the pages show, each with an album, an artist and a customer of its own.</summary>
    private static Task<(Album Album, Playlist Playlist)> GrowAsync(RunningShop shop, int rows) => shop.Store.RunAsync(async session =>
    {
        var staff = await session.Query<Customer>().Where(c => c.Email == RunningShop.Staff).SingleAsync();
        var format = await session.GetAsync<MediaType>(1);
        var (album, playlist) = (new Album("Grown", new Artist("Grown")), new Playlist("Grown"));
        for (var i = 0; i < rows; i++)
        {
            var single = new Track("Grown", format, 1000, 1m) { Album = new Album("Grown", new Artist($"Grown {i}")), Genre = new Genre($"Grown {i}") };
            var customer = new Customer($"grown{rows}.{i}@example.com");
            customer.UpdateDetails("Grown", $"{i}", new Address("Quay", "Port", null, null, $"Land {rows}.{i}"));
            var message = new Message("Land", "Grown", "Hello", DateTime.UtcNow);
            playlist.Tracks.Add(single);
            session.Add(new Track("Grown", format, 1000, 1m) { Album = album });
            session.Add(new Album("Grown", album.Artist));
            session.Add(new Playlist("Grown"));
            session.Add(new Invoice(staff, DateTime.UtcNow, [single]));
            session.Add(new Invoice(customer, new DateTime(2001, 1, 1), [single]));
            session.Add(message);
            await session.SaveAsync();
            session.Add(new MessageRecipient(message.Id, staff.Id));
        }

        session.Add(playlist);
        return (album, playlist);
    });

    private async Task<List<(string Page, int Statements, int Length)>> MeasureAsync(RunningShop shop, Visitor staff, int rows)
    {
        var (album, playlist) = await GrowAsync(shop, rows);
        using var elsewhere = new Visitor(shop);
        await elsewhere.AuthAsync("login", new { identifier = RunningShop.Staff, password = RunningShop.Password });
        await staff.AddAlbumAsync(album.Id);
        var invoice = await staff.OrderAsync();
        await staff.AddAlbumAsync(album.Id);

        var results = new List<(string, int, int)>();
        (string Page, string Url)[] pages =
        [
            ("catalogue", "/?q=grown"), ("album", $"/albums/{album.Id}"), ("playlists", "/playlists"), ("playlist", $"/playlists/{playlist.Id}"),
            ("cart", "/cart"), ("checkout", "/checkout"), ("invoices", "/invoices"), ("invoice", invoice), ("inbox", "/messages"), ("logins", "/account/logins"),
            ("sales", "/office?year=2001"), ("export", "/office/sales.csv"), ("office albums", "/office/albums?q=grown"), ("editor", $"/office/albums/{album.Id}"),
            ("messages", "/office/messages"), ("api", "/api/tracks?name=Grown"),
        ];
        foreach (var (page, url) in pages)
        {
            var (statements, length) = await GetAsync(shop, staff, url, emptyCache: true);
            results.Add((page, statements, length));
        }

        await staff.OrderAsync();
        return results;
    }

    private async Task<(int Statements, int Length)> GetAsync(RunningShop shop, Visitor visitor, string url, bool emptyCache)
    {
        await (emptyCache ? shop.Store.InvalidateCacheAsync() : Task.CompletedTask);
        var trace = ActivityTraceId.CreateRandom();
        using var request = new HttpRequestMessage(HttpMethod.Get, url) { Headers = { { "traceparent", $"00-{trace}-{ActivitySpanId.CreateRandom()}-01" } } };
        var body = await (await visitor.Http.SendAsync(request)).EnsureSuccessStatusCode().Content.ReadAsStringAsync();
        return (_counts[trace], body.Length);
    }
}
