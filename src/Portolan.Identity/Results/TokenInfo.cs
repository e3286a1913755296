namespace Portolan.Identity;

/// <summary>What a token stands for.</summary>
public sealed class TokenInfo
{
    internal TokenInfo(IdentityRecord identity, IdentityRecord token)
    {
        Identity = new IdentityInfo(identity);
        Change = token.Kind == IdentityKinds.Change ? new PendingChange(token.Identifier, token.Data) : null;
        ExpiresAt = token.ExpiresAt!.Value;
    }

    /// <summary>The identity that it was issued for.</summary>
    public IdentityInfo Identity { get; }

    /// <summary>The change that it confirms, if that is its purpose.</summary>
    public PendingChange? Change { get; }

    /// <summary>When it stops working.</summary>
    public DateTimeOffset ExpiresAt { get; }
}
