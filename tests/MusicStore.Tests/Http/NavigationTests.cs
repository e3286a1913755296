using System.Net;
using MusicStore.Domain.Catalogue;

namespace MusicStore.Tests.Http;

public sealed class NavigationTests
{
    private const string Email = "customer@example.com";

    [Fact]
    public async Task Head_answers_as_get_does_and_counts_no_view()
    {
        await using var shop = new RunningShop(_ => "memory");
        using var staff = await Visitor.SignedInAsync(shop, RunningShop.Staff);

        foreach (var url in new[] { "/", "/albums/1", "/playlists", "/cart", "/account/sign-in", "/invoices", "/office", "/office/sales.csv", "/covers/1.svg" })
        {
            using var request = new HttpRequestMessage(HttpMethod.Head, url);
            var response = await staff.Http.SendAsync(request);
            Assert.Equal((url, HttpStatusCode.OK, ""), (url, response.StatusCode, await response.Content.ReadAsStringAsync()));
        }

        await staff.PageAsync("/albums/1");
        await using var session = shop.Store.OpenSession();
        Assert.Equal(1, (await session.GetAsync<AlbumViews>(1)).Count);
    }

    [Theory]
    [InlineData("/checkout", "/checkout")]
    [InlineData("//elsewhere.example/", "/")]
    public async Task A_local_return_address_outlasts_registering_and_resetting(string returnUrl, string end)
    {
        await using var shop = new RunningShop(_ => "memory");
        using var visitor = new Visitor(shop);
        var query = $"?returnUrl={Uri.EscapeDataString(returnUrl)}";
        (string, string)[] typed = [("Email", Email), ("Password", RunningShop.Password)];

        foreach (var (ask, finish) in new[] { ("/account/register", "/account/verify"), ("/account/forgot", "/account/reset") })
        {
            Assert.Contains($"href=\"{ask}{query}\"", await visitor.PageAsync($"/account/sign-in{query}"));
            await visitor.PostAsync(ask, await visitor.FormAsync(ask + query), typed);
            var finished = await visitor.PostAsync(finish, await visitor.FormAsync(shop.LinkFor(Email)), typed);
            var entered = await visitor.PostAsync("/account/sign-in", await visitor.FormAsync(finished.Headers.Location!.OriginalString), typed);

            Assert.Equal(end, entered.Headers.Location?.OriginalString);
        }
    }
}
