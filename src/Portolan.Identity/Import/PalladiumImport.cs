namespace Portolan.Identity;

/// <summary>One run of an import from Palladium.</summary>
internal sealed class PalladiumImport(ImportService target, DateTimeOffset now)
{
    private const int PageSize = 1000;

    private readonly List<ImportNote> _collisions = [];
    private readonly List<ImportNote> _leftOut = [];
    private int _imported;

    public async Task<ImportReport> RunAsync(DataStoreBuilder source, CancellationToken cancellationToken)
    {
        var store = source.Build();
        await using (store.ConfigureAwait(false))
        {
            var session = store.OpenSession();
            await using (session.ConfigureAwait(false))
            {
                // Of rows that collide, the first wins: a block outranks an active identity, and that an unverified one.
                var rows = session.Query<PalladiumRow>().ReadOnly();
                await ImportAsync(rows.Where(r => r.Status == PalladiumRow.Blocked), cancellationToken).ConfigureAwait(false);
                await ImportAsync(rows.Where(r => r.Status == PalladiumRow.Active), cancellationToken).ConfigureAwait(false);
                await ImportAsync(rows.Where(r => r.Status != PalladiumRow.Blocked && r.Status != PalladiumRow.Active), cancellationToken).ConfigureAwait(false);
            }
        }

        return new(_imported, [.. _collisions.OrderBy(note => note.SourceId)], [.. _leftOut.OrderBy(note => note.SourceId)]);
    }

    private static DateTimeOffset? Time(long? seconds) =>
        seconds > 0 && seconds <= DateTimeOffset.MaxValue.ToUnixTimeSeconds() ? DateTimeOffset.FromUnixTimeSeconds(seconds.Value) : null;

    // Pages, and not a stream: the table may be in the SQLite file that is being written.
    private async Task ImportAsync(Query<PalladiumRow> rows, CancellationToken cancellationToken)
    {
        string? after = null;
        do
        {
            var page = await rows.ToSliceAsync(PageSize, after, cancellationToken).ConfigureAwait(false);
            foreach (var row in page.Items)
            {
                await ImportAsync(row, cancellationToken).ConfigureAwait(false);
            }

            after = page.Next;
        }
        while (after is not null);
    }

    private async Task ImportAsync(PalladiumRow row, CancellationToken cancellationToken)
    {
        if (WhyLeftOut(row) is { } reason)
        {
            _leftOut.Add(new(row.Id, reason));
            return;
        }

        var imported = new ImportedIdentity
        {
            Identifier = row.Identifier,
            PasswordHash = row.Hash ?? "",
            AccountId = row.AccountId is { } account ? (AccountId)account : default(AccountId?),
            IsVerified = row.Status != PalladiumRow.New,
            IsBlocked = row.Status == PalladiumRow.Blocked,
            CreatedAt = Time(row.CreatedOn),
            LastUsedAt = Time(row.UsedOn),
        };
        var result = await target.AddAsync(imported, cancellationToken).ConfigureAwait(false);
        if (result.Outcome == IdentityOutcome.Conflict)
        {
            _collisions.Add(new(row.Id, $"Identity {result.IdentityId} already has this identifier."));
        }
        else if (!result.Succeeded)
        {
            _leftOut.Add(new(row.Id, result.Reason!));
        }
        else
        {
            _imported++;
            if (Time(row.TokenExpiresOn) > now)
            {
                _leftOut.Add(new(row.Id, "The identity was imported without its pending token, which Palladium stored in clear. Issue a new one."));
            }
        }
    }

    private string? WhyLeftOut(PalladiumRow row) => row switch
    {
        { Type: PalladiumRow.CookieType } => "A cookie login is not imported. Its owner logs in again.",
        { Type: PalladiumRow.SingleUseType } => "A single-use login is not imported. Issue a new one.",
        { Type: not PalladiumRow.PasswordType } => $"Type {row.Type} is not one of Palladium's.",
        { Status: PalladiumRow.Discarded } => "The identity was discarded.",
        _ when row.Status == PalladiumRow.Expired || Time(row.ExpiresOn) <= now => "The identity has expired.",
        { Status: PalladiumRow.New or PalladiumRow.Active or PalladiumRow.Blocked } => null,
        _ => $"Status {row.Status} is not one of Palladium's.",
    };
}
