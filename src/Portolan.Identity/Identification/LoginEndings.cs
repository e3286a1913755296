namespace Portolan.Identity;

/// <summary>Ends logins without their cookies.</summary>
internal sealed class LoginEndings(Ledger ledger)
{
    public Task<IdentityResult<IdentityInfo>> OneAsync(AccountId account, Guid loginId, CancellationToken cancellationToken) =>
        ledger.DecideAsync<IdentityInfo>(IdentityAction.EndLogin, async changes =>
        {
            var login = await ledger.Store.FindAsync(loginId, cancellationToken).ConfigureAwait(false);
            if (login?.Kind != IdentityKinds.Cookie || login.AccountId != account)
            {
                return new(Refusal.NotFound);
            }

            changes.Remove(loginId);
            return login.AsResult();
        }, cancellationToken);

    public async Task<int> OfIdentityAsync(Guid identityId, Guid? except, CancellationToken cancellationToken)
    {
        IdentityRecord? identity = null;
        var ended = await ledger.RetryAsync(async changes =>
        {
            identity = await ledger.Store.FindAsync(identityId, cancellationToken).ConfigureAwait(false);
            return identity is null ? [] : await ledger.ReplaceAndEndAsync(changes, identity, LoginsBut(except), cancellationToken).ConfigureAwait(false);
        }, cancellationToken).ConfigureAwait(false);
        return Report(ended, identity?.AccountId);
    }

    public async Task<int> OfAccountAsync(AccountId account, Guid? except, CancellationToken cancellationToken)
    {
        AccountId.ThrowIfEmpty(account);
        var ended = await ledger.RetryAsync(
            async changes => changes.End(await ledger.Store.ListByAccountAsync(account, cancellationToken).ConfigureAwait(false), LoginsBut(except)),
            cancellationToken).ConfigureAwait(false);
        return Report(ended, account);
    }

    private static Func<IdentityRecord, bool> LoginsBut(Guid? except) =>
        child => child.Kind is IdentityKinds.Cookie or IdentityKinds.SingleUse && child.Id != except;

    private int Report(List<IdentityRecord> ended, AccountId? account)
    {
        var count = ended.Count(login => Refusal.UnlessLive(login, ledger.Now) is null);
        ledger.Audit.Counted(IdentityAction.EndLogins, count, account);
        return count;
    }
}
