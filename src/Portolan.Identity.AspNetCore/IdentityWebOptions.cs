using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Http;

namespace Portolan.Identity.AspNetCore;

/// <summary>The settings of the cookie, the flows and the endpoints.</summary>
public sealed class IdentityWebOptions : AuthenticationSchemeOptions
{
    /// <summary>The name of the authentication scheme.</summary>
    public const string Scheme = "Portolan";

    /// <summary>The cookie's name. The default's prefix keeps other hosts of the same site from setting it.</summary>
    public string CookieName { get; set; } = "__Host-login";

    /// <summary>Where a browser is sent, with a <c>returnUrl</c>, when a page needs a login. With none, and for other clients, the answer is 401.</summary>
    public PathString LoginPath { get; set; }

    /// <summary>Origins besides the application's own that may use the cookie and the endpoints, such as <c>https://app.example.com</c>.</summary>
    public ISet<string> TrustedOrigins { get; } = new HashSet<string>(StringComparer.OrdinalIgnoreCase);

    /// <summary>How many requests a minute one client address gets on this node, over all flows and endpoints. 60 by default.</summary>
    public int RequestsPerMinute { get; set; } = 60;

    /// <summary>The least time of an answer that must not tell whether an identifier exists. Keep it above the slower path's. 250 ms by default.</summary>
    public TimeSpan UniformResponseTime { get; set; } = TimeSpan.FromMilliseconds(250);

    /// <summary>How often expired rows are purged; null for never. Hourly by default.</summary>
    public TimeSpan? PurgeInterval { get; set; } = TimeSpan.FromHours(1);

    /// <summary>Checks a trimmed identifier before it is registered: gives null to accept it, or else the reason. By default all are accepted.</summary>
    public Func<string, string?>? ValidateIdentifier { get; set; }

    /// <inheritdoc/>
    public override void Validate()
    {
        base.Validate();
        ArgumentException.ThrowIfNullOrWhiteSpace(CookieName);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(RequestsPerMinute);
        ArgumentOutOfRangeException.ThrowIfLessThan(UniformResponseTime, TimeSpan.Zero);
        if (PurgeInterval is { } interval)
        {
            ArgumentOutOfRangeException.ThrowIfLessThan(interval, TimeSpan.FromSeconds(1), nameof(PurgeInterval));
            ArgumentOutOfRangeException.ThrowIfGreaterThan(interval, TimeSpan.FromDays(30), nameof(PurgeInterval));
        }

        if (TrustedOrigins.FirstOrDefault(origin => !IsOrigin(origin)) is { } bad)
        {
            throw new ArgumentException($"'{bad}' is not an origin. Give a scheme and a host, with no path or final slash: https://app.example.com.");
        }
    }

    private static bool IsOrigin(string text) =>
        Uri.TryCreate(text, UriKind.Absolute, out var uri) && text.Equals(uri.GetLeftPart(UriPartial.Authority), StringComparison.OrdinalIgnoreCase);
}
