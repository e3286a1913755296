using System.Text.Json.Nodes;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using Portolan.Testing;

namespace Portolan.AspNetCore.Tests;

/// <summary>A small API on a loopback port, over five books in SQLite.</summary>
internal sealed class TestApp : IAsyncDisposable
{
    private readonly TempFolder _folder = new();
    private WebApplication _app = null!;

    public HttpClient Client { get; } = new();

    public DataStore Store => _app.Services.GetRequiredService<DataStore>();

    public static async Task<TestApp> StartAsync(
        Action<WebApplication>? map = null, Action<IServiceCollection>? services = null, string environment = "Development", bool reachable = true)
    {
        var test = new TestApp();
        var builder = WebApplication.CreateSlimBuilder(new WebApplicationOptions { EnvironmentName = environment, Args = ["--hostBuilder:reloadConfigOnChange=false"] });
        builder.WebHost.UseUrls("http://127.0.0.1:0");
        builder.Logging.ClearProviders();
        builder.Services.AddControllers().AddApplicationPart(typeof(TestApp).Assembly);
        var connectionString = $"Data Source={test._folder.File(reachable ? "books.db" : "absent/books.db")}";

        // doc: web-setup
        builder.Services.AddPortolan(store => store.UseSqlite(connectionString).MapAll());
        builder.Services.AddOpenApi(options => options.AddPortolanFilters());
        builder.Services.AddHealthChecks().AddPortolan();
        // end
        services?.Invoke(builder.Services);

        // doc: web-setup
        var app = builder.Build();
        app.UsePortolanStatementsPage();
        app.UsePortolanProblemDetails();
        app.MapOpenApi();
        app.MapHealthChecks("/health");
        // end
        app.MapControllers();
        MapBooks(app);
        map?.Invoke(app);

        test._app = app;
        if (reachable)
        {
            await test.FillAsync();
        }

        await app.StartAsync();
        test.Client.BaseAddress = new Uri(app.Urls.Single());
        return test;
    }

    public static async Task<JsonNode> ReadAsync(HttpResponseMessage response) => JsonNode.Parse(await response.Content.ReadAsStringAsync())!;

    public async Task<JsonNode> GetAsync(string url) => JsonNode.Parse(await Client.GetStringAsync(url))!;

    public async ValueTask DisposeAsync()
    {
        Client.Dispose();
        await _app.StopAsync();
        await _app.DisposeAsync();
        _folder.Dispose();
    }

    private static void MapBooks(WebApplication app)
    {
        // doc: web-filter
        app.MapGet("/books", async (QueryFilter<Book, BookFields> filter, DataSession session, HttpRequest request) =>
            (await filter.RunAsync(session.Query<Book>())).WithLinks(request));
        // end

        // doc: web-etags
        app.MapGet("/books/{id}", async (int id, DataSession session, HttpResponse response) =>
        {
            var book = await session.GetAsync<Book>(id);
            response.SetETag(session, book);
            return new BookEdit(book.Title);
        });

        app.MapPut("/books/{id}", async (int id, BookEdit edit, DataSession session, HttpContext http) =>
        {
            var book = await session.GetAsync<Book>(id);
            http.Request.CheckIfMatch(session, book);
            book.Title = edit.Title;
            await session.SaveAsync();
            http.Response.SetETag(session, book);
            return Results.NoContent();
        });
        // end
    }

    private async Task FillAsync()
    {
        await Store.Schema.CreateAsync();
        await using var session = Store.OpenSessionForAllTenants();
        foreach (var number in Enumerable.Range(1, 5))
        {
            session.Add(new Book($"Book {number}", number + 0.5m));
        }

        session.Add(new Note(1, "first"));
        session.Add(new Note(2, "second"));
        await session.SaveAsync();
    }
}
