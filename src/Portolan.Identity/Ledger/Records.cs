namespace Portolan.Identity;

/// <summary>Small steps that the services share.</summary>
internal static class Records
{
    public static IdentityRecord NewIdentity(this Ledger ledger, string kind, Identifier identifier) =>
        new() { Id = Guid.CreateVersion7(), Kind = kind, Canonical = identifier.Canonical, Identifier = identifier.Text, CreatedAt = ledger.Now };

    /// <summary>A conflict if a verified identity holds this identifier; null if it is free.</summary>
    public static async Task<Refusal?> UnlessFreeAsync(this Ledger ledger, string kind, string canonical, CancellationToken cancellationToken) =>
        await ledger.Store.FindAsync(kind, canonical, cancellationToken).ConfigureAwait(false) is { IsVerified: true } holder
            ? Refusal.Of(IdentityOutcome.Conflict, holder)
            : null;

    public static IdentityResult<IdentityInfo> AsResult(this IdentityRecord record) => new(new IdentityInfo(record), record.ParentId ?? record.Id);
}
