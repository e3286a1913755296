namespace Portolan.Identity;

/// <summary>An identifier and a key that log in once. Only their hashes are stored, so they cannot be shown again.</summary>
public sealed class SingleUseLogin
{
    internal SingleUseLogin(Secret secret, DateTimeOffset expiresAt) => (Identifier, Key, ExpiresAt) = (secret.Selector, secret.Key, expiresAt);

    /// <summary>The random name of this login.</summary>
    public string Identifier { get; }

    /// <summary>Its secret.</summary>
    public string Key { get; }

    /// <summary>When it stops working.</summary>
    public DateTimeOffset ExpiresAt { get; }
}
