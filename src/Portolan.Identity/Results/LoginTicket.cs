namespace Portolan.Identity;

/// <summary>A proof that held: the account that it leads to, and the cookie that carries the login on.</summary>
public sealed class LoginTicket
{
    internal LoginTicket(Guid loginId, IdentityInfo identity, Secret cookie, DateTimeOffset endsAt) =>
        (LoginId, Identity, AccountId, Series, Cookie, EndsAt) = (loginId, identity, identity.AccountId!.Value, cookie.Selector, cookie.Text, endsAt);

    /// <summary>The account.</summary>
    public AccountId AccountId { get; }

    /// <summary>The identity that logged in.</summary>
    public IdentityInfo Identity { get; }

    /// <summary>The id of this login, which is no secret.</summary>
    public Guid LoginId { get; }

    /// <summary>The part of <see cref="Cookie"/> that never changes. Keep it secret: it is enough to have the login blocked.</summary>
    public string Series { get; }

    /// <summary>The series and its present key, for the client to keep in place of the cookie that it sent.</summary>
    public string Cookie { get; }

    /// <summary>When the login ends however much it is used.</summary>
    public DateTimeOffset EndsAt { get; }
}
