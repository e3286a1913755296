using System.Net;

namespace Portolan.Identity.Tests.Web;

public sealed class HandlerTests
{
    [Fact]
    public async Task The_cookie_is_HttpOnly_Secure_and_SameSite_and_opens_authorized_pages()
    {
        await using var site = await Site.StartAsync();
        await site.EnrolAsync();

        var login = await site.PostAsync("login", new { identifier = Rig.Ada, password = Rig.Password }, ("User-Agent", "Test/1.0"));

        Assert.Matches("^__Host-login=[0-9a-f]{80}; expires=[^;]+; path=/; secure; samesite=lax; httponly$", login.Headers.GetValues("Set-Cookie").Single());
        Assert.Equal("Orders of account 42", await (await site.GetAsync("/orders", ("Cookie", Site.CookieOf(login)))).Content.ReadAsStringAsync());
        Assert.Equal("Test/1.0", Assert.Single(await site.Identities.Search.ListLoginsAsync(Rig.Account)).Device);
    }

    [Fact]
    public async Task Without_a_login_a_browser_is_sent_to_sign_in_and_a_program_gets_401()
    {
        await using var site = await Site.StartAsync();

        var browser = await site.GetAsync("/orders?page=2", ("Accept", "text/html"), ("Host", "other.example"));

        Assert.Equal("/sign-in?returnUrl=%2Forders%3Fpage%3D2", browser.Headers.Location!.OriginalString);
        Assert.Equal(HttpStatusCode.Unauthorized, (await site.GetAsync("/orders", ("Cookie", "__Host-login=nonsense"))).StatusCode);
    }

    [Fact]
    public async Task Parallel_requests_get_one_new_key_that_no_cache_may_keep_and_a_replay_ends_the_login()
    {
        await using var site = await Site.StartAsync();
        await site.EnrolAsync();
        var old = await site.LoginAsync();

        var responses = await Expect.AtOnceAsync(8, _ => site.GetAsync("/cached", old));
        var rotated = ("Cookie", Assert.Single(responses.Select(Site.CookieOf).Distinct()));
        Assert.All(responses, response => Assert.Equal("no-store", response.Headers.CacheControl!.ToString()));
        Assert.True((await site.GetAsync("/cached", rotated)).Headers.CacheControl!.Public);
        site.Time.Advance(TimeSpan.FromMinutes(1));

        Assert.Equal(HttpStatusCode.Unauthorized, (await site.GetAsync("/orders", old)).StatusCode);
        Assert.Equal(HttpStatusCode.Unauthorized, (await site.GetAsync("/orders", rotated)).StatusCode);
    }

    [Fact]
    public async Task A_new_login_ends_the_one_whose_cookie_it_replaces()
    {
        await using var site = await Site.StartAsync();
        await site.EnrolAsync();
        var old = await site.LoginAsync();

        var fresh = ("Cookie", Site.CookieOf(await site.PostAsync("login", new { identifier = Rig.Ada, password = Rig.Password }, old)));

        Assert.Equal(HttpStatusCode.Unauthorized, (await site.GetAsync("/orders", old)).StatusCode);
        Assert.Equal(HttpStatusCode.OK, (await site.GetAsync("/orders", fresh)).StatusCode);
    }

    [Theory]
    [InlineData(null, null, true)]
    [InlineData("own", "same-origin", true)]
    [InlineData("own", null, true)]
    [InlineData("null", "same-origin", true)]
    [InlineData("https://app.example.com", "cross-site", true)]
    [InlineData("https://other.example", null, false)]
    [InlineData("https://other.example", "same-origin", false)]
    [InlineData("https://app.example.com.other.example", null, false)]
    [InlineData("http://127.0.0.1:1", null, false)]
    [InlineData("null", null, false)]
    [InlineData(null, "cross-site", false)]
    [InlineData(null, "same-site", false)]
    [InlineData("own", "cross-site", false)]
    public async Task A_request_from_a_foreign_page_can_change_nothing(string? origin, string? fetchSite, bool isAllowed)
    {
        await using var site = await Site.StartAsync(options => options.TrustedOrigins.Add("https://app.example.com"));
        await site.EnrolAsync();
        (string, string)[] headers =
        [
            await site.LoginAsync(),
            .. new[] { ("Origin", origin == "own" ? site.Origin : origin!), ("Sec-Fetch-Site", fetchSite!) }.Where(header => header.Item2 is not null),
        ];

        HttpResponseMessage[] responses =
        [
            await site.SendAsync(HttpMethod.Post, "/orders", null, headers),
            await site.GetAsync("/orders", [.. headers, ("Upgrade", "websocket")]),
            await site.PostAsync("forgot", new { identifier = Rig.Ada }, headers),
            await site.SendAsync(HttpMethod.Post, "/api/auth/logout", null, headers),
        ];

        Assert.All(responses, response => Assert.True(isAllowed ? response.IsSuccessStatusCode : response.StatusCode == HttpStatusCode.Forbidden));

        // A link from another site still works, unless the logout did.
        Assert.Equal(!isAllowed, (await site.GetAsync("/orders", headers)).IsSuccessStatusCode);
    }

    [Fact]
    public async Task A_form_cannot_log_out()
    {
        await using var site = await Site.StartAsync();
        await site.EnrolAsync();
        var cookie = await site.LoginAsync();

        var response = await site.SendAsync(HttpMethod.Post, "/api/auth/logout", new FormUrlEncodedContent([]), cookie);

        Assert.Equal(HttpStatusCode.UnsupportedMediaType, response.StatusCode);
        Assert.Equal(HttpStatusCode.OK, (await site.GetAsync("/orders", cookie)).StatusCode);
    }
}
