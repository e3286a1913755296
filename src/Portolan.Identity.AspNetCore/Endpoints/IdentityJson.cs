using System.Text.Json;
using System.Text.Json.Serialization;

namespace Portolan.Identity.AspNetCore;

[JsonSourceGenerationOptions(JsonSerializerDefaults.Web, RespectNullableAnnotations = true, AllowDuplicateProperties = false)]
[JsonSerializable(typeof(RequestBody))]
[JsonSerializable(typeof(UserBody))]
[JsonSerializable(typeof(ProblemBody))]
internal sealed partial class IdentityJson : JsonSerializerContext;

/// <summary>Not a record, which would print the password.</summary>
internal sealed class RequestBody
{
    public string Identifier { get; set; } = "";

    public string Password { get; set; } = "";

    public string Token { get; set; } = "";
}

internal sealed record UserBody(string AccountId, string Identifier);

internal sealed record ProblemBody(string Title, int Status, string Detail);
