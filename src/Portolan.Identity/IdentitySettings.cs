using System.Runtime.CompilerServices;

namespace Portolan.Identity;

/// <summary>Lifetimes, waits, hashing and the password policy.</summary>
public sealed class IdentitySettings
{
    private static readonly TimeSpan Longest = TimeSpan.FromDays(3650);

    /// <summary>How long a login lasts without being used. 4 hours by default.</summary>
    public TimeSpan CookieIdleLifetime { get; set; } = TimeSpan.FromHours(4);

    /// <summary>How long a login lasts however much it is used. 30 days by default.</summary>
    public TimeSpan CookieTotalLifetime { get; set; } = TimeSpan.FromDays(30);

    /// <summary>How long a cookie's old key still works after its new key was first used. Keys rotate no faster. 30 seconds by default.</summary>
    public TimeSpan CookieGrace { get; set; } = TimeSpan.FromSeconds(30);

    /// <summary>How long a token that verifies a registration or confirms a change lasts. 8 hours by default.</summary>
    public TimeSpan VerificationLifetime { get; set; } = TimeSpan.FromHours(8);

    /// <summary>How long a reset token lasts. 1 hour by default.</summary>
    public TimeSpan ResetLifetime { get; set; } = TimeSpan.FromHours(1);

    /// <summary>How long a single-use login lasts. 10 minutes by default.</summary>
    public TimeSpan SingleUseLifetime { get; set; } = TimeSpan.FromMinutes(10);

    /// <summary>How many wrong passwords in a row an identifier gets before waits start. 5 by default.</summary>
    public int FailuresBeforeWait { get; set; } = 5;

    /// <summary>The first wait, which doubles with each further failure. 15 seconds by default.</summary>
    public TimeSpan FirstWait { get; set; } = TimeSpan.FromSeconds(15);

    /// <summary>The longest wait. 1 hour by default.</summary>
    public TimeSpan LongestWait { get; set; } = TimeSpan.FromHours(1);

    /// <summary>How new passwords are hashed. Argon2id with 19 MiB and 2 passes by default.</summary>
    public PasswordHashing Hashing { get; set; } = PasswordHashing.Argon2id();

    /// <summary>How many passwords are hashed at once. One for each processor by default.</summary>
    public int MaxConcurrentHashes { get; set; } = Environment.ProcessorCount;

    /// <summary>How many passwords may wait to be hashed before calls are answered with <see cref="IdentityOutcome.Throttled"/>. 200 by default.</summary>
    public int MaxWaitingHashes { get; set; } = 200;

    /// <summary>What a new password must satisfy.</summary>
    public IPasswordPolicy PasswordPolicy { get; set; } = new NistPasswordPolicy();

    internal IdentitySettings CheckedCopy()
    {
        CheckSpan(CookieIdleLifetime);
        CheckSpan(CookieTotalLifetime);
        CheckSpan(CookieGrace);
        CheckSpan(VerificationLifetime);
        CheckSpan(ResetLifetime);
        CheckSpan(SingleUseLifetime);
        CheckSpan(FirstWait);
        CheckSpan(LongestWait);
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(CookieGrace, CookieIdleLifetime);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(FirstWait, LongestWait);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(FailuresBeforeWait);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(MaxConcurrentHashes);
        ArgumentOutOfRangeException.ThrowIfNegative(MaxWaitingHashes);
        ArgumentNullException.ThrowIfNull(Hashing);
        ArgumentNullException.ThrowIfNull(PasswordPolicy);
        return (IdentitySettings)MemberwiseClone();
    }

    private static void CheckSpan(TimeSpan span, [CallerArgumentExpression(nameof(span))] string? name = null)
    {
        if (span <= TimeSpan.Zero || span > Longest)
        {
            throw new ArgumentOutOfRangeException(name, span, $"{name} must be more than zero and at most ten years.");
        }
    }
}
