namespace Portolan.Identity;

/// <summary>Makes identities, binds them to accounts and verifies them.</summary>
public sealed class RegistrationService
{
    private readonly Ledger _ledger;
    private readonly Passwords _passwords;
    private readonly Attempts _attempts;
    private readonly IdentitySettings _settings;

    internal RegistrationService(Ledger ledger, Passwords passwords, Attempts attempts, IdentitySettings settings) =>
        (_ledger, _passwords, _attempts, _settings) = (ledger, passwords, attempts, settings);

    /// <summary>
    /// Makes an unverified password identity and the token that verifies it. Until then it holds nothing: others may register the same
    /// identifier, and the first to verify gets it. Fails with Rejected, Throttled or Conflict.
    /// </summary>
    public Task<IdentityResult<IssuedToken>> RegisterAsync(string identifier, string password, CancellationToken cancellationToken = default)
    {
        string? hash = null;
        return _ledger.DecideAsync<IssuedToken>(IdentityAction.Register, async changes =>
        {
            if (Identifier.Parse(identifier) is not { } name)
            {
                return new(Identifier.Malformed);
            }

            if (await _passwords.AdmitNewAsync(password, name.Text, cancellationToken).ConfigureAwait(false) is { } weak)
            {
                return new(weak);
            }

            // Hashing comes first, so that an identifier that is taken costs as much as a free one.
            hash ??= await _passwords.HashAsync(password, cancellationToken).ConfigureAwait(false);
            if (await _ledger.UnlessFreeAsync(IdentityKinds.Password, name.Canonical, cancellationToken).ConfigureAwait(false) is { } taken)
            {
                return new(taken);
            }

            var identity = _ledger.NewIdentity(IdentityKinds.Password, name) with { SecretHash = hash, IsVerified = false };
            var (token, secret) = _ledger.NewChild(identity, IdentityKinds.Verification, _settings.VerificationLifetime);
            identity = identity with { ExpiresAt = token.ExpiresAt };
            changes.Add(identity);
            return changes.Issue(identity, token, secret);
        }, cancellationToken);
    }

    /// <summary>Ends a registration's token and gives a new one, also after it has expired. Fails with NotFound, Blocked or Conflict.</summary>
    public Task<IdentityResult<IssuedToken>> ReissueVerificationAsync(Guid identityId, CancellationToken cancellationToken = default) =>
        _ledger.DecideAsync<IssuedToken>(IdentityAction.ReissueVerification, identityId, async (changes, identity) =>
        {
            if (identity.IsBlocked)
            {
                return new(Refusal.Of(IdentityOutcome.Blocked, identity));
            }

            if (await _ledger.UnlessFreeAsync(identity.Kind, identity.Canonical, cancellationToken).ConfigureAwait(false) is { } taken)
            {
                return new(taken);
            }

            var (token, secret) = _ledger.NewChild(identity, IdentityKinds.Verification, _settings.VerificationLifetime);

            // An imported registration never expires.
            identity = identity with { ExpiresAt = identity.ExpiresAt is null ? null : token.ExpiresAt };
            await _ledger.ReplaceAndEndAsync(changes, identity, child => child.Kind == token.Kind, cancellationToken).ConfigureAwait(false);
            return changes.Issue(identity, token, secret);
        }, cancellationToken);

    /// <summary>
    /// Verifies a registration and spends its token. It takes that registration's password, so the owner of an address cannot verify
    /// a stranger's by following a link. Fails with NotFound, Expired, Rejected, Throttled, PasswordMismatch or Conflict.
    /// </summary>
    public Task<IdentityResult<IdentityInfo>> VerifyAsync(string token, string password, CancellationToken cancellationToken = default)
    {
        var proof = _attempts.Begin(password);
        return _ledger.DecideAsync(IdentityAction.Verify, changes => _ledger.WithTokenAsync(IdentityKinds.Verification, token, async (identity, spent) =>
        {
            var refusal = await proof.CheckAsync(Attempts.OfToken(spent), identity, cancellationToken).ConfigureAwait(false)
                ?? await _ledger.UnlessFreeAsync(identity.Kind, identity.Canonical, cancellationToken).ConfigureAwait(false);
            if (refusal is not null)
            {
                return new(refusal);
            }

            identity = identity with { IsVerified = true, ExpiresAt = null, SecretHash = proof.Hash };
            changes.Replace(identity);
            changes.Remove(spent.Id);
            Attempts.Clear(changes, Attempts.OfToken(spent));
            Attempts.Clear(changes, Attempts.OfIdentifier(identity.Canonical));
            return identity.AsResult();
        }, cancellationToken), cancellationToken);
    }

