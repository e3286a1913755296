using System.Collections.Concurrent;
using System.Net.Http.Json;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Time.Testing;
using Portolan.Identity.AspNetCore;

namespace Portolan.Identity.Tests.Web;

/// <summary>A web application on a loopback port, and a client that keeps no cookies of its own.</summary>
internal sealed class Site : IIdentityMailer, IAccountProvider, IAsyncDisposable
{
    private WebApplication _app = null!;
    private HttpClient _client = null!;

    public ConcurrentQueue<(IdentityMailKind Kind, IssuedToken Token)> Mails { get; } = new();

    public FakeTimeProvider Time { get; } = new(DateTimeOffset.UtcNow);

    public RecordedLog Log { get; } = new();

    public bool IsBroken { get; set; }

    public string Origin => _app.Urls.Single();

    public IServiceProvider Services => _app.Services;

    public Identities Identities => Services.GetRequiredService<Identities>();

    public IdentityFlows Flows => Services.GetRequiredService<IdentityFlows>();

    public static async Task<Site> StartAsync(Action<IdentityWebOptions>? configure = null)
    {
        var site = new Site();
        var builder = WebApplication.CreateEmptyBuilder(new());
        builder.WebHost.UseKestrelCore().UseUrls("http://127.0.0.1:0");
        builder.Logging.AddProvider(site.Log).SetMinimumLevel(LogLevel.Trace);
        builder.Services.AddRouting().AddSingleton<TimeProvider>(site.Time);
        builder.Services.AddPortolanIdentity(settings => settings.Hashing = new CountingHashing());
        builder.Services.PostConfigure<IdentityWebOptions>(IdentityWebOptions.Scheme, options =>
        {
            options.UniformResponseTime = TimeSpan.Zero;
            configure?.Invoke(options);
        });
        site._app = Build(builder, mailer: site, accounts: site);

        site._app.MapPost("/orders", () => "ordered").RequireAuthorization();
        site._app.MapGet("/cached", (HttpResponse response) => { response.Headers.CacheControl = "public, max-age=60"; });
        await site._app.StartAsync();
        site._client = new(new SocketsHttpHandler { UseCookies = false, AllowAutoRedirect = false, UseProxy = false }) { BaseAddress = new(site.Origin) };
        return site;
    }

    public static string CookieOf(HttpResponseMessage response) => Assert.Single(response.Headers.GetValues("Set-Cookie")).Split(';')[0];

    public Task<HttpResponseMessage> PostAsync(string endpoint, object body, params (string Name, string Value)[] headers) =>
        SendAsync(HttpMethod.Post, $"/api/auth/{endpoint}", JsonContent.Create(body), headers);

    public Task<HttpResponseMessage> GetAsync(string path, params (string Name, string Value)[] headers) => SendAsync(HttpMethod.Get, path, null, headers);

    public async Task<HttpResponseMessage> SendAsync(HttpMethod method, string path, HttpContent? content, params (string Name, string Value)[] headers)
    {
        using var request = new HttpRequestMessage(method, path) { Content = content };
        Array.ForEach(headers, header => request.Headers.TryAddWithoutValidation(header.Name, header.Value));
        return await _client.SendAsync(request);
    }

    public async Task EnrolAsync(string identifier = Rig.Ada)
    {
        (await PostAsync("register", new { identifier, password = Rig.Password })).EnsureSuccessStatusCode();
        (await PostAsync("verify", new { token = Mails.Last().Token.Token, password = Rig.Password })).EnsureSuccessStatusCode();
    }

    public async Task<(string, string)> LoginAsync() => ("Cookie", CookieOf(await PostAsync("login", new { identifier = Rig.Ada, password = Rig.Password })));

    Task IIdentityMailer.SendAsync(IdentityMailKind kind, IssuedToken token, CancellationToken cancellationToken)
    {
        Mails.Enqueue(IsBroken ? throw new IOException("The mail server is down.") : (kind, token));
        return Task.CompletedTask;
    }

    Task<AccountId> IAccountProvider.GetOrCreateAsync(IdentityInfo identity, CancellationToken cancellationToken) =>
        IsBroken ? throw new IOException("Accounts cannot be saved.") : Task.FromResult<AccountId>(Rig.Account);

    public async ValueTask DisposeAsync()
    {
        _client.Dispose();
        await _app.StopAsync();
        await _app.DisposeAsync();
    }

    private static WebApplication Build(WebApplicationBuilder builder, IIdentityMailer mailer, IAccountProvider accounts)
    {
        // doc: identity-web-setup
        builder.Services.AddPortolan(store => store.UseMemory().MapIdentities());
        builder.Services.AddAuthentication().AddPortolanCookie(options => options.LoginPath = "/sign-in");
        builder.Services.AddAuthorization();
        builder.Services.AddSingleton<IIdentityMailer>(mailer);
        builder.Services.AddSingleton<IAccountProvider>(accounts);

        var app = builder.Build();
        app.MapPortolanIdentity("/api/auth");
        app.MapGet("/orders", (HttpContext context) => $"Orders of account {context.User.GetAccountId()}").RequireAuthorization();
        // end
        return app;
    }
}
