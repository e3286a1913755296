using Microsoft.AspNetCore.Http;

namespace Portolan.Identity.AspNetCore;

/// <summary>Tells requests that another origin's page made, by two headers that a page cannot set.</summary>
internal static class CrossSite
{
    /// <summary>A foreign request that may change something. A link from another site is none, but a WebSocket is.</summary>
    public static bool IsForgery(HttpRequest request, IdentityWebOptions options)
    {
        var onlyReads = HttpMethods.IsGet(request.Method) || HttpMethods.IsHead(request.Method) || HttpMethods.IsOptions(request.Method);
        return (!onlyReads || request.Headers.Upgrade.Count > 0) && IsForeign(request, options);
    }

    public static bool IsForeign(HttpRequest request, IdentityWebOptions options)
    {
        var origin = request.Headers.Origin.ToString();
        if (options.TrustedOrigins.Contains(origin))
        {
            return false;
        }

        var site = request.Headers["Sec-Fetch-Site"].ToString();
        if (site is not ("" or "same-origin" or "none"))
        {
            return true;
        }

        // Under "Referrer-Policy: no-referrer" a page's own forms send the origin "null".
        if (origin.Length == 0 || (origin == "null" && site == "same-origin"))
        {
            return false;
        }

        // Behind a proxy that ends TLS, the page is https and the request is not.
        return !IsOwn(request.Scheme) && !IsOwn(Uri.UriSchemeHttps);

        bool IsOwn(string scheme) => origin.Equals($"{scheme}://{request.Host.ToUriComponent()}", StringComparison.OrdinalIgnoreCase);
    }
}
