using System.Net;
using System.Net.Http.Json;
using System.Text.RegularExpressions;

namespace MusicStore.Tests;

/// <summary>A client that keeps cookies, Secure ones too as browsers do on loopback, and fills in forms.</summary>
internal sealed partial class Visitor(RunningShop shop) : DelegatingHandler(new SocketsHttpHandler { UseCookies = false, AllowAutoRedirect = false })
{
    private readonly Dictionary<string, string> _cookies = [];

    public HttpClient Http => field ??= new HttpClient(this, disposeHandler: false) { BaseAddress = new Uri(shop.Url) };

    public static async Task<Visitor> SignedInAsync(RunningShop shop, string email)
    {
        var visitor = new Visitor(shop);
        await visitor.AuthAsync("register", new { identifier = email, password = RunningShop.Password });
        await visitor.AuthAsync("verify", new { token = shop.TokenFor(email), password = RunningShop.Password });
        await visitor.AuthAsync("login", new { identifier = email, password = RunningShop.Password });
        return visitor;
    }

    public async Task AuthAsync(string action, object body) => (await Http.PostAsJsonAsync($"/api/auth/{action}", body)).EnsureSuccessStatusCode();

    public Task<string> PageAsync(string url) => Http.GetStringAsync(url);

    public async Task<HttpStatusCode> StatusAsync(string url) => (await Http.GetAsync(url)).StatusCode;

    /// <summary>The hidden fields of a page, its antiforgery token among them.</summary>
    public async Task<Dictionary<string, string>> FormAsync(string url) =>
        Hidden().Matches(await PageAsync(url)).DistinctBy(m => m.Groups[1].Value).ToDictionary(m => m.Groups[1].Value, m => WebUtility.HtmlDecode(m.Groups[2].Value));

    public Task<HttpResponseMessage> PostAsync(string url, Dictionary<string, string> form, params (string Name, string Value)[] typed) =>
        Http.PostAsync(url, new FormUrlEncodedContent(typed.Select(t => KeyValuePair.Create(t.Name, t.Value)).Concat(form).DistinctBy(f => f.Key)));

    public async Task AddAlbumAsync(int id) =>
        Assert.Equal(HttpStatusCode.Found, (await PostAsync("/cart/albums", await FormAsync($"/albums/{id}"), ("albumId", $"{id}"))).StatusCode);

    /// <summary>Submits the checkout form, and gives the address of the invoice.</summary>
    public async Task<string> OrderAsync(Dictionary<string, string>? form = null, string firstName = "First")
    {
        var response = await PostAsync(
            "/checkout", form ?? await FormAsync("/checkout"), ("FirstName", firstName), ("LastName", "Last"), ("Street", "1 Quay"), ("City", "Faro"), ("Country", "Portugal"));
        Assert.Equal(HttpStatusCode.Found, response.StatusCode);
        return response.Headers.Location!.OriginalString;
    }

    protected override async Task<HttpResponseMessage> SendAsync(HttpRequestMessage request, CancellationToken cancellationToken)
    {
        lock (_cookies)
        {
            request.Headers.TryAddWithoutValidation("Cookie", string.Join("; ", _cookies.Values));
        }

        var response = await base.SendAsync(request, cancellationToken);
        lock (_cookies)
        {
            foreach (var cookie in response.Headers.TryGetValues("Set-Cookie", out var cookies) ? cookies : [])
            {
                _cookies[cookie.Split('=')[0]] = cookie.Split(';')[0];
            }
        }

        return response;
    }

    [GeneratedRegex("""<input (?:type="hidden" )?name="([^"]+)" (?:type="hidden" )?value="([^"]*)" ?/?>""")]
    private static partial Regex Hidden();
}
