using System.Net;
using System.Net.Sockets;
using Portolan.Testing;

namespace MusicStore.Tests.Http;

public sealed class FailureTests
{
    [Fact]
    public async Task A_form_that_cannot_be_read_gets_a_page()
    {
        await using var shop = new RunningShop(_ => "memory");
        using var visitor = new Visitor(shop);

        var response = await visitor.PostAsync("/cart/coupon", await visitor.FormAsync("/albums/1"), ("coupon", "\0"));

        Assert.Equal(HttpStatusCode.BadRequest, response.StatusCode);
        Assert.Contains("That did not work", await response.Content.ReadAsStringAsync());
        Assert.Equal((HttpStatusCode.NotFound, HttpStatusCode.NotFound), (await visitor.StatusAsync("/error"), await visitor.StatusAsync("/failure")));
    }

    [Fact]
    public async Task A_store_that_is_down_gets_a_page_and_ends_no_login()
    {
        var server = await DatabaseServer.SharedAsync("postgresql");
        await using var database = await server.CreateDatabaseAsync();
        await using var proxy = new FaultProxy(server);
        await using var shop = new RunningShop(_ => $"postgresql:{server.ConnectionString(database.Name, proxy.Port)}");
        using var customer = await Visitor.SignedInAsync(shop, "customer@example.com");
        using var stranger = new Visitor(shop);

        proxy.LongestAnswer = 0;

        foreach (var (visitor, url, text) in new[] { (stranger, "/playlists", "Back in a moment"), (customer, "/invoices", "Back in a moment"), (customer, "/api/auth/me", "unavailable") })
        {
            var response = await visitor.Http.GetAsync(url);
            Assert.Equal((url, HttpStatusCode.ServiceUnavailable), (url, response.StatusCode));
            Assert.Contains(text, await response.Content.ReadAsStringAsync());
        }

        proxy.LongestAnswer = int.MaxValue;
        Assert.Equal(HttpStatusCode.OK, await customer.StatusAsync("/invoices"));
    }

    [Fact]
    public async Task A_mailed_link_shows_its_form_until_it_is_spent()
    {
        const string Email = "customer@example.com";
        await using var shop = new RunningShop(_ => "memory");
        using var visitor = new Visitor(shop);
        await visitor.AuthAsync("register", new { identifier = Email, password = RunningShop.Password });
        var (link, token) = (shop.LinkFor(Email), shop.TokenFor(Email));

        var mistyped = await visitor.PostAsync("/account/verify", await visitor.FormAsync(link), ("Password", "not the password"));
        Assert.Contains($"value=\"{token}\"", await mistyped.Content.ReadAsStringAsync());
        Assert.Equal(HttpStatusCode.OK, await visitor.StatusAsync(link));
        Assert.Equal(HttpStatusCode.Gone, await visitor.StatusAsync($"/account/reset?token={token}"));

        await visitor.AuthAsync("verify", new { token, password = RunningShop.Password });
        Assert.Equal((HttpStatusCode.Gone, HttpStatusCode.Gone), (await visitor.StatusAsync(link), await visitor.StatusAsync("/account/verify")));
    }

    [Fact]
    public void A_taken_port_or_a_bad_option_ends_the_start_without_a_crash()
    {
        using var folder = new TempFolder();
        using var holder = new TcpListener(IPAddress.Loopback, 0);
        holder.Start();
        File.WriteAllText(folder.File("notes.txt"), "No folder.");

        Assert.Equal(1, Start("--urls", $"http://{holder.LocalEndpoint}"));
        Assert.Equal(1, Start("--urls", "nonsense"));
        Assert.Equal(1, Start("--public-url", "shop.example"));
        Assert.Equal(1, Start("--outbox", folder.File("notes.txt")));
        Assert.Equal(1, Start("--stor", "memory"));
        Assert.Equal(1, Start("--store", "postgresql:garbage"));
        Assert.Equal(0, Start("--help"));

        object? Start(params string[] options)
        {
            string[] args = ["--store", "memory", "--urls", "http://127.0.0.1:0", "--outbox", folder.File("outbox"), "--Logging:LogLevel:Microsoft", "None", .. options];
            return typeof(Program).Assembly.EntryPoint!.Invoke(null, [args]);
        }
    }
}
