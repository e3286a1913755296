namespace Portolan.Identity;

/// <summary>An expected failure, of a call that gives any type.</summary>
internal sealed record Refusal(IdentityOutcome Outcome, Guid? IdentityId = null, string? Reason = null, TimeSpan? RetryAfter = null)
{
    public static Refusal NotFound { get; } = new(IdentityOutcome.NotFound);

    public static Refusal Rejected(string reason) => new(IdentityOutcome.Rejected, Reason: reason);

    public static Refusal Throttled(TimeSpan wait) => new(IdentityOutcome.Throttled, RetryAfter: wait);

    /// <summary>A failure that concerns this identity, or the identity that this login or token stems from.</summary>
    public static Refusal Of(IdentityOutcome outcome, IdentityRecord record) => new(outcome, record.ParentId ?? record.Id);

    /// <summary>Why a record cannot be used at all now; null if it can.</summary>
    public static Refusal? UnlessLive(IdentityRecord record, DateTimeOffset now) =>
        record.IsBlocked ? Of(IdentityOutcome.Blocked, record)
        : record.ExpiresAt <= now ? Of(IdentityOutcome.Expired, record)
        : null;

    /// <summary>Why an identity is not live and verified; null if it is.</summary>
    public static Refusal? UnlessVerified(IdentityRecord identity, DateTimeOffset now) =>
        UnlessLive(identity, now) ?? (identity.IsVerified ? null : Of(IdentityOutcome.NotVerified, identity));

    /// <summary>Why an identity cannot log in; null if it can.</summary>
    public static Refusal? UnlessAdmitted(IdentityRecord identity, DateTimeOffset now) =>
        UnlessVerified(identity, now) ?? (identity.AccountId is null ? Of(IdentityOutcome.NoAccount, identity) : null);
}
