namespace Portolan.Identity;

/// <summary>A token to send to its owner. Only its hash is stored, so it cannot be shown again.</summary>
public sealed class IssuedToken
{
    internal IssuedToken(string token, string sendTo, IdentityInfo identity, DateTimeOffset expiresAt) =>
        (Token, SendTo, Identity, ExpiresAt) = (token, sendTo, identity, expiresAt);

    /// <summary>The secret: 80 hexadecimal digits, safe in a link.</summary>
    public string Token { get; }

    /// <summary>The stored identifier that the token must go to.</summary>
    public string SendTo { get; }

    /// <summary>The identity that it is for.</summary>
    public IdentityInfo Identity { get; }

    /// <summary>When it stops working.</summary>
    public DateTimeOffset ExpiresAt { get; }
}
