using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Abstractions;

namespace Portolan.Identity;

/// <summary>The identity services over one store. Make one for the application and share it; it is safe for many threads.</summary>
public sealed class Identities
{
    private readonly Ledger _ledger;

    /// <summary>Makes the services.</summary>
    /// <param name="store">Where identities are kept, most often a <see cref="PortolanIdentityStore"/>.</param>
    /// <param name="settings">Lifetimes, hashing and policy. They are checked and copied here.</param>
    /// <param name="time">The clock.</param>
    /// <param name="logger">Where events go.</param>
    public Identities(IIdentityStore store, IdentitySettings? settings = null, TimeProvider? time = null, ILogger? logger = null)
    {
        ArgumentNullException.ThrowIfNull(store);
        settings = (settings ?? new()).CheckedCopy();
        _ledger = new Ledger(store, time ?? TimeProvider.System, new Audit(logger ?? NullLogger.Instance));
        var passwords = new Passwords(settings);
        var attempts = new Attempts(_ledger, passwords, settings);

        Registration = new RegistrationService(_ledger, passwords, attempts, settings);
        Identification = new IdentificationService(_ledger, passwords, attempts, settings);
        Search = new SearchService(_ledger);
        Recovery = new RecoveryService(_ledger, passwords, settings);
        Import = new ImportService(_ledger, settings.Hashing);
    }

    /// <summary>Makes identities, binds them to accounts and verifies them.</summary>
    public RegistrationService Registration { get; }

    /// <summary>Logs in and out, and changes, blocks and deletes identities.</summary>
    public IdentificationService Identification { get; }

    /// <summary>Finds identities and logins, and changes nothing.</summary>
    public SearchService Search { get; }

    /// <summary>Resets forgotten passwords.</summary>
    public RecoveryService Recovery { get; }

    /// <summary>Takes in identities from other systems.</summary>
    public ImportService Import { get; }

    /// <summary>Deletes expired logins, tokens, unverified registrations and attempt counts, and says how many.</summary>
    public async Task<int> PurgeExpiredAsync(CancellationToken cancellationToken = default)
    {
        var count = await _ledger.Store.PurgeAsync(_ledger.Now, cancellationToken).ConfigureAwait(false);
        _ledger.Audit.Counted(IdentityAction.Purge, count, account: null);
        return count;
    }
}
