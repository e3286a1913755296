namespace Portolan.Identity;

/// <summary>Resets forgotten passwords. Waits after failed logins never stand in its way.</summary>
public sealed class RecoveryService
{
    private const int MostLiveTokens = 10;

    private readonly Ledger _ledger;
    private readonly Passwords _passwords;
    private readonly IdentitySettings _settings;

    internal RecoveryService(Ledger ledger, Passwords passwords, IdentitySettings settings) => (_ledger, _passwords, _settings) = (ledger, passwords, settings);

    /// <summary>
    /// Gives a reset token for a verified identity. Earlier ones stay good, so a stranger's request cannot spoil the owner's link; while
    /// ten are live, no more are made. Fails with Rejected, NotFound, Blocked, Expired, NotVerified or Throttled.
    /// </summary>
    public Task<IdentityResult<IssuedToken>> RequestResetAsync(string identifier, CancellationToken cancellationToken = default) =>
        _ledger.DecideAsync<IssuedToken>(IdentityAction.RequestReset, async changes =>
        {
            if (Identifier.Parse(identifier) is not { } name)
            {
                return new(Identifier.Malformed);
            }

            if (await _ledger.Store.FindAsync(IdentityKinds.Password, name.Canonical, cancellationToken).ConfigureAwait(false) is not { } identity)
            {
                return new(Refusal.NotFound);
            }

            if ((Refusal.UnlessVerified(identity, _ledger.Now) ?? await UnlessRoomAsync(identity, cancellationToken).ConfigureAwait(false)) is { } refusal)
            {
                return new(refusal);
            }

            var (token, secret) = _ledger.NewChild(identity, IdentityKinds.Reset, _settings.ResetLifetime);
            changes.Replace(identity);
            return changes.Issue(identity, token, secret);
        }, cancellationToken);

    /// <summary>
    /// Sets a new password, lifts the waits, and ends every login and token of the account. A password that is refused does not spend
    /// the token. Fails with NotFound, Expired, Rejected or Throttled.
    /// </summary>
    public Task<IdentityResult<IdentityInfo>> ResetPasswordAsync(string token, string newPassword, CancellationToken cancellationToken = default)
    {
        string? hash = null;
        return _ledger.DecideAsync(IdentityAction.ResetPassword, changes => _ledger.WithTokenAsync(IdentityKinds.Reset, token, async (identity, _) =>
        {
            if (hash is null && await _passwords.AdmitNewAsync(newPassword, identity.Identifier!, cancellationToken).ConfigureAwait(false) is { } weak)
            {
                return new(weak);
            }

            hash ??= await _passwords.HashAsync(newPassword, cancellationToken).ConfigureAwait(false);
            await _ledger.ReplaceAndEndAllAsync(changes, identity with { SecretHash = hash }, except: null, cancellationToken).ConfigureAwait(false);
            Attempts.Clear(changes, Attempts.OfIdentifier(identity.Canonical));
            return identity.AsResult();
        }, cancellationToken), cancellationToken);
    }

    private async Task<Refusal?> UnlessRoomAsync(IdentityRecord identity, CancellationToken cancellationToken)
    {
        var children = await _ledger.Store.ListByParentAsync(identity.Id, cancellationToken).ConfigureAwait(false);
        var now = _ledger.Now;
        var live = children.Where(child => child.Kind == IdentityKinds.Reset && child.ExpiresAt > now).ToList();
        return live.Count < MostLiveTokens ? null : Refusal.Throttled(live.Min(token => token.ExpiresAt!.Value) - now) with { IdentityId = identity.Id };
    }
}
