namespace Portolan.Identity;

/// <summary>
/// Logins held by a cookie: a fixed series and a rotating key. The previous key stays good until the present one has been in use for
/// the grace period, and always leads to the same present key. So parallel requests agree, and a lost response is made up for.
/// </summary>
internal sealed class CookieLogins(Ledger ledger, IdentitySettings settings)
{
    private const string Kind = IdentityKinds.Cookie;

    /// <summary>Starts a login if the identity may have one.</summary>
    public IdentityResult<LoginTicket> Open(IdentityChanges changes, IdentityRecord identity, string? device)
    {
        if (Refusal.UnlessAdmitted(identity, ledger.Now) is { } refusal)
        {
            return new(refusal);
        }

        var (login, secret) = ledger.NewChild(identity, Kind, settings.CookieIdleLifetime);
        identity = identity with { LastUsedAt = login.CreatedAt };
        changes.Replace(identity);
        changes.Add(UsedAt(login, login.CreatedAt) with { Data = UnicodeText.CleanDevice(device) });
        return Ticket(identity, login, secret);
    }

    public Task<IdentityResult<LoginTicket>> ResumeAsync(string cookie, CancellationToken cancellationToken) =>
        WithLoginAsync<LoginTicket>(IdentityAction.LoginWithCookie, cookie, async (changes, login, secret) =>
        {
            if (await ledger.Store.FindAsync(login.ParentId!.Value, cancellationToken).ConfigureAwait(false) is not { } identity)
            {
                return new(Refusal.NotFound);
            }

            var now = ledger.Now;
            if (Refusal.UnlessAdmitted(identity, now) is { } refusal)
            {
                return new(refusal);
            }

            var (next, present) = Advance(login, secret, now);
            if (next != login || now - login.LastUsedAt >= settings.CookieGrace)
            {
                changes.Replace(UsedAt(next, now));
            }

            return Ticket(identity, login, present);
        }, cancellationToken);

    public Task<IdentityResult<IdentityInfo>> CloseAsync(string cookie, CancellationToken cancellationToken) =>
        WithLoginAsync(IdentityAction.Logout, cookie, (changes, login, _) =>
        {
            changes.Remove(login.Id);
            return Task.FromResult(login.AsResult());
        }, cancellationToken);

    /// <summary>Decides with a live login whose key is good. Any other key blocks the series, which only its holders know.</summary>
    private Task<IdentityResult<T>> WithLoginAsync<T>(
        IdentityAction action, string cookie, Func<IdentityChanges, IdentityRecord, Secret, Task<IdentityResult<T>>> decide, CancellationToken cancellationToken)
        where T : class => ledger.DecideAsync<T>(action, async changes =>
        {
            if (Secret.Parse(cookie) is not { } secret || await ledger.FindChildAsync(Kind, secret.Selector, cancellationToken).ConfigureAwait(false) is not { } login)
            {
                return new(Refusal.NotFound);
            }

            var now = ledger.Now;
            if (Refusal.UnlessLive(login, now) is { } refusal)
            {
                return new(refusal);
            }

            if (!secret.Matches(Kind, login.SecretHash) && !(secret.Matches(Kind, login.PreviousHash) && HonoursPrevious(login, now)))
            {
                changes.Replace(login with { IsBlocked = true });
                return new(Refusal.Of(IdentityOutcome.CompromisedCookie, login));
            }

            return await decide(changes, login, secret).ConfigureAwait(false);
        }, cancellationToken);

    /// <summary>The login after a good key was shown, and the key that the client should hold.</summary>
    private (IdentityRecord Login, Secret Present) Advance(IdentityRecord login, Secret shown, DateTimeOffset now)
    {
        if (!shown.Matches(Kind, login.SecretHash))
        {
            return (login, shown.Rotate(login.RotationSalt!));
        }

        if (HonoursPrevious(login, now))
        {
            return (login with { KeyUsedAt = login.KeyUsedAt ?? now }, shown);
        }

        var salt = Secret.CreateSalt();
        var next = shown.Rotate(salt);
        return (login with { SecretHash = Secret.Hash(Kind, next.Key), PreviousHash = login.SecretHash, RotationSalt = salt, KeyUsedAt = null }, next);
    }

    private bool HonoursPrevious(IdentityRecord login, DateTimeOffset now) =>
        login.PreviousHash is not null && (login.KeyUsedAt is not { } firstUse || now - firstUse < settings.CookieGrace);

    private IdentityRecord UsedAt(IdentityRecord login, DateTimeOffset now)
    {
        var (idle, end) = (now + settings.CookieIdleLifetime, EndOf(login));
        return login with { LastUsedAt = now, ExpiresAt = idle < end ? idle : end };
    }

    private DateTimeOffset EndOf(IdentityRecord login) => login.CreatedAt + settings.CookieTotalLifetime;

    private IdentityResult<LoginTicket> Ticket(IdentityRecord identity, IdentityRecord login, Secret secret) =>
        new(new LoginTicket(login.Id, new(identity), secret, EndOf(login)), identity.Id);
}
