using Microsoft.AspNetCore.Http;

namespace Portolan.Identity.AspNetCore;

/// <summary>The answer of a flow. All of it may be shown to whoever asked.</summary>
public sealed class FlowResult
{
    private FlowResult(int statusCode, string? message, TimeSpan? retryAfter = null) => (StatusCode, Message, RetryAfter) = (statusCode, message, retryAfter);

    /// <summary>Whether the request was done, or taken in without saying what came of it.</summary>
    public bool Succeeded => Message is null;

    /// <summary>The HTTP status that fits: 200, 400, 401, 403 or 429.</summary>
    public int StatusCode { get; }

    /// <summary>What went wrong and what to do about it, in English; null on success.</summary>
    public string? Message { get; }

    /// <summary>How long to wait after a 429.</summary>
    public TimeSpan? RetryAfter { get; }

    internal static FlowResult Done { get; } = new(StatusCodes.Status200OK, null);

    internal static FlowResult Foreign { get; } = new(StatusCodes.Status403Forbidden, "This request came from another site, so it was refused.");

    internal static FlowResult Failed(int statusCode, string message) => new(statusCode, message);

    internal static FlowResult Throttled(TimeSpan wait)
    {
        var seconds = Math.Max(1, (long)Math.Ceiling(wait.TotalSeconds));
        return new(StatusCodes.Status429TooManyRequests, "There were too many attempts. Wait a while and try again.", TimeSpan.FromSeconds(seconds));
    }

    /// <summary>Passes on the outcomes that say nothing about an identifier, and gives one answer for all other failures.</summary>
    internal static FlowResult Of<T>(IdentityResult<T> result, FlowResult otherwise)
        where T : class => result.Outcome switch
        {
            IdentityOutcome.Success => Done,
            IdentityOutcome.Rejected => Failed(StatusCodes.Status400BadRequest, result.Reason!),
            IdentityOutcome.Throttled => Throttled(result.RetryAfter!.Value),
            _ => otherwise,
        };
}
