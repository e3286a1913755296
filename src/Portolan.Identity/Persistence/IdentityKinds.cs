namespace Portolan.Identity;

/// <summary>The kinds of record that the library makes. Any other name is free for the application.</summary>
public static class IdentityKinds
{
    /// <summary>An identifier with a password.</summary>
    public const string Password = "password";

    /// <summary>A login, held by a cookie.</summary>
    public const string Cookie = "cookie";

    /// <summary>A login that works once.</summary>
    public const string SingleUse = "single-use";

    /// <summary>A token that verifies a registration.</summary>
    public const string Verification = "verification";

    /// <summary>A token that resets a password.</summary>
    public const string Reset = "reset";

    /// <summary>A token that confirms a pending change.</summary>
    public const string Change = "change";

    /// <summary>A count of password attempts.</summary>
    public const string Attempts = "attempts";

    internal static bool IsReserved(string kind) => kind is Password or Cookie or SingleUse or Verification or Reset or Change or Attempts;

    internal static bool IsIdentity(string kind) => kind == Password || !IsReserved(kind);
}
