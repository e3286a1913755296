namespace Portolan.Identity;

/// <summary>How a call ended. Show a stranger no more than that it failed: the outcome tells whether an identifier exists.</summary>
public enum IdentityOutcome
{
    /// <summary>It was done.</summary>
    Success = 1,

    /// <summary>There is no such identity, login or token. One that was spent or ended is not found either.</summary>
    NotFound = 2,

    /// <summary>Another identity holds the identifier, or this one is already verified or bound to another account.</summary>
    Conflict = 3,

    /// <summary>The identity has not been verified.</summary>
    NotVerified = 4,

    /// <summary>The login, token or registration is too old.</summary>
    Expired = 5,

    /// <summary>The password is wrong.</summary>
    PasswordMismatch = 6,

    /// <summary>The key of a single-use login is wrong.</summary>
    KeyMismatch = 7,

    /// <summary>A cookie came with a key that is no longer its own, so two parties hold it. Its series is now blocked.</summary>
    CompromisedCookie = 8,

    /// <summary>The identity or login is blocked.</summary>
    Blocked = 9,

    /// <summary>Too many attempts. <see cref="IdentityResult{T}.RetryAfter"/> says how long to wait.</summary>
    Throttled = 10,

    /// <summary>The input is malformed, too long or against the password policy. <see cref="IdentityResult{T}.Reason"/> says why.</summary>
    Rejected = 11,

    /// <summary>The proof is right, but the identity is not yet bound to an account.</summary>
    NoAccount = 12,
}
