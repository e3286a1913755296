using System.Text.Json.Nodes;

namespace MusicStore.Tests.Http;

public sealed class OpenApiTests
{
    [Fact]
    public async Task The_document_describes_each_identity_endpoint_with_its_body_and_answers()
    {
        await using var shop = new RunningShop(_ => "memory");
        using var visitor = new Visitor(shop);

        var document = JsonNode.Parse(await visitor.PageAsync("/openapi/v1.json"))!;

        var operations =
            from path in document["paths"]!.AsObject()
            where path.Key.StartsWith("/api/auth/", StringComparison.Ordinal)
            from operation in path.Value!.AsObject()
            select $"{operation.Key} {path.Key} ({Members(operation.Value!["requestBody"], "application/json")}) {Names(operation.Value["responses"])}";
        Assert.Equal(
            [
                "post /api/auth/register (identifier password) 202 400 403 413 415 429",
                "post /api/auth/verify (token password) 204 400 403 413 415 429",
                "post /api/auth/login (identifier password) 200 400 401 403 413 415 429",
                "post /api/auth/forgot (identifier) 202 400 403 413 415 429",
                "post /api/auth/reset (token password) 204 400 403 413 415 429",
                "post /api/auth/logout () 204 403 415 429",
                "get /api/auth/me () 200 401 403 429",
            ],
            operations);
        var answers = document["paths"]!["/api/auth/me"]!["get"]!["responses"]!;
        Assert.Equal("accountId identifier", Members(answers["200"], "application/json"));
        Assert.Equal("title status detail", Members(answers["401"], "application/problem+json"));

        string Members(JsonNode? body, string type) =>
            body is null ? "" : Names(document["components"]!["schemas"]![((string)body["content"]![type]!["schema"]!["$ref"]!).Split('/')[^1]]!["properties"]);
    }

    private static string Names(JsonNode? node) => string.Join(' ', node!.AsObject().Select(member => member.Key));
}
