namespace Portolan.Identity;

/// <summary>Takes identities out of use, for a time or for good.</summary>
internal sealed class Blocks(Ledger ledger)
{
    public Task<IdentityResult<IdentityInfo>> BlockAsync(Guid identityId, CancellationToken cancellationToken) =>
        ledger.DecideAsync(IdentityAction.Block, identityId, async (changes, identity) =>
        {
            identity = identity with { IsBlocked = true };
            await ledger.ReplaceAndEndAllAsync(changes, identity, except: null, cancellationToken).ConfigureAwait(false);
            return identity.AsResult();
        }, cancellationToken);

    public Task<IdentityResult<IdentityInfo>> UnblockAsync(Guid identityId, CancellationToken cancellationToken) =>
        ledger.DecideAsync(IdentityAction.Unblock, identityId, (changes, identity) =>
        {
            identity = identity with { IsBlocked = false };
            changes.Replace(identity);
            return Task.FromResult(identity.AsResult());
        }, cancellationToken);

    public Task<IdentityResult<IdentityInfo>> DeleteAsync(Guid identityId, CancellationToken cancellationToken) =>
        ledger.DecideAsync(IdentityAction.Delete, identityId, async (changes, identity) =>
        {
            await ledger.ReplaceAndEndAsync(changes, identity, _ => true, cancellationToken).ConfigureAwait(false);
            changes.Remove(identityId);
            return identity.AsResult();
        }, cancellationToken);
}
