namespace Portolan.Identity;

/// <summary>
/// A policy after NIST SP 800-63B-4: a least length in code points, no rules about kinds of character, and no password that is,
/// as a whole, a listed or expected one.
/// </summary>
public sealed class NistPasswordPolicy : IPasswordPolicy
{
    private readonly int _minimumLength;
    private readonly HashSet<string> _blocked;

    /// <summary>Makes the policy.</summary>
    /// <param name="minimumLength">15 for a password that stands alone; down to 8 where a second factor is always asked for.</param>
    /// <param name="blocklist">Breached passwords, and words such as the service's name. Case, punctuation and digits around them do not help.</param>
    public NistPasswordPolicy(int minimumLength = 15, IEnumerable<string>? blocklist = null)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(minimumLength, 8);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(minimumLength, 64);
        _minimumLength = minimumLength;
        _blocked = [.. Guessable.Words.Concat(blocklist ?? []).Select(Guessable.Squeeze).Where(word => word.Length > 0)];
    }

    /// <inheritdoc/>
    public ValueTask<string?> CheckAsync(string password, string identifier, CancellationToken cancellationToken)
    {
        ArgumentNullException.ThrowIfNull(password);
        ArgumentNullException.ThrowIfNull(identifier);
        return new(Check(password, identifier));
    }

    private string? Check(string password, string identifier)
    {
        if (password.EnumerateRunes().Count() < _minimumLength)
        {
            return $"A password needs at least {_minimumLength} characters. A few unrelated words make a good one.";
        }

        var stems = Guessable.Stems(password);
        if (stems.Contains(Guessable.Squeeze(identifier)) || stems.Contains(Guessable.Squeeze(identifier.Split('@')[0])))
        {
            return "This password is too close to the name or address that it is for. Choose another.";
        }

        return stems.Any(_blocked.Contains) || Guessable.IsPattern(password)
            ? "This password is a common one or a simple pattern, so it would be guessed. Choose another."
            : null;
    }
}
