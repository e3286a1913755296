using System.Net;
using System.Text.Json.Nodes;
using MusicStore.Domain.Sales;
using Portolan.Testing;

namespace MusicStore.Tests.Http;

public sealed class StoreTests
{
    private static readonly string[] Pages =
    [
        "/", "/?q=THE&genre=1&sort=artist", "/?sort=title&page=2", "/albums/2", "/playlists", "/playlists/1", "/cart", "/invoices", "/messages",
        "/account/logins", "/office", "/office/albums", "/office/albums/1", "/office/messages", "/office/sales.csv", "/api/tracks?sort=-price,album&after=", "/health",
    ];

    [Theory]
    [InlineData("memory")]
    [InlineData("csv")]
    [InlineData("json")]
    [InlineData("xml")]
    public async Task The_shop_sells_and_shows_every_page_without_a_database(string kind)
    {
        await using var shop = new RunningShop(folder => kind == "memory" ? kind : $"{kind}:{folder.File("data")}");

        await SellAndBrowseAsync(shop);
    }

    [Fact]
    public async Task The_shop_sells_from_the_real_Chinook_file()
    {
        var path = "";
        await using var shop = new RunningShop(folder => $"sqlite:{path = SharedData.CopyTo(folder, "chinook/chinook.sqlite")}");

        await SellFromChinookAsync(shop);

        await using var connection = new Microsoft.Data.Sqlite.SqliteConnection($"Data Source={path};Pooling=false");
        await connection.OpenAsync();
        await using var command = connection.CreateCommand();
        command.CommandText = "SELECT i.Total || ' ' || count(*) || ' ' || BillingCity FROM Invoice i JOIN InvoiceLine USING (InvoiceId) WHERE InvoiceId = 413";
        Assert.Equal("8.91 10 Faro", await command.ExecuteScalarAsync());
    }

    [Theory]
    [InlineData("postgresql")]
    [InlineData("mysql")]
    public async Task The_shop_sells_from_Chinook_on_a_server(string kind)
    {
        var server = await DatabaseServer.SharedAsync(kind);
        await using var database = await server.CreateChinookAsync();
        await using var shop = new RunningShop(_ => $"{kind}:{database.ConnectionString}");

        await SellFromChinookAsync(shop);
    }

    [Theory]
    [InlineData("oracle:")]
    [InlineData("sqlite:")]
    public void An_unknown_store_or_a_file_that_is_no_database_ends_the_start_without_a_crash(string kind)
    {
        using var folder = new TempFolder();
        File.WriteAllText(folder.File("notes.txt"), "This is no database, only some notes.");
        string[] args = ["--store", kind + folder.File("notes.txt"), "--urls", "http://127.0.0.1:0", "--outbox", folder.File("outbox")];

        Assert.Equal(1, typeof(Program).Assembly.EntryPoint!.Invoke(null, [args]));
        Assert.Equal("This is no database, only some notes.", File.ReadAllText(folder.File("notes.txt")));
    }

    private static async Task SellFromChinookAsync(RunningShop shop)
    {
        await SellAndBrowseAsync(shop);

        using var visitor = await Visitor.SignedInAsync(shop, "LuisG@embraer.com.br");
        await using var session = shop.Store.OpenSession();
        Assert.Equal((413, 60), (await session.Query<Invoice>().CountAsync(), await session.Query<Customer>().CountAsync()));
        Assert.Equal(3503, (int)JsonNode.Parse(await visitor.PageAsync("/api/tracks"))!["total"]!);
        Assert.Equal(
            """{"id":1,"name":"For Those About To Rock (We Salute You)","composer":"Angus Young, Malcolm Young, Brian Johnson","milliseconds":343719,"price":0.99,"album":"For Those About To Rock We Salute You","genre":"Rock"}""",
            await visitor.PageAsync("/api/tracks/1"));
        Assert.Equal(HttpStatusCode.OK, await visitor.StatusAsync("/invoices/98"));
    }

    private static async Task SellAndBrowseAsync(RunningShop shop)
    {
        using var staff = await Visitor.SignedInAsync(shop, RunningShop.Staff);
        await staff.AddAlbumAsync(1);
        await staff.PostAsync("/cart/coupon", await staff.FormAsync("/cart"), ("coupon", "welcome10"));

        Assert.Contains("Coupon WELCOME10", await staff.PageAsync(await staff.OrderAsync()));
        await staff.PostAsync("/office/messages", await staff.FormAsync("/office/messages"), ("Country", "Portugal"), ("Subject", "Tide news"), ("Body", "Hello"));
        Assert.Contains("Tide news", await staff.PageAsync("/messages"));
        await staff.PostAsync(
            "/office/albums/2",
            (await staff.FormAsync("/office/albums/2")).Where(f => !f.Key.StartsWith("Tracks")).ToDictionary(),
            ("Title", "Renamed"),
            ("ArtistId", "1"));
        Assert.Contains("<h1>Renamed</h1>", await staff.PageAsync("/albums/2"));
        foreach (var page in Pages)
        {
            Assert.Equal((page, HttpStatusCode.OK), (page, await staff.StatusAsync(page)));
        }
    }
}
