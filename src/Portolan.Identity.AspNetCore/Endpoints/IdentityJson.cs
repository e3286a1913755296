using System.Text.Json;
using System.Text.Json.Serialization;

namespace Portolan.Identity.AspNetCore;

[JsonSourceGenerationOptions(JsonSerializerDefaults.Web, RespectNullableAnnotations = true, AllowDuplicateProperties = false)]
[JsonSerializable(typeof(RequestBody))]
[JsonSerializable(typeof(IdentityLogin))]
[JsonSerializable(typeof(IdentityProblem))]
[JsonSerializable(typeof(IdentityCredentials))]
[JsonSerializable(typeof(IdentityTokenUse))]
[JsonSerializable(typeof(IdentityRecovery))]
internal sealed partial class IdentityJson : JsonSerializerContext;

/// <summary>Not a record, which would print the password.</summary>
internal sealed class RequestBody
{
    public string Identifier { get; set; } = "";

    public string Password { get; set; } = "";

    public string Token { get; set; } = "";
}

// These name the schemas of an OpenAPI document. Their members are named here, so that the application's naming policy has no say.
internal sealed record IdentityLogin([property: JsonPropertyName("accountId")] string AccountId, [property: JsonPropertyName("identifier")] string Identifier);

internal sealed record IdentityProblem(
    [property: JsonPropertyName("title")] string Title,
    [property: JsonPropertyName("status"), JsonNumberHandling(JsonNumberHandling.Strict)] int Status,
    [property: JsonPropertyName("detail")] string Detail);

// The parts of a RequestBody that each endpoint reads. They only describe, and never hold a password.
internal sealed record IdentityCredentials([property: JsonPropertyName("identifier")] string Identifier, [property: JsonPropertyName("password")] string Password);

internal sealed record IdentityTokenUse([property: JsonPropertyName("token")] string Token, [property: JsonPropertyName("password")] string Password);

internal sealed record IdentityRecovery([property: JsonPropertyName("identifier")] string Identifier);
