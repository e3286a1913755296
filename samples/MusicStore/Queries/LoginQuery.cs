using Portolan.Identity;

namespace MusicStore.Queries;

public sealed record LoginRow(Guid Id, string? Device, DateTime Began, DateTime LastUsed, bool IsCurrent);

public sealed class LoginQuery(SearchService search)
{
    public async Task<IReadOnlyList<LoginRow>> ListAsync(int customerId, Guid? currentLogin, CancellationToken cancellationToken = default) =>
    [
        .. (await search.ListLoginsAsync(customerId, cancellationToken))
            .Select(l => new LoginRow(l.Id, l.Device, l.CreatedAt.UtcDateTime, (l.LastUsedAt ?? l.CreatedAt).UtcDateTime, l.Id == currentLogin))
            .OrderByDescending(l => l.IsCurrent),
    ];

    /// <summary>Whether a mailed token can still be used. Looking does not spend it.</summary>
    public async Task<bool> IsLiveAsync(string token, TokenPurpose purpose, CancellationToken cancellationToken = default) =>
        (await search.FindByTokenAsync(token, purpose, cancellationToken)).Succeeded;
}
