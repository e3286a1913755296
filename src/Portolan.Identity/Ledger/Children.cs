namespace Portolan.Identity;

/// <summary>Makes, finds and ends what stems from an identity: its logins and tokens.</summary>
internal static class Children
{
    /// <summary>A new child and the secret that opens it. The caller adds it, and replaces or adds the identity.</summary>
    public static (IdentityRecord Record, Secret Secret) NewChild(this Ledger ledger, IdentityRecord identity, string kind, TimeSpan lifetime)
    {
        var (secret, now) = (Secret.Create(), ledger.Now);
        var record = new IdentityRecord
        {
            Id = Guid.CreateVersion7(),
            Kind = kind,
            Canonical = Secret.Hash(kind, secret.Selector),
            SecretHash = Secret.Hash(kind, secret.Key),
            ParentId = identity.Id,
            AccountId = identity.AccountId,
            CreatedAt = now,
            ExpiresAt = now + lifetime,
        };
        return (record, secret);
    }

    /// <summary>Adds a token. It goes to the identity's stored identifier, or to the one that its change would set.</summary>
    public static IdentityResult<IssuedToken> Issue(this IdentityChanges changes, IdentityRecord identity, IdentityRecord token, Secret secret)
    {
        changes.Add(token);
        return new(new IssuedToken(secret.Text, token.Identifier ?? identity.Identifier!, new(identity), token.ExpiresAt!.Value), identity.Id);
    }

    public static async Task<IdentityRecord?> FindChildAsync(this Ledger ledger, string kind, string? selector, CancellationToken cancellationToken) =>
        Secret.IsSelector(selector) ? await ledger.Store.FindAsync(kind, Secret.Hash(kind, selector!), cancellationToken).ConfigureAwait(false) : null;

    /// <summary>A child and its identity, read so that replacing the identity fails if the child has been spent or ended since.</summary>
    public static async Task<(IdentityRecord Identity, IdentityRecord Child)?> FindToSpendAsync(
        this Ledger ledger, string kind, string? selector, CancellationToken cancellationToken)
    {
        // Only the child leads to the identity, so it is read once before the identity and once after.
        return await ledger.FindChildAsync(kind, selector, cancellationToken).ConfigureAwait(false) is { ParentId: { } parentId } first
            && await ledger.Store.FindAsync(parentId, cancellationToken).ConfigureAwait(false) is { } identity
            && await ledger.Store.FindAsync(first.Id, cancellationToken).ConfigureAwait(false) is { } child
                ? (identity, child)
                : null;
    }

    /// <summary>Decides with a token and its identity if both are live, and refuses otherwise.</summary>
    public static async Task<IdentityResult<T>> WithTokenAsync<T>(
        this Ledger ledger, string kind, string? text, Func<IdentityRecord, IdentityRecord, Task<IdentityResult<T>>> decide, CancellationToken cancellationToken)
        where T : class
    {
        if (Secret.Parse(text) is not { } secret
            || await ledger.FindToSpendAsync(kind, secret.Selector, cancellationToken).ConfigureAwait(false) is not var (identity, token)
            || !secret.Matches(kind, token.SecretHash))
        {
            return new(Refusal.NotFound);
        }

        return (Refusal.UnlessLive(identity, ledger.Now) ?? Refusal.UnlessLive(token, ledger.Now)) is { } refusal
            ? new(refusal)
            : await decide(identity, token).ConfigureAwait(false);
    }

    /// <summary>Replaces an identity, and removes some of its children. Gives those.</summary>
    public static async Task<List<IdentityRecord>> ReplaceAndEndAsync(
        this Ledger ledger, IdentityChanges changes, IdentityRecord identity, Func<IdentityRecord, bool> ends, CancellationToken cancellationToken)
    {
        var children = await ledger.Store.ListByParentAsync(identity.Id, cancellationToken).ConfigureAwait(false);
        List<IdentityRecord> ended = [.. children.Where(ends)];
        changes.Replace(identity);
        changes.Remove(ended);
        return ended;
    }

    /// <summary>Replaces an identity, and ends every login and token of its account but one.</summary>
    public static async Task ReplaceAndEndAllAsync(
        this Ledger ledger, IdentityChanges changes, IdentityRecord identity, Guid? except, CancellationToken cancellationToken)
    {
        if (identity.AccountId is { } account)
        {
            var records = await ledger.Store.ListByAccountAsync(account, cancellationToken).ConfigureAwait(false);
            changes.Replace(identity);
            changes.End(records.Where(record => record.Id != identity.Id), child => child.Id != except);
        }
        else
        {
            await ledger.ReplaceAndEndAsync(changes, identity, child => child.Id != except, cancellationToken).ConfigureAwait(false);
        }
    }

    /// <summary>Removes some of the children among an account's records, and locks the identities among them. Gives those children.</summary>
    public static List<IdentityRecord> End(this IdentityChanges changes, IEnumerable<IdentityRecord> records, Func<IdentityRecord, bool> ends)
    {
        List<IdentityRecord> ended = [];
        foreach (var record in records)
        {
            if (record.ParentId is null)
            {
                changes.Replace(record);
            }
            else if (ends(record))
            {
                ended.Add(record);
            }
        }

        changes.Remove(ended);
        return ended;
    }
}
