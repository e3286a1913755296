namespace Portolan.Identity;

/// <summary>One stored row: an identity, a login, a token or a count of attempts. Only an <see cref="IIdentityStore"/> needs it.</summary>
public sealed record IdentityRecord
{
    internal const int MaxKindLength = 64;
    internal const int MaxIdentifierLength = 256;
    internal const int MaxSecretLength = 512;
    internal const int MaxDataLength = 2000;

    /// <summary>The key of the row.</summary>
    public required Guid Id { get; init; }

    /// <summary>One of <see cref="IdentityKinds"/>, or the application's own. At most 64 characters.</summary>
    public required string Kind { get; init; }

    /// <summary>What finds the row: an identity's canonical identifier, or else a hash. At most 256 characters, compared exactly.</summary>
    public required string Canonical { get; init; }

    /// <summary>An identity's identifier as it was registered, or the one that a pending change would give it. At most 256 characters.</summary>
    public string? Identifier { get; init; }

    /// <summary>The account, on an identity and on all that stems from it.</summary>
    public AccountId? AccountId { get; init; }

    /// <summary>The identity that a login or token stems from.</summary>
    public Guid? ParentId { get; init; }

    /// <summary>The hash of the password or key. At most 512 characters.</summary>
    public string? SecretHash { get; init; }

    /// <summary>The hash of a cookie's key before its last rotation.</summary>
    public string? PreviousHash { get; init; }

    /// <summary>The random value that turns a cookie's previous key into its present one.</summary>
    public string? RotationSalt { get; init; }

    /// <summary>When a cookie's present key was first used.</summary>
    public DateTimeOffset? KeyUsedAt { get; init; }

    /// <summary>A login's device, or the application's own text. At most 2,000 characters.</summary>
    public string? Data { get; init; }

    /// <summary>False only for a registration that awaits its verification.</summary>
    public bool IsVerified { get; init; } = true;

    /// <summary>Whether it is blocked.</summary>
    public bool IsBlocked { get; init; }

    /// <summary>The number of attempts, in a row that counts them.</summary>
    public int Attempts { get; init; }

    /// <summary>When it was made.</summary>
    public required DateTimeOffset CreatedAt { get; init; }

    /// <summary>When it was last used.</summary>
    public DateTimeOffset? LastUsedAt { get; init; }

    /// <summary>When it expires and may be purged.</summary>
    public DateTimeOffset? ExpiresAt { get; init; }

    /// <summary>How often the row has been replaced.</summary>
    public long Revision { get; init; }

    /// <summary>Empty once the row is verified, and its id before: a plain unique index then holds only verified rows apart.</summary>
    internal Guid Claim { get; init; }

    /// <summary>The kind and id, and nothing that should stay out of a log.</summary>
    public override string ToString() => $"{Kind} {Id}";
}
