using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Options;

namespace Portolan.Identity.AspNetCore;

/// <summary>
/// What the JSON endpoints do, for an application's own pages. Each flow is rate-limited, refuses requests from other origins, and
/// does not reveal whether an identifier exists. To log out, call <c>HttpContext.SignOutAsync()</c>.
/// </summary>
public sealed partial class IdentityFlows
{
    private static readonly FlowResult NoLogin = FlowResult.Failed(
        StatusCodes.Status401Unauthorized, "The identifier or password is wrong, or the registration has not been verified.");

    private static readonly FlowResult NoVerification = FlowResult.Failed(
        StatusCodes.Status400BadRequest, "The link is used or too old, or this is not the password that it was registered with. Try again, or register anew.");

    private static readonly FlowResult NoReset = FlowResult.Failed(StatusCodes.Status400BadRequest, "The link is used or too old. Ask for a new one.");

    private readonly Identities _identities;
    private readonly LoginCookie _cookie;
    private readonly ClientLimiter _limiter;
    private readonly IdentityWebOptions _options;
    private readonly ILogger _logger;

    internal IdentityFlows(IServiceProvider services)
    {
        _identities = services.GetRequiredService<Identities>();
        _cookie = services.GetRequiredService<LoginCookie>();
        _limiter = services.GetRequiredService<ClientLimiter>();
        _options = services.GetRequiredService<IOptionsMonitor<IdentityWebOptions>>().Get(IdentityWebOptions.Scheme);
        _logger = services.GetRequiredService<ILogger<IdentityFlows>>();
    }

    /// <summary>Registers and mails the token. If the identifier is taken, it answers the same and mails its owner.</summary>
    public Task<FlowResult> RegisterAsync(HttpContext context, string identifier, string password) => UniformlyAsync(context, async () =>
    {
        if (_options.ValidateIdentifier?.Invoke(identifier?.Trim() ?? "") is { } reason)
        {
            return FlowResult.Failed(StatusCodes.Status400BadRequest, reason);
        }

        var result = await _identities.Registration.RegisterAsync(identifier!, password, context.RequestAborted).ConfigureAwait(false);
        if (result.Outcome == IdentityOutcome.Conflict)
        {
            var reset = await _identities.Recovery.RequestResetAsync(identifier!, CancellationToken.None).ConfigureAwait(false);
            await MailAsync(context, IdentityMailKind.AlreadyRegistered, reset).ConfigureAwait(false);
        }

        await MailAsync(context, IdentityMailKind.Verification, result).ConfigureAwait(false);
        return FlowResult.Of(result, otherwise: FlowResult.Done);
    });

    /// <summary>Verifies a registration and binds it to its account. It does not log in.</summary>
    public async Task<FlowResult> VerifyAsync(HttpContext context, string token, string password)
    {
        if (Admit(context) is { } refusal)
        {
            return refusal;
        }

        var result = await _identities.Registration.VerifyAsync(token, password, context.RequestAborted).ConfigureAwait(false);
        if (result is { Succeeded: true, Value.AccountId: null })
        {
            await BindAsync(context, result.Value).ConfigureAwait(false);
        }

        return FlowResult.Of(result, NoVerification);
    }

    /// <summary>Logs in with a password, and signs in as <see cref="SignInAsync"/> does.</summary>
    public Task<FlowResult> LoginAsync(HttpContext context, string identifier, string password) => UniformlyAsync(context, async () =>
    {
        Task<IdentityResult<LoginTicket>> TryAsync() =>
            _identities.Identification.LoginWithPasswordAsync(identifier, password, context.Request.Headers.UserAgent, context.RequestAborted);

        var result = await TryAsync().ConfigureAwait(false);
        if (result is { Outcome: IdentityOutcome.NoAccount, IdentityId: { } id }
            && await _identities.Search.FindByIdAsync(id, context.RequestAborted).ConfigureAwait(false) is { } unbound)
        {
            await BindAsync(context, unbound).ConfigureAwait(false);
            result = await TryAsync().ConfigureAwait(false);
        }

        if (result.Succeeded)
        {
            await SignInAsync(context, result.Value).ConfigureAwait(false);
        }

        return FlowResult.Of(result, NoLogin);
    }, successMayShow: true);

