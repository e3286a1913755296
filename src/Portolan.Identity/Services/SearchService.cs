namespace Portolan.Identity;

/// <summary>Finds identities and logins. It proves nothing and changes nothing.</summary>
public sealed class SearchService
{
    private readonly Ledger _ledger;

    internal SearchService(Ledger ledger) => _ledger = ledger;

    /// <summary>The identity, login or token with this id, or null.</summary>
    public async Task<IdentityInfo?> FindByIdAsync(Guid id, CancellationToken cancellationToken = default) =>
        Show(await _ledger.Store.FindAsync(id, cancellationToken).ConfigureAwait(false));

    /// <summary>The identity that holds an identifier, or else its newest unverified registration, or null. It finds a single-use login too.</summary>
    public async Task<IdentityInfo?> FindByIdentifierAsync(string identifier, string kind = IdentityKinds.Password, CancellationToken cancellationToken = default)
    {
        ArgumentException.ThrowIfNullOrEmpty(kind);
        if (!IdentityKinds.IsIdentity(kind))
        {
            return Show(await _ledger.FindChildAsync(kind, identifier, cancellationToken).ConfigureAwait(false));
        }

        return Identifier.Parse(identifier, kind) is { } name ? Show(await _ledger.Store.FindAsync(kind, name.Canonical, cancellationToken).ConfigureAwait(false)) : null;
    }

    /// <summary>Looks at a token without spending it, as the page behind a mailed link should. Fails with NotFound or Expired.</summary>
    public Task<IdentityResult<TokenInfo>> FindByTokenAsync(string token, TokenPurpose purpose, CancellationToken cancellationToken = default)
    {
        var kind = purpose switch
        {
            TokenPurpose.Verification => IdentityKinds.Verification,
            TokenPurpose.Reset => IdentityKinds.Reset,
            TokenPurpose.Change => IdentityKinds.Change,
            _ => throw new ArgumentOutOfRangeException(nameof(purpose)),
        };
        return _ledger.WithTokenAsync(
            kind, token, (identity, found) => Task.FromResult(new IdentityResult<TokenInfo>(new TokenInfo(identity, found), identity.Id)), cancellationToken);
    }

    /// <summary>The login with this <see cref="LoginTicket.Series"/>, or null. It may be blocked or expired.</summary>
    public Task<IdentityInfo?> FindByCookieSeriesAsync(string series, CancellationToken cancellationToken = default) =>
        FindByIdentifierAsync(series, IdentityKinds.Cookie, cancellationToken);

    /// <summary>An account's identities, oldest first, without their logins and tokens.</summary>
    public async Task<IReadOnlyList<IdentityInfo>> ListByAccountAsync(AccountId account, CancellationToken cancellationToken = default)
    {
        AccountId.ThrowIfEmpty(account);
        var records = await _ledger.Store.ListByAccountAsync(account, cancellationToken).ConfigureAwait(false);
        return Show(records.Where(record => record.ParentId is null).OrderBy(record => record.CreatedAt));
    }

    /// <summary>The logins and tokens that stem from an identity, oldest first, with those that are blocked or expired.</summary>
    public async Task<IReadOnlyList<IdentityInfo>> ListByParentAsync(Guid identityId, CancellationToken cancellationToken = default)
    {
        var records = await _ledger.Store.ListByParentAsync(identityId, cancellationToken).ConfigureAwait(false);
        return Show(records.OrderBy(record => record.CreatedAt));
    }

    /// <summary>An account's live logins with their device and last use, the latest first.</summary>
    public async Task<IReadOnlyList<IdentityInfo>> ListLoginsAsync(AccountId account, CancellationToken cancellationToken = default)
    {
        AccountId.ThrowIfEmpty(account);
        var records = await _ledger.Store.ListByAccountAsync(account, cancellationToken).ConfigureAwait(false);
        var now = _ledger.Now;
        return Show(records.Where(record => record.Kind == IdentityKinds.Cookie && Refusal.UnlessLive(record, now) is null).OrderByDescending(record => record.LastUsedAt));
    }

    private static IdentityInfo? Show(IdentityRecord? record) => record is null or { Kind: IdentityKinds.Attempts } ? null : new(record);

    private static List<IdentityInfo> Show(IOrderedEnumerable<IdentityRecord> records) => [.. records.ThenBy(record => record.Id).Select(record => new IdentityInfo(record))];
}
