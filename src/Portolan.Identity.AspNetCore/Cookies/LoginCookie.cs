using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Options;
using Microsoft.Extensions.Primitives;

namespace Portolan.Identity.AspNetCore;

/// <summary>Reads, sets and ends the cookie that holds a login.</summary>
internal sealed class LoginCookie(IdentificationService identification, IOptionsMonitor<IdentityWebOptions> options)
{
    private string Name => options.Get(IdentityWebOptions.Scheme).CookieName;

    public string? Read(HttpContext context) => context.Request.Cookies[Name] is { Length: > 0 } value ? value : null;

    public void Write(HttpContext context, LoginTicket ticket) => Set(context.Response, ticket.Cookie, ticket.EndsAt);

    public void Delete(HttpContext context) => Set(context.Response, "", DateTimeOffset.UnixEpoch);

    /// <summary>Ends the login that the request came with, even if the client has hung up.</summary>
    public Task EndLoginAsync(HttpContext context) =>
        Read(context) is { } cookie ? identification.LogoutAsync(cookie, CancellationToken.None) : Task.CompletedTask;

    private void Set(HttpResponse response, string value, DateTimeOffset expires)
    {
        // The client keeps its old key, which stays good as it does after a lost response.
        if (response.HasStarted)
        {
            return;
        }

        // A login or logout overrules the rotation that came earlier in its request.
        var prefix = Name + "=";
        response.Headers.SetCookie = new StringValues([.. response.Headers.SetCookie.Where(header => !header!.StartsWith(prefix, StringComparison.Ordinal))]);
        response.Cookies.Append(Name, value, new CookieOptions
        {
            HttpOnly = true,
            Secure = true,
            SameSite = SameSiteMode.Lax,
            Path = "/",
            Expires = expires,
            IsEssential = true,
        });

        // Set last, since a page may ask to be cached, and a shared cache would hand the cookie to others.
        response.OnStarting(() =>
        {
            response.Headers.CacheControl = "no-store";
            return Task.CompletedTask;
        });
    }
}
