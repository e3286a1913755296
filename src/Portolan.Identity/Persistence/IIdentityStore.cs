namespace Portolan.Identity;

/// <summary>Where identities are kept. It is shared by threads, compares text exactly, and never reads from a cache or a replica.</summary>
public interface IIdentityStore
{
    /// <summary>The row with this id, or null.</summary>
    Task<IdentityRecord?> FindAsync(Guid id, CancellationToken cancellationToken);

    /// <summary>The verified row of this kind and canonical text, or else the newest unverified one, or null.</summary>
    Task<IdentityRecord?> FindAsync(string kind, string canonical, CancellationToken cancellationToken);

    /// <summary>Every row of an account, in any order, as of one moment.</summary>
    Task<IReadOnlyList<IdentityRecord>> ListByAccountAsync(AccountId account, CancellationToken cancellationToken);

    /// <summary>Every row that stems from an identity, in any order.</summary>
    Task<IReadOnlyList<IdentityRecord>> ListByParentAsync(Guid parentId, CancellationToken cancellationToken);

    /// <summary>
    /// Makes all of the changes, or none and gives false: when a replaced row is gone or has another revision, or when two rows would
    /// share an id, or two verified rows a kind and canonical text. The caller then reads again and decides anew.
    /// </summary>
    Task<bool> TryWriteAsync(IdentityChanges changes, CancellationToken cancellationToken);

    /// <summary>Deletes the rows that expire at or before a time, and says how many.</summary>
    Task<int> PurgeAsync(DateTimeOffset now, CancellationToken cancellationToken);
}
