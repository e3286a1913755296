namespace Portolan.Identity.AspNetCore;

/// <summary>Why a mail is sent.</summary>
public enum IdentityMailKind
{
    /// <summary>Someone registered the address. The token verifies that registration.</summary>
    Verification,

    /// <summary>Someone asked for a reset. The token resets the password.</summary>
    Reset,

    /// <summary>Someone registered an address that already has an identity. The token resets its password, in case that was forgotten.</summary>
    AlreadyRegistered,
}
