namespace Portolan.Identity;

/// <summary>Counts password attempts in the store, so that waits hold across nodes, for known and unknown identifiers alike.</summary>
internal sealed class Attempts(Ledger ledger, Passwords passwords, IdentitySettings settings)
{
    private static readonly TimeSpan Memory = TimeSpan.FromDays(1);

    /// <summary>The counter of an identifier. It is a hash, since people do type passwords where the identifier belongs.</summary>
    public static string OfIdentifier(string canonical) => Secret.Hash(IdentityKinds.Attempts, canonical);

    /// <summary>The counter of attempts that come with a token, which a stranger's guesses at login cannot raise.</summary>
    public static string OfToken(IdentityRecord token) => token.Canonical;

    public static void Clear(IdentityChanges changes, string counter) => changes.Remove(IdOf(counter));

    public PasswordProof Begin(string password) => new(passwords, this, password);

    /// <summary>Counts one attempt as failed until it is cleared, or says how long to wait.</summary>
    public Task<Refusal?> CountAsync(string counter, CancellationToken cancellationToken) => ledger.RetryAsync(
        async changes =>
        {
            var stored = await ledger.Store.FindAsync(IdOf(counter), cancellationToken).ConfigureAwait(false);
            var now = ledger.Now;
            var failures = stored?.ExpiresAt > now ? stored.Attempts : 0;
            if (failures >= settings.FailuresBeforeWait && stored!.LastUsedAt + WaitAfter(failures) - now is { Ticks: > 0 } left)
            {
                return Refusal.Throttled(left);
            }

            var before = stored ?? new() { Id = IdOf(counter), Kind = IdentityKinds.Attempts, Canonical = counter, CreatedAt = now };
            var counted = before with { Attempts = failures + 1, LastUsedAt = now, ExpiresAt = now + settings.LongestWait + Memory };
            if (stored is null)
            {
                changes.Add(counted);
            }
            else
            {
                changes.Replace(counted);
            }

            return null;
        },
        cancellationToken);

    private static Guid IdOf(string counter) => Guid.ParseExact(counter.AsSpan(0, 32), "N");

    private TimeSpan WaitAfter(int failures) =>
        TimeSpan.FromTicks((long)Math.Min(settings.LongestWait.Ticks, Math.ScaleB(settings.FirstWait.Ticks, failures - settings.FailuresBeforeWait)));
}