    /// <summary>Mails a reset token to the stored address, if there is a verified one. The answer is the same if there is not.</summary>
    public Task<FlowResult> ForgotAsync(HttpContext context, string identifier) => UniformlyAsync(context, async () =>
    {
        var result = await _identities.Recovery.RequestResetAsync(identifier, context.RequestAborted).ConfigureAwait(false);
        await MailAsync(context, IdentityMailKind.Reset, result).ConfigureAwait(false);

        // Only an identifier that exists can have too many tokens.
        return result.Outcome == IdentityOutcome.Throttled ? FlowResult.Done : FlowResult.Of(result, otherwise: FlowResult.Done);
    });

    /// <summary>Sets a new password and ends the account's logins. It does not log in.</summary>
    public async Task<FlowResult> ResetAsync(HttpContext context, string token, string password) =>
        Admit(context) ?? FlowResult.Of(await _identities.Recovery.ResetPasswordAsync(token, password, context.RequestAborted).ConfigureAwait(false), NoReset);

    /// <summary>Sets the cookie and the request's user for a login of any kind, and ends the login that the browser had before.</summary>
    public async Task SignInAsync(HttpContext context, LoginTicket ticket)
    {
        ArgumentNullException.ThrowIfNull(context);
        ArgumentNullException.ThrowIfNull(ticket);
        if (_cookie.Read(context)?.StartsWith(ticket.Series, StringComparison.Ordinal) == false)
        {
            await _cookie.EndLoginAsync(context).ConfigureAwait(false);
        }

        _cookie.Write(context, ticket);
        context.User = IdentityClaims.ToPrincipal(ticket);
    }

    /// <summary>The answer for a request that is foreign or over its limit; null for one that may go on.</summary>
    internal FlowResult? Admit(HttpContext context)
    {
        ArgumentNullException.ThrowIfNull(context);
        return CrossSite.IsForeign(context.Request, _options) ? FlowResult.Foreign : _limiter.Admit(context);
    }

    [LoggerMessage(EventId = 3001, EventName = "MailFailed", Level = LogLevel.Error, Message = "The {Kind} mail for identity {IdentityId} was not sent.")]
    private static partial void LogMailFailure(ILogger logger, IdentityMailKind kind, Guid? identityId, Exception error);

    private async Task<FlowResult> UniformlyAsync(HttpContext context, Func<Task<FlowResult>> flow, bool successMayShow = false)
    {
        if (Admit(context) is { } refusal)
        {
            return refusal;
        }

        // The real clock, since that is the one a stranger measures with.
        var floor = Task.Delay(_options.UniformResponseTime);
        var result = await flow().ConfigureAwait(false);
        if (!(successMayShow && result.Succeeded))
        {
            await floor.ConfigureAwait(false);
        }

        return result;
    }

    private async Task MailAsync(HttpContext context, IdentityMailKind kind, IdentityResult<IssuedToken> issued)
    {
        var mailer = context.RequestServices.GetRequiredService<IIdentityMailer>();
        try
        {
            await (issued.Succeeded ? mailer.SendAsync(kind, issued.Value, CancellationToken.None) : Task.CompletedTask).ConfigureAwait(false);
        }
        catch (Exception error)
        {
            // An error page would tell that there was someone to mail.
            LogMailFailure(_logger, kind, issued.IdentityId, error);
        }
    }

    private async Task BindAsync(HttpContext context, IdentityInfo identity)
    {
        var account = await context.RequestServices.GetRequiredService<IAccountProvider>().GetOrCreateAsync(identity, CancellationToken.None).ConfigureAwait(false);
        await _identities.Registration.BindAsync(identity.Id, account, CancellationToken.None).ConfigureAwait(false);
    }
}
