namespace Portolan.Identity;

/// <summary>
/// Keeps identities in a <see cref="DataStore"/> that was built with <see cref="IdentitySetup.MapIdentities"/>. Each call has a session
/// of its own, so a failed attempt stays counted whatever becomes of the caller's transaction.
/// </summary>
/// <param name="store">The store.</param>
public sealed class PortolanIdentityStore(DataStore store) : IIdentityStore
{
    /// <inheritdoc/>
    public Task<IdentityRecord?> FindAsync(Guid id, CancellationToken cancellationToken) =>
        QueryAsync(rows => rows.Where(r => r.Id == id).FirstOrDefaultAsync(cancellationToken));

    /// <inheritdoc/>
    public Task<IdentityRecord?> FindAsync(string kind, string canonical, CancellationToken cancellationToken) =>
        QueryAsync(rows => rows.Where(r => r.Kind == kind && r.Canonical == canonical)
            .OrderByDescending(r => r.IsVerified).ThenByDescending(r => r.CreatedAt)
            .FirstOrDefaultAsync(cancellationToken));

    /// <inheritdoc/>
    public async Task<IReadOnlyList<IdentityRecord>> ListByAccountAsync(AccountId account, CancellationToken cancellationToken)
    {
        AccountId? wanted = account;
        return await QueryAsync(rows => rows.Where(r => r.AccountId == wanted).ToListAsync(cancellationToken)).ConfigureAwait(false);
    }

    /// <inheritdoc/>
    public async Task<IReadOnlyList<IdentityRecord>> ListByParentAsync(Guid parentId, CancellationToken cancellationToken) =>
        await QueryAsync(rows => rows.Where(r => r.ParentId == parentId).ToListAsync(cancellationToken)).ConfigureAwait(false);

    /// <inheritdoc/>
    public Task<int> PurgeAsync(DateTimeOffset now, CancellationToken cancellationToken) =>
        QueryAsync(rows => rows.Where(r => r.ExpiresAt <= now).DeleteAsync(cancellationToken));

    /// <inheritdoc/>
    public async Task<bool> TryWriteAsync(IdentityChanges changes, CancellationToken cancellationToken)
    {
        ArgumentNullException.ThrowIfNull(changes);
        var session = store.OpenSession();
        await using (session.ConfigureAwait(false))
        {
            try
            {
                return await WriteAsync(session, changes, cancellationToken).ConfigureAwait(false);
            }
            catch (PortolanException error) when (error is DuplicateKeyException or ConcurrencyConflictException)
            {
                return false;
            }
        }
    }

    private static async Task<bool> WriteAsync(DataSession session, IdentityChanges changes, CancellationToken cancellationToken)
    {
        var transaction = await session.BeginTransactionAsync(cancellationToken: cancellationToken).ConfigureAwait(false);
        await using (transaction.ConfigureAwait(false))
        {
            // Writers that lock rows in one order cannot deadlock over them.
            foreach (var record in changes.Replaced.OrderBy(r => r.ParentId is not null).ThenBy(r => r.Id))
            {
                if (await ReplaceAsync(session, Claimed(record), cancellationToken).ConfigureAwait(false) == 0)
                {
                    return false;
                }
            }

            if (changes.Removed is { Count: > 0 } removed)
            {
                await session.Query<IdentityRecord>().Where(r => removed.Contains(r.Id)).DeleteAsync(cancellationToken).ConfigureAwait(false);
            }

            foreach (var record in changes.Added)
            {
                session.Add(Claimed(record));
            }

            await transaction.CommitAsync(cancellationToken).ConfigureAwait(false);
            return true;
        }
    }

    private static IdentityRecord Claimed(IdentityRecord record) => record with { Claim = record.IsVerified ? Guid.Empty : record.Id };

    private static Task<int> ReplaceAsync(DataSession session, IdentityRecord record, CancellationToken cancellationToken)
    {
        var (id, revision) = (record.Id, record.Revision - 1);
        return session.Query<IdentityRecord>().Where(r => r.Id == id && r.Revision == revision).UpdateAsync(
            row => row
                .Set(r => r.Canonical, record.Canonical)
                .Set(r => r.Claim, record.Claim)
                .Set(r => r.Identifier, record.Identifier)
                .Set(r => r.AccountId, record.AccountId)
                .Set(r => r.SecretHash, record.SecretHash)
                .Set(r => r.PreviousHash, record.PreviousHash)
                .Set(r => r.RotationSalt, record.RotationSalt)
                .Set(r => r.KeyUsedAt, record.KeyUsedAt)
                .Set(r => r.Data, record.Data)
                .Set(r => r.IsVerified, record.IsVerified)
                .Set(r => r.IsBlocked, record.IsBlocked)
                .Set(r => r.Attempts, record.Attempts)
                .Set(r => r.LastUsedAt, record.LastUsedAt)
                .Set(r => r.ExpiresAt, record.ExpiresAt)
                .Set(r => r.Revision, record.Revision),
            cancellationToken);
    }

    private async Task<T> QueryAsync<T>(Func<Query<IdentityRecord>, Task<T>> run)
    {
        var session = store.OpenSession();
        await using (session.ConfigureAwait(false))
        {
            return await run(session.Query<IdentityRecord>().ReadOnly()).ConfigureAwait(false);
        }
    }
}
