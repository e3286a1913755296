namespace Portolan.Identity;

/// <summary>
/// One attempt with a password. It is counted before any hashing, and only once; a decision that is made again after a lost race
/// hashes again only if the stored hash has changed.
/// </summary>
internal sealed class PasswordProof(Passwords passwords, Attempts attempts, string password)
{
    private bool _isCounted;
    private string? _matched;

    /// <summary>After a check that held, the hash to store: the old one, or its upgrade.</summary>
    public string? Hash { get; private set; }

    /// <summary>Why the password does not prove this identity, which may be missing; null if it does.</summary>
    /// <param name="counter">What the attempt is counted under; see <see cref="Attempts"/>.</param>
    /// <param name="identity">The identity.</param>
    /// <param name="cancellationToken">Cancels the check, though not the count.</param>
    public async Task<Refusal?> CheckAsync(string counter, IdentityRecord? identity, CancellationToken cancellationToken)
    {
        if (!_isCounted)
        {
            if ((passwords.Admit(password) ?? await attempts.CountAsync(counter, cancellationToken).ConfigureAwait(false)) is { } refusal)
            {
                return refusal with { IdentityId = identity?.Id };
            }

            _isCounted = true;
        }

        if (_matched is null || _matched != identity?.SecretHash)
        {
            Hash = await passwords.VerifyAsync(identity?.SecretHash, password, cancellationToken).ConfigureAwait(false);
            _matched = Hash is null ? null : identity?.SecretHash;
        }

        return identity is null ? Refusal.NotFound : Hash is null ? Refusal.Of(IdentityOutcome.PasswordMismatch, identity) : null;
    }
}
