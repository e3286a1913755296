using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Metadata;
using static Microsoft.AspNetCore.Http.StatusCodes;

namespace Portolan.Identity.AspNetCore;

/// <summary>What an endpoint takes and answers, as the metadata that OpenAPI generators read.</summary>
internal sealed record EndpointDescription(string Summary, Type? Body, int Success, params int[] OwnFailures)
{
    public static EndpointDescription Register { get; } = new(
        "Registers an identifier and mails its token. The answer is the same if it is taken.", typeof(IdentityCredentials), Status202Accepted);

    public static EndpointDescription Verify { get; } = new(
        "Verifies a registration, with its token and its password.", typeof(IdentityTokenUse), Status204NoContent);

    public static EndpointDescription Login { get; } = new("Logs in, and sets the cookie.", typeof(IdentityCredentials), Status200OK, Status401Unauthorized);

    public static EndpointDescription Forgot { get; } = new(
        "Mails a reset token. The answer is the same if the identifier is unknown.", typeof(IdentityRecovery), Status202Accepted);

    public static EndpointDescription Reset { get; } = new("Sets a new password, and ends every login.", typeof(IdentityTokenUse), Status204NoContent);

    public static EndpointDescription Logout { get; } = new("Ends the cookie's login.", null, Status204NoContent, Status415UnsupportedMediaType);

    public static EndpointDescription Me { get; } = new("Says who is signed in.", null, Status200OK, Status401Unauthorized);

    public IEnumerable<object> Metadata(RequestDelegate handler)
    {
        // The API explorer passes over an endpoint that names no method.
        yield return handler.Method;
        yield return new TagsAttribute("Identity");
        yield return new EndpointSummaryAttribute(Summary);
        yield return Success == Status200OK
            ? new ProducesResponseTypeMetadata(Success, typeof(IdentityLogin), ["application/json"])
            : new ProducesResponseTypeMetadata(Success, typeof(void));

        int[] failures = [.. OwnFailures, Status403Forbidden, Status429TooManyRequests];
        if (Body is not null)
        {
            yield return new AcceptsMetadata(["application/json"], Body);
            failures = [.. failures, Status400BadRequest, Status413PayloadTooLarge, Status415UnsupportedMediaType];
        }

        foreach (var status in failures.Order())
        {
            yield return new ProducesResponseTypeMetadata(status, typeof(IdentityProblem), ["application/problem+json"]);
        }
    }
}
