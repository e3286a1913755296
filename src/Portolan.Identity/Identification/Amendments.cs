namespace Portolan.Identity;

/// <summary>Changes of password, and changes that wait for a token.</summary>
internal sealed class Amendments(Ledger ledger, Passwords passwords, Attempts attempts, IdentitySettings settings)
{
    public Task<IdentityResult<IdentityInfo>> ChangePasswordAsync(Guid identityId, string current, string password, Guid? except, CancellationToken cancellationToken)
    {
        var proof = attempts.Begin(current);
        string? hash = null;
        return ledger.DecideAsync<IdentityInfo>(IdentityAction.ChangePassword, identityId, async (changes, identity) =>
        {
            var counter = Attempts.OfIdentifier(identity.Canonical);
            var refusal = (identity.Kind == IdentityKinds.Password ? Refusal.UnlessVerified(identity, ledger.Now) : Refusal.NotFound)
                ?? await passwords.AdmitNewAsync(password, identity.Identifier!, cancellationToken).ConfigureAwait(false)
                ?? await proof.CheckAsync(counter, identity, cancellationToken).ConfigureAwait(false);
            if (refusal is not null)
            {
                return new(refusal);
            }

            hash ??= await passwords.HashAsync(password, cancellationToken).ConfigureAwait(false);
            await ledger.ReplaceAndEndAllAsync(changes, identity with { SecretHash = hash }, except, cancellationToken).ConfigureAwait(false);
            Attempts.Clear(changes, counter);
            return identity.AsResult();
        }, cancellationToken);
    }

    public Task<IdentityResult<IssuedToken>> RequestAsync(Guid identityId, PendingChange change, CancellationToken cancellationToken) =>
        ledger.DecideAsync<IssuedToken>(IdentityAction.RequestChange, identityId, async (changes, identity) =>
        {
            var name = Identifier.Parse(change.NewIdentifier, identity.Kind);
            var refusal = Refusal.UnlessVerified(identity, ledger.Now)
                ?? (name is null && change.NewIdentifier is not null ? Identifier.Malformed : UnicodeText.CheckData(change.Data));
            if (refusal is not null)
            {
                return new(refusal);
            }

            var (token, secret) = ledger.NewChild(identity, IdentityKinds.Change, settings.VerificationLifetime);
            await ledger.ReplaceAndEndAsync(changes, identity, IsChange, cancellationToken).ConfigureAwait(false);
            return changes.Issue(identity, token with { Identifier = name?.Text, Data = change.Data }, secret);
        }, cancellationToken);

    public Task<IdentityResult<TokenInfo>> ConfirmAsync(string token, string? password, CancellationToken cancellationToken)
    {
        var proof = attempts.Begin(password ?? "");
        return ledger.DecideAsync(IdentityAction.ConfirmChange, changes => ledger.WithTokenAsync<TokenInfo>(IdentityKinds.Change, token, async (identity, spent) =>
        {
            var name = Identifier.Parse(spent.Identifier, identity.Kind);
            if (name is not null)
            {
                if (await UnlessMovableAsync(identity, name, spent, proof, cancellationToken).ConfigureAwait(false) is { } refusal)
                {
                    return new(refusal);
                }

                identity = identity with { Identifier = name.Text, Canonical = name.Canonical };
                Attempts.Clear(changes, Attempts.OfToken(spent));
            }

            // What was mailed to the old address must not outlive the move.
            await ledger.ReplaceAndEndAsync(changes, identity, name is null ? IsChange : child => child.Kind != IdentityKinds.Cookie, cancellationToken).ConfigureAwait(false);
            return new(new TokenInfo(identity, spent), identity.Id);
        }, cancellationToken), cancellationToken);
    }

    public Task<IdentityResult<IdentityInfo>> DiscardAsync(Guid identityId, CancellationToken cancellationToken) =>
        ledger.DecideAsync(IdentityAction.DiscardChange, identityId, async (changes, identity) =>
        {
            await ledger.ReplaceAndEndAsync(changes, identity, IsChange, cancellationToken).ConfigureAwait(false);
            return identity.AsResult();
        }, cancellationToken);

    private static bool IsChange(IdentityRecord child) => child.Kind == IdentityKinds.Change;

    private async Task<Refusal?> UnlessMovableAsync(IdentityRecord identity, Identifier name, IdentityRecord token, PasswordProof proof, CancellationToken cancellationToken)
    {
        if (identity.Kind == IdentityKinds.Password && await proof.CheckAsync(Attempts.OfToken(token), identity, cancellationToken).ConfigureAwait(false) is { } unproven)
        {
            return unproven;
        }

        return name.Canonical == identity.Canonical ? null : await ledger.UnlessFreeAsync(identity.Kind, name.Canonical, cancellationToken).ConfigureAwait(false);
    }
}
