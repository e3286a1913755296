using System.Net;
using System.Net.Http.Json;
using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.DependencyInjection;

namespace Portolan.AspNetCore.Tests;

public sealed class ProblemTests
{
    private const string Inside = "table Book on db.internal";

    [Fact]
    public async Task Each_error_has_its_status_and_keeps_its_message_to_itself()
    {
        var cause = new InvalidOperationException(Inside);
        (PortolanException Error, int Status)[] cases =
        [
            (new QueryException(Inside, cause), 400),
            (new EntityNotFoundException(Inside, cause), 404),
            (new ConcurrencyConflictException(Inside, cause), 409),
            (new DuplicateKeyException(Inside, cause), 409),
            (new ForeignKeyException(Inside, cause), 409),
            (new InvalidEntityException(Inside, cause), 422),
            (new StoreUnavailableException(Inside, cause), 503),
            (new CommitUnknownException(Inside, cause), 503),
        ];
        await using var app = await TestApp.StartAsync(app => app.MapGet("/fail/{index}", void (int index) => throw cases[index].Error));

        foreach (var (index, (_, status)) in cases.Index())
        {
            var response = await app.Client.GetAsync($"/fail/{index}");

            var problem = await TestApp.ReadAsync(response);
            Assert.Equal((status, status), ((int)response.StatusCode, (int)problem["status"]!));
            Assert.Equal("application/problem+json", response.Content.Headers.ContentType?.MediaType);
            Assert.DoesNotMatch("Book|internal|Exception", problem.ToJsonString());
        }
    }

    [Fact]
    public async Task A_mistake_in_the_maps_stays_a_500()
    {
        await using var app = await TestApp.StartAsync(app => app.MapGet("/fail", void () => throw new MappingException(Inside)), environment: "Production");

        Assert.Equal(HttpStatusCode.InternalServerError, (await app.Client.GetAsync("/fail")).StatusCode);
    }

    [Theory]
    [InlineData("A title that is far too long to keep", "It is longer than 20 characters.")]
    [InlineData("?", "That is no title. Use words.")]
    public async Task Broken_rules_are_listed_by_member_without_the_value_or_advice_for_programmers(string title, string message)
    {
        await using var app = await TestApp.StartAsync();

        var response = await app.Client.PutAsJsonAsync("/books/1", new BookEdit(title));

        var problem = await TestApp.ReadAsync(response);
        Assert.Equal(HttpStatusCode.UnprocessableEntity, response.StatusCode);
        Assert.Equal(message, (string?)problem["errors"]!["Title"]![0]);
        Assert.DoesNotMatch("far too long|Book|MaxLength", problem.ToJsonString());
    }

    [Theory]
    [InlineData("/books")]
    [InlineData("/mvc/books")]
    public async Task The_applications_own_writer_of_problems_is_used_and_keeps_the_errors(string path)
    {
        await using var app = await TestApp.StartAsync(services: s => s.AddProblemDetails(o => o.CustomizeProblemDetails = c => c.ProblemDetails.Extensions["node"] = "a"));

        var problem = await TestApp.ReadAsync(await app.Client.GetAsync($"{path}?size=0"));

        Assert.Equal((400, "a"), ((int)problem["status"]!, (string?)problem["node"]));
        Assert.Contains("1 to 100", (string?)problem["errors"]!["size"]![0]);
    }
}
