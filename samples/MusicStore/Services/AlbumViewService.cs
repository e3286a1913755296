using MusicStore.Domain.Catalogue;
using Portolan;

namespace MusicStore.Services;

public sealed class AlbumViewService(DataSession session)
{
    /// <summary>The store does the adding, so that no visit is lost among parallel ones.</summary>
    public async Task CountVisitAsync(int albumId, CancellationToken cancellationToken = default)
    {
        await session.GetOrCreateAsync(v => v.AlbumId == albumId, () => new AlbumViews(albumId), cancellationToken);
        await session.Query<AlbumViews>().Where(v => v.AlbumId == albumId).UpdateAsync(u => u.Set(v => v.Count, v => v.Count + 1), cancellationToken);
    }
}
