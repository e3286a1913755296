using System.Net;
using System.Text.Json.Nodes;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;

namespace Portolan.AspNetCore.Tests;

public sealed class FilterTests
{
    public static TheoryData<string> Endpoints => ["/books", "/mvc/books"];

    [Theory, MemberData(nameof(Endpoints))]
    public async Task A_page_has_its_items_the_total_and_links_that_keep_the_filter(string path)
    {
        await using var app = await TestApp.StartAsync();
        const string Filter = "price=gt:2&sort=-price&fields=title,price&size=1";

        var page = await app.GetAsync($"{path}?page=2&{Filter}");

        var expected = $$$"""
            {"items":[{"title":"Book 4","price":4.5}],"total":4,"links":{
              "self":"{{{path}}}?page=2&{{{Filter}}}","first":"{{{path}}}?{{{Filter}}}&page=1","prev":"{{{path}}}?{{{Filter}}}&page=1",
              "next":"{{{path}}}?{{{Filter}}}&page=3","last":"{{{path}}}?{{{Filter}}}&page=4"}}
            """;
        Assert.Equal(JsonNode.Parse(expected)!.ToJsonString(), page.ToJsonString());
    }

    [Theory]
    [InlineData("/books?size=2&sort=-title")]
    [InlineData("/books?size=2&sort=-title&after=")]
    [InlineData("/mvc/books?size=2&sort=-title&after=")]
    public async Task Following_the_next_links_gives_every_row_once(string start)
    {
        await using var app = await TestApp.StartAsync();
        var ids = new List<int>();

        for (var url = start; url is not null;)
        {
            var page = await app.GetAsync(url);
            ids.AddRange(page["items"]!.AsArray().Select(item => (int)item!["id"]!));
            url = (string?)page["links"]!["next"];
        }

        Assert.Equal([5, 4, 3, 2, 1], ids);
    }

    [Fact]
    public async Task A_page_past_the_end_leads_back_to_the_last()
    {
        await using var app = await TestApp.StartAsync();

        var page = await app.GetAsync("/books?size=2&page=9");

        Assert.Empty(page["items"]!.AsArray());
        Assert.Equal("/books?size=2&page=3", (string?)page["links"]!["prev"]);
        Assert.Null(page["links"]!["next"]);
    }

    [Fact]
    public async Task A_page_of_the_applications_own_rows_is_linked_too()
    {
        await using var app = await TestApp.StartAsync(app =>
        {
            // doc: web-own-rows
            app.MapGet("/titles", async (QueryFilter<Book, BookFields> filter, DataSession session, HttpRequest request) =>
            {
                var titles = filter.ApplyTo(session.Query<Book>()).Select(b => b.Title);
                return (await titles.ToPageAsync(filter.Page, filter.Size)).WithLinks(request);
            });
            // end
        });

        var page = await app.GetAsync("/titles?id=gt:2&size=2");

        Assert.Equal(["Book 3", "Book 4"], page["items"]!.AsArray().GetValues<string>());
        Assert.Equal("/titles?id=gt:2&size=2&page=2", (string?)page["links"]!["next"]);
    }

    [Theory]
    [InlineData("/books?secret=hidden", "secret", "id, title, price")]
    [InlineData("/mvc/books?secret=hidden", "secret", "id, title, price")]
    [InlineData("/books?size=101", "size", "1 to 100")]
    [InlineData("/mvc/books?price=gt:cheap", "price", "a number")]
    [InlineData("/books?after=forged", "after", "cursor")]
    public async Task A_refused_query_string_is_a_400_that_names_the_parameter(string url, string parameter, string allowed)
    {
        await using var app = await TestApp.StartAsync();

        var response = await app.Client.GetAsync(url);

        var problem = await TestApp.ReadAsync(response);
        Assert.Equal(HttpStatusCode.BadRequest, response.StatusCode);
        Assert.Contains($"\"{parameter}\"", (string?)problem["detail"]);
        Assert.Contains(allowed, (string?)problem["errors"]![parameter]![0]);
    }

    [Theory, MemberData(nameof(Endpoints))]
    public async Task OpenApi_describes_the_parameters_and_the_items(string path)
    {
        await using var app = await TestApp.StartAsync();

        var operation = (await app.GetAsync("/openapi/v1.json"))["paths"]![path]!["get"]!;

        var parameters = operation["parameters"]!.AsArray().ToDictionary(p => (string)p!["name"]!);
        Assert.Equal(["id", "title", "price", "sort", "fields", "page", "size", "after"], parameters.Keys);
        Assert.Contains("contains", (string?)parameters["title"]!["description"]);
        Assert.DoesNotContain("contains", (string?)parameters["price"]!["description"]);
        Assert.Equal(100, (int)parameters["size"]!["schema"]!["maximum"]!);
        Assert.False((bool)parameters["sort"]!["explode"]!);
        Assert.Null(operation["requestBody"]);
        var item = operation["responses"]!["200"]!["content"]!["application/json"]!["schema"]!["properties"]!["items"]!["items"]!["properties"]!;
        Assert.Equal(["id", "title", "price"], item.AsObject().Select(p => p.Key));
        Assert.Contains("number", item["price"]!["type"]!.AsArray().GetValues<string>());
        Assert.NotNull(operation["responses"]!["400"]);
    }
}
