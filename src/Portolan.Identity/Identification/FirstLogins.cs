namespace Portolan.Identity;

/// <summary>The proofs that start a login.</summary>
internal sealed class FirstLogins(Ledger ledger, Attempts attempts, CookieLogins cookies)
{
    public Task<IdentityResult<LoginTicket>> WithPasswordAsync(string identifier, string password, string? device, CancellationToken cancellationToken)
    {
        var proof = attempts.Begin(password);
        return ledger.DecideAsync<LoginTicket>(IdentityAction.LoginWithPassword, async changes =>
        {
            if (Identifier.Parse(identifier) is not { } name)
            {
                return new(Identifier.Malformed);
            }

            var counter = Attempts.OfIdentifier(name.Canonical);
            var identity = await ledger.Store.FindAsync(IdentityKinds.Password, name.Canonical, cancellationToken).ConfigureAwait(false);

            // An unverified password must not clear the count: anyone can register one, and would learn that the identifier was free.
            if ((await proof.CheckAsync(counter, identity, cancellationToken).ConfigureAwait(false) ?? Refusal.UnlessVerified(identity!, ledger.Now)) is { } refusal)
            {
                return new(refusal);
            }

            Attempts.Clear(changes, counter);
            return cookies.Open(changes, identity! with { SecretHash = proof.Hash }, device);
        }, cancellationToken);
    }

    public Task<IdentityResult<LoginTicket>> WithSingleUseKeyAsync(string identifier, string key, string? device, CancellationToken cancellationToken) =>
        ledger.DecideAsync<LoginTicket>(IdentityAction.LoginWithSingleUseKey, async changes =>
        {
            if (await ledger.FindToSpendAsync(IdentityKinds.SingleUse, identifier, cancellationToken).ConfigureAwait(false) is not var (identity, login))
            {
                return new(Refusal.NotFound);
            }

            if (!Secret.IsKey(key) || !new Secret(identifier, key).Matches(login.Kind, login.SecretHash))
            {
                return new(Refusal.Of(IdentityOutcome.KeyMismatch, login));
            }

            if (Refusal.UnlessLive(login, ledger.Now) is { } refusal)
            {
                return new(refusal);
            }

            changes.Remove(login.Id);
            return cookies.Open(changes, identity, device);
        }, cancellationToken);

    public Task<IdentityResult<LoginTicket>> AsAsync(Guid identityId, string? device, CancellationToken cancellationToken) =>
        ledger.DecideAsync(IdentityAction.LoginAs, identityId, (changes, identity) => Task.FromResult(cookies.Open(changes, identity, device)), cancellationToken);
}
