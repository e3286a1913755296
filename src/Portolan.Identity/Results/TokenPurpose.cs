namespace Portolan.Identity;

/// <summary>The one thing that a token is good for.</summary>
public enum TokenPurpose
{
    /// <summary>Verifying a registration.</summary>
    Verification,

    /// <summary>Resetting a password.</summary>
    Reset,

    /// <summary>Confirming a pending change.</summary>
    Change,
}
