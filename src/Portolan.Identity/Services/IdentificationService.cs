namespace Portolan.Identity;

/// <summary>Logs in and out, and changes, blocks and deletes identities. The caller decides who may act on an id.</summary>
public sealed class IdentificationService
{
    private readonly CookieLogins _cookies;
    private readonly FirstLogins _logins;
    private readonly LoginEndings _endings;
    private readonly Amendments _amendments;
    private readonly Blocks _blocks;

    internal IdentificationService(Ledger ledger, Passwords passwords, Attempts attempts, IdentitySettings settings)
    {
        _cookies = new(ledger, settings);
        _logins = new(ledger, attempts, _cookies);
        _endings = new(ledger);
        _amendments = new(ledger, passwords, attempts, settings);
        _blocks = new(ledger);
    }

    /// <summary>
    /// Logs in with a password, and upgrades an old hash. Fails with Rejected, Throttled, NotFound or PasswordMismatch; or, only if the
    /// password is right, with Blocked, Expired, NotVerified or NoAccount.
    /// </summary>
    /// <param name="identifier">The identifier as it was typed.</param>
    /// <param name="password">The password as it was typed.</param>
    /// <param name="device">Words for the list of logins, such as a user agent. The first 256 characters are kept.</param>
    /// <param name="cancellationToken">Cancels the call.</param>
    public Task<IdentityResult<LoginTicket>> LoginWithPasswordAsync(
        string identifier, string password, string? device = null, CancellationToken cancellationToken = default) =>
        _logins.WithPasswordAsync(identifier, password, device, cancellationToken);

    /// <summary>Logs in with a single-use login, and spends it. Fails with NotFound, KeyMismatch, Expired or Blocked.</summary>
    public Task<IdentityResult<LoginTicket>> LoginWithSingleUseKeyAsync(
        string identifier, string key, string? device = null, CancellationToken cancellationToken = default) =>
        _logins.WithSingleUseKeyAsync(identifier, key, device, cancellationToken);

    /// <summary>Carries a login on. Give the ticket's cookie to the client if it differs. Fails with NotFound, Expired, Blocked or CompromisedCookie.</summary>
    public Task<IdentityResult<LoginTicket>> LoginWithCookieAsync(string cookie, CancellationToken cancellationToken = default) =>
        _cookies.ResumeAsync(cookie, cancellationToken);

    /// <summary>
    /// Logs in with no proof, for an identity whose proof the application has checked itself.
    /// Fails with NotFound, Blocked, Expired, NotVerified or NoAccount.
    /// </summary>
    public Task<IdentityResult<LoginTicket>> LoginAsAsync(Guid identityId, string? device = null, CancellationToken cancellationToken = default) =>
        _logins.AsAsync(identityId, device, cancellationToken);

    /// <summary>Ends the login that a cookie holds. Fails as <see cref="LoginWithCookieAsync"/> does, and the cookie is dead either way.</summary>
    public Task<IdentityResult<IdentityInfo>> LogoutAsync(string cookie, CancellationToken cancellationToken = default) =>
        _cookies.CloseAsync(cookie, cancellationToken);

    /// <summary>Ends one login. Fails with NotFound unless it belongs to this account, so the id may come from a request.</summary>
    public Task<IdentityResult<IdentityInfo>> EndLoginAsync(AccountId account, Guid loginId, CancellationToken cancellationToken = default) =>
        _endings.OneAsync(account, loginId, cancellationToken);

    /// <summary>Ends the logins, unspent single-use ones too, that stem from an identity. Says how many were live.</summary>
    public Task<int> EndLoginsOfIdentityAsync(Guid identityId, Guid? exceptLoginId = null, CancellationToken cancellationToken = default) =>
        _endings.OfIdentityAsync(identityId, exceptLoginId, cancellationToken);

    /// <summary>Ends the logins, unspent single-use ones too, of all of an account's identities. Says how many were live.</summary>
    public Task<int> EndLoginsOfAccountAsync(AccountId account, Guid? exceptLoginId = null, CancellationToken cancellationToken = default) =>
        _endings.OfAccountAsync(account, exceptLoginId, cancellationToken);

    /// <summary>
    /// Changes a password, and ends every token of the account and every login but <paramref name="exceptLoginId"/>.
    /// Fails with NotFound, Blocked, Expired, NotVerified, Rejected, Throttled or PasswordMismatch.
    /// </summary>
    public Task<IdentityResult<IdentityInfo>> ChangePasswordAsync(
        Guid identityId, string currentPassword, string newPassword, Guid? exceptLoginId = null, CancellationToken cancellationToken = default) =>
        _amendments.ChangePasswordAsync(identityId, currentPassword, newPassword, exceptLoginId, cancellationToken);

    /// <summary>
    /// Stores a change in place of any that was pending, and gives the token that confirms it. It does not tell whether a new identifier
    /// is taken. Fails with NotFound, Blocked, Expired, NotVerified or Rejected.
    /// </summary>
    public Task<IdentityResult<IssuedToken>> RequestChangeAsync(Guid identityId, PendingChange change, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(change);
        return _amendments.RequestAsync(identityId, change, cancellationToken);
    }

    /// <summary>Applies a pending change and spends its token. Fails with NotFound, Expired, Rejected, Throttled, PasswordMismatch or Conflict.</summary>
    /// <param name="token">The token.</param>
    /// <param name="password">Needed to give a password identity a new identifier, lest its owner's click hand an address to a stranger.</param>
    /// <param name="cancellationToken">Cancels the call.</param>
    public Task<IdentityResult<TokenInfo>> ConfirmChangeAsync(string token, string? password = null, CancellationToken cancellationToken = default) =>
        _amendments.ConfirmAsync(token, password, cancellationToken);

    /// <summary>Discards an identity's pending change, if it has one. Fails with NotFound.</summary>
    public Task<IdentityResult<IdentityInfo>> DiscardChangeAsync(Guid identityId, CancellationToken cancellationToken = default) =>
        _amendments.DiscardAsync(identityId, cancellationToken);

    /// <summary>Blocks an identity, and ends every login and token of its account. Fails with NotFound.</summary>
    public Task<IdentityResult<IdentityInfo>> BlockAsync(Guid identityId, CancellationToken cancellationToken = default) =>
        _blocks.BlockAsync(identityId, cancellationToken);

    /// <summary>Lifts a block. What the block ended stays ended. Fails with NotFound.</summary>
    public Task<IdentityResult<IdentityInfo>> UnblockAsync(Guid identityId, CancellationToken cancellationToken = default) =>
        _blocks.UnblockAsync(identityId, cancellationToken);

    /// <summary>Deletes an identity with its logins and tokens, which frees its identifier. Fails with NotFound.</summary>
    public Task<IdentityResult<IdentityInfo>> DeleteAsync(Guid identityId, CancellationToken cancellationToken = default) =>
        _blocks.DeleteAsync(identityId, cancellationToken);
}
