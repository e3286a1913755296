using System.Net;
using System.Net.Http.Json;
using System.Text.Json.Nodes;
using MusicStore.Domain.Sales;

namespace MusicStore.Tests.Http;

public sealed class GuardTests
{
    [Fact]
    public async Task A_double_submit_gives_one_invoice_that_only_its_customer_can_open()
    {
        await using var shop = new RunningShop();
        using var buyer = await Visitor.SignedInAsync(shop, "buyer@example.com");
        using var other = await Visitor.SignedInAsync(shop, "other@example.com");
        using var stranger = new Visitor(shop);
        await buyer.AddAlbumAsync(1);
        var form = await buyer.FormAsync("/checkout");

        var invoice = Assert.Single((await Task.WhenAll(Enumerable.Range(0, 5).Select(_ => buyer.OrderAsync(form)))).Distinct());

        await using var session = shop.Store.OpenSession();
        Assert.Equal(1, await session.Query<Invoice>().Where(i => i.Customer.Value.Email == "buyer@example.com").CountAsync());
        Assert.Equal(HttpStatusCode.OK, await buyer.StatusAsync(invoice));
        Assert.Equal(HttpStatusCode.NotFound, await other.StatusAsync(invoice));
        Assert.Equal(HttpStatusCode.Unauthorized, await stranger.StatusAsync(invoice));
        Assert.Contains("No invoices yet", await other.PageAsync("/invoices"));
    }

    [Fact]
    public async Task The_back_office_is_for_staff_and_forms_need_their_token()
    {
        await using var shop = new RunningShop(_ => "memory");
        using var customer = await Visitor.SignedInAsync(shop, "customer@example.com");
        var form = await customer.FormAsync("/albums/1");

        foreach (var page in new[] { "/office", "/office/sales.csv", "/office/albums", "/office/albums/1", "/office/messages" })
        {
            Assert.Equal((page, HttpStatusCode.Forbidden), (page, await customer.StatusAsync(page)));
        }

        Assert.Equal(HttpStatusCode.Forbidden, (await customer.PostAsync("/office/albums/1", form, ("Title", "Mine"))).StatusCode);
        foreach (var action in new[] { "/cart/albums", "/cart/coupon", "/checkout", "/account/sign-in", "/account/sign-out", "/account/logins/end-others" })
        {
            Assert.Equal((action, HttpStatusCode.BadRequest), (action, (await customer.PostAsync(action, [], ("albumId", "1"))).StatusCode));
        }

        var added = await customer.PostAsync("/cart/tracks", form, ("trackId", "1"), ("returnUrl", "//elsewhere.example/"));
        Assert.Equal("/cart", added.Headers.Location?.OriginalString);
    }

    [Fact]
    public async Task Typed_text_stays_text_in_pages_and_in_the_export()
    {
        await using var shop = new RunningShop(_ => "memory");
        using var staff = await Visitor.SignedInAsync(shop, RunningShop.Staff);
        await staff.AddAlbumAsync(1);

        var invoice = await staff.PageAsync(await staff.OrderAsync(firstName: "=1+1,\"<b>"));

        Assert.Contains("&quot;&lt;b&gt;", invoice);
        Assert.DoesNotContain("<b>", invoice + await staff.PageAsync("/?q=%22%3Cb%3E"));
        var lines = (await staff.PageAsync("/office/sales.csv")).TrimEnd().Split("\r\n");
        Assert.Equal(242, lines.Length);
        Assert.Contains(",\"'=1+1,\"\"<b>\",\"Last\",\"staff@example.com\",", lines[^1]);
    }

    [Fact]
    public async Task Bad_addresses_get_a_page_and_bad_filters_a_problem()
    {
        await using var shop = new RunningShop();
        using var visitor = new Visitor(shop);
        (string Url, int Status, string Type)[] cases =
        [
            ("/nowhere", 404, "text/html"), ("/albums/9999", 404, "text/html"), ("/playlists/9999", 404, "text/html"), ("/?page=0", 400, "text/html"),
            ("/?page=2147483647", 200, "text/html"), ("/?q=%00", 400, "text/html"), ("/?genre=x", 400, "text/html"), ("/covers/2147483647.svg", 200, "image/svg+xml"),
            ("/api/tracks/9999", 404, "application/problem+json"), ("/api/tracks?bytes=1", 400, "application/problem+json"),
            ("/api/tracks?after=forged", 400, "application/problem+json"), ("/api/auth/me", 401, "application/problem+json"),
        ];

        foreach (var expected in cases)
        {
            var response = await visitor.Http.GetAsync(expected.Url);

            Assert.Equal(expected, (expected.Url, (int)response.StatusCode, response.Content.Headers.ContentType?.MediaType ?? ""));
        }

        var parameters = JsonNode.Parse(await visitor.PageAsync("/openapi/v1.json"))!["paths"]!["/api/tracks"]!["get"]!["parameters"]!.AsArray();
        Assert.Equal(["id", "name", "composer", "milliseconds", "price", "album", "genre"], parameters.Take(7).Select(p => (string?)p!["name"]));
    }

    [Fact]
    public async Task A_mailed_link_ignores_the_Host_header_and_resets_the_password()
    {
        const string Email = "customer@example.com";
        await using var shop = new RunningShop(_ => "memory");
        using var customer = await Visitor.SignedInAsync(shop, Email);
        using var forgetful = new Visitor(shop);
        using var request = new HttpRequestMessage(HttpMethod.Post, "/api/auth/forgot") { Content = JsonContent.Create(new { identifier = Email }), Headers = { Host = "elsewhere.example" } };

        (await forgetful.Http.SendAsync(request)).EnsureSuccessStatusCode();
        await forgetful.AuthAsync("reset", new { token = shop.TokenFor(Email), password = "a new tide comes in tonight" });

        Assert.StartsWith($"{shop.Url}/account/reset?token=", shop.LinkFor(Email));
        Assert.Equal(HttpStatusCode.Unauthorized, await customer.StatusAsync("/api/auth/me"));
        await forgetful.AuthAsync("login", new { identifier = Email, password = "a new tide comes in tonight" });
        Assert.Contains(Email, await forgetful.PageAsync("/api/auth/me"));
    }
}