    /// <summary>Binds an identity to an account for good, before or after it is verified. Fails with NotFound or Conflict.</summary>
    public Task<IdentityResult<IdentityInfo>> BindAsync(Guid identityId, AccountId account, CancellationToken cancellationToken = default)
    {
        AccountId.ThrowIfEmpty(account);
        return _ledger.DecideAsync<IdentityInfo>(IdentityAction.Bind, identityId, async (changes, identity) =>
        {
            if (identity.AccountId is { } bound)
            {
                return bound == account ? identity.AsResult() : new(Refusal.Of(IdentityOutcome.Conflict, identity));
            }

            var children = await _ledger.Store.ListByParentAsync(identityId, cancellationToken).ConfigureAwait(false);
            foreach (var record in children.Prepend(identity))
            {
                changes.Replace(record with { AccountId = account });
            }

            return (identity with { AccountId = account }).AsResult();
        }, cancellationToken);
    }

    /// <summary>Makes a login that works once, for a link in a mail. Fails with NotFound, Blocked, Expired, NotVerified or NoAccount.</summary>
    public Task<IdentityResult<SingleUseLogin>> CreateSingleUseLoginAsync(Guid identityId, CancellationToken cancellationToken = default) =>
        _ledger.DecideAsync(IdentityAction.CreateSingleUseLogin, identityId, (changes, identity) => Task.FromResult(CreateSingleUse(changes, identity)), cancellationToken);

    /// <summary>
    /// Adds a verified identity of the application's own kind, such as an outside provider's subject or a passkey. The application checks
    /// its proofs and then calls <see cref="IdentificationService.LoginAsAsync"/>. Fails with Rejected or Conflict.
    /// </summary>
    /// <param name="kind">Up to 64 ASCII letters, digits, dots and hyphens, and none of <see cref="IdentityKinds"/>.</param>
    /// <param name="identifier">Unique within the kind, and compared exactly.</param>
    /// <param name="account">The account that it leads to.</param>
    /// <param name="data">Up to 2,000 characters to keep with it, in clear.</param>
    /// <param name="cancellationToken">Cancels the call.</param>
    public Task<IdentityResult<IdentityInfo>> AddIdentityAsync(
        string kind, string identifier, AccountId account, string? data = null, CancellationToken cancellationToken = default)
    {
        ArgumentException.ThrowIfNullOrEmpty(kind);
        AccountId.ThrowIfEmpty(account);
        if (IdentityKinds.IsReserved(kind) || kind.Length > IdentityRecord.MaxKindLength || !kind.All(c => char.IsAsciiLetterOrDigit(c) || c is '.' or '-'))
        {
            throw new ArgumentException(
                $"A kind has up to {IdentityRecord.MaxKindLength} ASCII letters, digits, dots and hyphens, and is none of IdentityKinds. Choose another name.", nameof(kind));
        }

        return _ledger.DecideAsync<IdentityInfo>(IdentityAction.AddIdentity, async changes =>
        {
            if (Identifier.Parse(identifier, kind) is not { } name)
            {
                return new(Identifier.Malformed);
            }

            if ((UnicodeText.CheckData(data) ?? await _ledger.UnlessFreeAsync(kind, name.Canonical, cancellationToken).ConfigureAwait(false)) is { } refusal)
            {
                return new(refusal);
            }

            var identity = _ledger.NewIdentity(kind, name) with { AccountId = account, Data = data };
            changes.Add(identity);
            return identity.AsResult();
        }, cancellationToken);
    }

    private IdentityResult<SingleUseLogin> CreateSingleUse(IdentityChanges changes, IdentityRecord identity)
    {
        if (Refusal.UnlessAdmitted(identity, _ledger.Now) is { } refusal)
        {
            return new(refusal);
        }

        var (login, secret) = _ledger.NewChild(identity, IdentityKinds.SingleUse, _settings.SingleUseLifetime);
        changes.Replace(identity);
        changes.Add(login);
        return new(new SingleUseLogin(secret, login.ExpiresAt!.Value), identity.Id);
    }
}
