using System.Globalization;
using System.Net;
using System.Security.Claims;
using Microsoft.AspNetCore.Builder;
using Portolan.Testing;

namespace Portolan.AspNetCore.Tests;

public sealed class HostingTests
{
    [Fact]
    public async Task Each_request_sees_its_own_tenant_and_one_with_none_sees_nothing()
    {
        await using var app = await TestApp.StartAsync(
            app =>
            {
                app.Use((http, next) =>
                {
                    http.User = new ClaimsPrincipal(new ClaimsIdentity(http.Request.Query["shop"].Select(shop => new Claim("shop", shop!))));
                    return next(http);
                });
                app.MapGet("/notes", async (IRepository<Note> notes) => string.Join(",", (await notes.ListAsync(new Spec<Note>(n => true))).Select(n => n.Text)));
            },
            services =>
            {
                // doc: web-tenant
                services.AddPortolanTenant(http =>
                    int.TryParse(http.User.FindFirstValue("shop"), CultureInfo.InvariantCulture, out var shop) ? shop : null);
                // end
            },
            environment: "Production");

        var answers = await Task.WhenAll(Enumerable.Range(0, 10).Select(i => app.Client.GetStringAsync($"/notes?shop={1 + (i % 2)}")));

        Assert.Equal(Enumerable.Range(0, 10).Select(i => i % 2 == 0 ? "first" : "second"), answers);
        Assert.False((await app.Client.GetAsync("/notes")).IsSuccessStatusCode);
    }

    [Theory]
    [InlineData(true, HttpStatusCode.OK, "Healthy")]
    [InlineData(false, HttpStatusCode.ServiceUnavailable, "Unhealthy")]
    public async Task The_health_check_says_whether_the_store_can_be_read(bool reachable, HttpStatusCode status, string body)
    {
        await using var app = await TestApp.StartAsync(reachable: reachable);

        var response = await app.Client.GetAsync("/health");

        Assert.Equal((status, body), (response.StatusCode, await response.Content.ReadAsStringAsync()));
    }

    [Fact]
    public async Task The_statements_page_points_out_a_query_in_a_loop_and_shows_no_values()
    {
        await using var app = await TestApp.StartAsync(app => app.MapGet("/loop/{label}", async (DataSession session) =>
        {
            foreach (var title in new[] { "needle 1", "needle 2", "needle 3" })
            {
                await session.Query<Book>().Where(b => b.Title == title).CountAsync();
            }
        }));
        await app.Client.GetStringAsync("/books/1");
        await app.Client.GetStringAsync("/loop/%3Cscript%3E?token=needle");

        var page = await PageWithAsync(app, "/loop/", "/books/1");

        var requests = page.Split("<details")[1..];
        Assert.Equal(2, requests.Length);
        Assert.Matches("(?s)3 statements.*3 times.*SELECT", requests.Single(r => r.Contains("GET /loop/", StringComparison.Ordinal)));
        Assert.DoesNotContain("<mark>", requests.Single(r => r.Contains("GET /books/1", StringComparison.Ordinal)));
        Assert.DoesNotMatch("needle|<script", page);
    }

    [Fact]
    public async Task The_statements_page_forgets_old_requests_and_cuts_long_ones()
    {
        await using var app = await TestApp.StartAsync(app => app.MapGet("/many", async (DataSession session) =>
        {
            for (var i = 0; i < 501; i++)
            {
                await session.Query<Book>().CountAsync();
            }
        }));
        for (var i = 0; i < 55; i++)
        {
            await app.Client.GetStringAsync("/books/1");
        }

        await app.Client.GetStringAsync("/many");

        var page = await PageWithAsync(app, "/many");
        Assert.InRange(page.Split("<details").Length - 1, 50, 51);
        Assert.Matches("501 statements.*the first 500 are listed.*500 times", page);
    }

    [Fact]
    public async Task Outside_development_there_is_no_statements_page()
    {
        await using var app = await TestApp.StartAsync(environment: "Staging");

        Assert.Equal(HttpStatusCode.NotFound, (await app.Client.GetAsync("/_portolan")).StatusCode);
    }

    // A request is filed when it ends, which can be just after its client has the answer.
    private static async Task<string> PageWithAsync(TestApp app, params string[] paths)
    {
        var page = "";
        await TestRun.UntilAsync(
            async () =>
            {
                page = await app.Client.GetStringAsync("/_portolan");
                return paths.All(page.Contains);
            },
            "the requests are listed");
        return page;
    }
}
