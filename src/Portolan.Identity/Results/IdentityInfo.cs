namespace Portolan.Identity;

/// <summary>An identity, a login or a token as it was when it was read, without its secrets.</summary>
public sealed class IdentityInfo
{
    private readonly IdentityRecord _record;

    internal IdentityInfo(IdentityRecord record) => _record = record;

    /// <summary>Its id, which is no secret.</summary>
    public Guid Id => _record.Id;

    /// <summary>One of <see cref="IdentityKinds"/>, or a kind of the application's own.</summary>
    public string Kind => _record.Kind;

    /// <summary>The identifier as it was registered, trimmed. Send mail here, never to what a request typed. Null for logins and tokens.</summary>
    public string? Identifier => _record.ParentId is null ? _record.Identifier : null;

    /// <summary>The account, once it is bound.</summary>
    public AccountId? AccountId => _record.AccountId;

    /// <summary>The identity that a login or token stems from.</summary>
    public Guid? ParentId => _record.ParentId;

    /// <summary>The device that a login was made on, as the application described it. It is a stranger's text: encode it.</summary>
    public string? Device => Kind == IdentityKinds.Cookie ? _record.Data : null;

    /// <summary>What the application stored with an identity of its own kind.</summary>
    public string? Data => _record.ParentId is null ? _record.Data : null;

    /// <summary>False for a registration that awaits its verification.</summary>
    public bool IsVerified => _record.IsVerified;

    /// <summary>Whether it is blocked.</summary>
    public bool IsBlocked => _record.IsBlocked;

    /// <summary>When it was made.</summary>
    public DateTimeOffset CreatedAt => _record.CreatedAt;

    /// <summary>When an identity last logged in, or a login was last used, to within <see cref="IdentitySettings.CookieGrace"/>.</summary>
    public DateTimeOffset? LastUsedAt => _record.LastUsedAt;

    /// <summary>When it expires; null if it never does.</summary>
    public DateTimeOffset? ExpiresAt => _record.ExpiresAt;
}
