using System.Net;
using System.Net.Http.Json;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;

namespace Portolan.AspNetCore.Tests;

public sealed class ETagTests
{
    [Fact]
    public async Task A_tag_serves_one_change_and_the_answer_brings_the_next()
    {
        await using var app = await TestApp.StartAsync();
        var read = (await app.Client.GetAsync("/books/1")).Headers.ETag!.Tag;

        var first = await PutAsync(app, "/books/1", "First", read);
        var late = await PutAsync(app, "/books/1", "Late", read);

        var now = await app.Client.GetAsync("/books/1");
        Assert.Equal((HttpStatusCode.NoContent, HttpStatusCode.PreconditionFailed), (first.StatusCode, late.StatusCode));
        Assert.Equal("First", (string?)(await TestApp.ReadAsync(now))["title"]);
        Assert.NotEqual(read, first.Headers.ETag!.Tag);
        Assert.Equal(first.Headers.ETag, now.Headers.ETag);
    }

    [Theory]
    [InlineData(null, 204)]
    [InlineData("*", 204)]
    [InlineData("\"77\", TAG", 204)]
    [InlineData("W/TAG", 412)]
    [InlineData("\"77\"", 412)]
    [InlineData("not a tag", 412)]
    public async Task If_Match_is_compared_strongly_and_a_malformed_one_matches_nothing(string? header, int status)
    {
        await using var app = await TestApp.StartAsync();
        var tag = (await app.Client.GetAsync("/books/1")).Headers.ETag!.Tag;

        var response = await PutAsync(app, "/books/1", "New", header?.Replace("TAG", tag, StringComparison.Ordinal));

        Assert.Equal(status, (int)response.StatusCode);
    }

    [Fact]
    public async Task A_change_between_the_check_and_the_save_is_a_412_too()
    {
        await using var app = await TestApp.StartAsync(app => app.MapPut("/race", async (DataStore store, DataSession session, HttpRequest request) =>
        {
            var book = await session.GetAsync<Book>(1);
            request.CheckIfMatch(session, book);
            await store.RunAsync(async other => (await other.GetAsync<Book>(1)).Title = "Theirs");
            book.Title = "Ours";
            await session.SaveAsync();
        }));

        var response = await PutAsync(app, "/race", "", (await app.Client.GetAsync("/books/1")).Headers.ETag!.Tag);

        Assert.Equal(HttpStatusCode.PreconditionFailed, response.StatusCode);
        Assert.Equal("Theirs", (string?)(await app.GetAsync("/books/1"))["title"]);
    }

    [Fact]
    public async Task An_object_with_no_known_version_is_refused_with_the_fix()
    {
        await using var app = await TestApp.StartAsync();
        await using var session = app.Store.OpenSession(tenant: 1);
        var response = new DefaultHttpContext().Response;
        var note = await session.GetAsync<Note>(1);

        Assert.Contains("map.Version()", Assert.Throws<InvalidOperationException>(() => response.SetETag(session, note)).Message);
        Assert.Contains("save it first", Assert.Throws<InvalidOperationException>(() => response.SetETag(session, new Book("New", 1))).Message);
    }

    private static async Task<HttpResponseMessage> PutAsync(TestApp app, string url, string title, string? ifMatch)
    {
        using var request = new HttpRequestMessage(HttpMethod.Put, url) { Content = JsonContent.Create(new BookEdit(title)) };
        if (ifMatch is not null)
        {
            request.Headers.TryAddWithoutValidation("If-Match", ifMatch);
        }

        return await app.Client.SendAsync(request);
    }
}
