namespace Portolan.Identity;

/// <summary>A password identity as another system kept it.</summary>
public sealed class ImportedIdentity
{
    /// <summary>The identifier.</summary>
    public required string Identifier { get; init; }

    /// <summary>The hash, as PHP, ASP.NET Core Identity or Django wrote it.</summary>
    public required string PasswordHash { get; init; }

    /// <summary>The account, if it has one.</summary>
    public required AccountId? AccountId { get; init; }

    /// <summary>Whether the other system verified it.</summary>
    public required bool IsVerified { get; init; }

    /// <summary>Whether it is blocked.</summary>
    public bool IsBlocked { get; init; }

    /// <summary>When it was made; now if that is not known.</summary>
    public DateTimeOffset? CreatedAt { get; init; }

    /// <summary>When it last logged in.</summary>
    public DateTimeOffset? LastUsedAt { get; init; }
}
