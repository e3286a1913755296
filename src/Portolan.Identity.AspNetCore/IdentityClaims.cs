using System.Security.Claims;

namespace Portolan.Identity.AspNetCore;

/// <summary>Reads the login from a request's user. Its name is the identifier, and its name identifier is the account id.</summary>
public static class IdentityClaims
{
    private const string IdentityClaim = "portolan:identity";
    private const string LoginClaim = "portolan:login";

    /// <summary>The account, or null when signed out.</summary>
    public static AccountId? GetAccountId(this ClaimsPrincipal user) =>
        Find(user, ClaimTypes.NameIdentifier) is { } id ? new AccountId(id) : default(AccountId?);

    /// <summary>The identity that logged in, or null when signed out.</summary>
    public static Guid? GetIdentityId(this ClaimsPrincipal user) => Find(user, IdentityClaim) is { } id ? Guid.Parse(id) : null;

    /// <summary>This login, or null when signed out.</summary>
    public static Guid? GetLoginId(this ClaimsPrincipal user) => Find(user, LoginClaim) is { } id ? Guid.Parse(id) : null;

    internal static ClaimsPrincipal ToPrincipal(LoginTicket ticket) => new(new ClaimsIdentity(
        [
            new(ClaimTypes.NameIdentifier, ticket.AccountId.ToString()),
            new(ClaimTypes.Name, ticket.Identity.Identifier!),
            new(IdentityClaim, ticket.Identity.Id.ToString()),
            new(LoginClaim, ticket.LoginId.ToString()),
        ],
        IdentityWebOptions.Scheme));

    // Another scheme's name identifier is no account id.
    private static string? Find(ClaimsPrincipal user, string type)
    {
        ArgumentNullException.ThrowIfNull(user);
        return user.Identities.FirstOrDefault(identity => identity.AuthenticationType == IdentityWebOptions.Scheme)?.FindFirst(type)?.Value;
    }
}
