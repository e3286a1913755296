using System.Text.Encodings.Web;
using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Options;

namespace Portolan.Identity.AspNetCore;

/// <summary>Checks the cookie against the store on every request, so a login that was ended is over at once.</summary>
internal sealed class LoginCookieHandler(
    IOptionsMonitor<IdentityWebOptions> options, ILoggerFactory logging, UrlEncoder encoder, IdentificationService identification, LoginCookie cookie)
    : SignOutAuthenticationHandler<IdentityWebOptions>(options, logging, encoder)
{
    protected override async Task<AuthenticateResult> HandleAuthenticateAsync()
    {
        if (cookie.Read(Context) is not { } shown)
        {
            return AuthenticateResult.NoResult();
        }

        if (CrossSite.IsForgery(Request, Options))
        {
            return AuthenticateResult.Fail("The cookie came with a request from another origin. Add that origin to TrustedOrigins if it is yours.");
        }

        var result = await identification.LoginWithCookieAsync(shown, Context.RequestAborted).ConfigureAwait(false);
        if (!result.Succeeded)
        {
            cookie.Delete(Context);
            return AuthenticateResult.Fail($"The cookie holds no login: {result.Outcome}.");
        }

        if (result.Value.Cookie != shown)
        {
            cookie.Write(Context, result.Value);
        }

        return AuthenticateResult.Success(new AuthenticationTicket(IdentityClaims.ToPrincipal(result.Value), Scheme.Name));
    }

    protected override Task HandleChallengeAsync(AuthenticationProperties properties)
    {
        if (CrossSite.IsForgery(Request, Options))
        {
            return HandleForbiddenAsync(properties);
        }

        if (!Options.LoginPath.HasValue || !Request.Headers.Accept.ToString().Contains("text/html", StringComparison.OrdinalIgnoreCase))
        {
            return base.HandleChallengeAsync(properties);
        }

        // A relative address, so that the Host header has no say in it.
        var back = properties.RedirectUri ?? OriginalPathBase + OriginalPath + Request.QueryString;
        Response.Redirect(OriginalPathBase + Options.LoginPath + QueryString.Create("returnUrl", back));
        return Task.CompletedTask;
    }

    protected override async Task HandleSignOutAsync(AuthenticationProperties? properties)
    {
        if (!CrossSite.IsForgery(Request, Options))
        {
            await cookie.EndLoginAsync(Context).ConfigureAwait(false);
            cookie.Delete(Context);
        }
    }
}
