namespace Portolan.Identity;

/// <summary>Takes in password identities from other systems. Their hashes are kept as they are until each owner next logs in.</summary>
public sealed class ImportService
{
    private readonly Ledger _ledger;
    private readonly PasswordHashing _hashing;

    internal ImportService(Ledger ledger, PasswordHashing hashing) => (_ledger, _hashing) = (ledger, hashing);

    /// <summary>Adds one identity, and overwrites none. Fails with Rejected or Conflict.</summary>
    public Task<IdentityResult<IdentityInfo>> AddAsync(ImportedIdentity imported, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(imported);
        if (imported.AccountId is { } account)
        {
            AccountId.ThrowIfEmpty(account);
        }

        return _ledger.DecideAsync<IdentityInfo>(IdentityAction.Import, async changes =>
        {
            if (Identifier.Parse(imported.Identifier) is not { } name)
            {
                return new(Identifier.Malformed);
            }

            if (imported.PasswordHash is not { Length: <= IdentityRecord.MaxSecretLength } hash || !_hashing.CanVerify(hash))
            {
                return new(Refusal.Rejected("The password hash is of an unknown format, damaged, or costlier than is allowed."));
            }

            // An unverified one yields to any other, so that an import can be run again.
            var other = await _ledger.Store.FindAsync(IdentityKinds.Password, name.Canonical, cancellationToken).ConfigureAwait(false);
            if (other is not null && (other.IsVerified || !imported.IsVerified))
            {
                return new(Refusal.Of(IdentityOutcome.Conflict, other));
            }

            var identity = _ledger.NewIdentity(IdentityKinds.Password, name) with
            {
                SecretHash = hash,
                AccountId = imported.AccountId,
                IsVerified = imported.IsVerified,
                IsBlocked = imported.IsBlocked,
                CreatedAt = imported.CreatedAt ?? _ledger.Now,
                LastUsedAt = imported.LastUsedAt,
            };
            changes.Add(identity);
            return identity.AsResult();
        }, cancellationToken);
    }

    /// <summary>Imports the password identities of a table that the PHP library Palladium wrote. It only reads the table, and can be run again.</summary>
    /// <param name="source">A builder that has been told where the table is, such as <c>new DataStoreBuilder().UseMySql(connectionString)</c>.</param>
    /// <param name="table">The table's name.</param>
    /// <param name="cancellationToken">Stops the import. What was imported until then stays.</param>
    public Task<ImportReport> FromPalladiumAsync(DataStoreBuilder source, string table = "identities", CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(source);
        ArgumentException.ThrowIfNullOrWhiteSpace(table);
        return new PalladiumImport(this, _ledger.Now).RunAsync(source.Map(new PalladiumMap(table)), cancellationToken);
    }
}
