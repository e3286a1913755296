namespace Portolan.Identity;

/// <summary>The outcome of a call, with its value if it succeeded.</summary>
/// <typeparam name="T">What success gives.</typeparam>
public sealed class IdentityResult<T>
    where T : class
{
    private readonly T? _value;

    internal IdentityResult(T value, Guid identityId) => (_value, Outcome, IdentityId) = (value, IdentityOutcome.Success, identityId);

    internal IdentityResult(Refusal refusal) => (Outcome, IdentityId, Reason, RetryAfter) = refusal;

    /// <summary>How the call ended.</summary>
    public IdentityOutcome Outcome { get; }

    /// <summary>Whether <see cref="Outcome"/> is <see cref="IdentityOutcome.Success"/>.</summary>
    public bool Succeeded => Outcome == IdentityOutcome.Success;

    /// <summary>What the call gave.</summary>
    /// <exception cref="InvalidOperationException">The call did not succeed.</exception>
    public T Value => _value ?? throw new InvalidOperationException($"There is no value, because the outcome is {Outcome}. Check Succeeded first.");

    /// <summary>The identity that the call was about, where one was found. It proves nothing unless the call succeeded.</summary>
    public Guid? IdentityId { get; }

    /// <summary>Why the input was <see cref="IdentityOutcome.Rejected"/>, in words for the person who typed it.</summary>
    public string? Reason { get; }

    /// <summary>How long to wait after <see cref="IdentityOutcome.Throttled"/>.</summary>
    public TimeSpan? RetryAfter { get; }

    /// <summary>The outcome's name.</summary>
    public override string ToString() => Outcome.ToString();
}
