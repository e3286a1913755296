using MusicStore.Domain.Catalogue;
using Portolan;

namespace MusicStore.Queries;

public sealed record PlaylistCard(int Id, string Name, int Tracks, long Milliseconds);

public sealed record PlaylistPage(PlaylistCard Playlist, Page<TrackRow> Tracks);

public sealed class PlaylistQuery(DataSession session)
{
    public async Task<IReadOnlyList<PlaylistCard>> ListAsync(CancellationToken cancellationToken = default) =>
        await Cards(session.Query<Playlist>().OrderByDescending(p => p.Tracks.Any()).ThenBy(p => p.Name)).ToListAsync(cancellationToken);

    public async Task<PlaylistPage?> FindAsync(int id, int page, CancellationToken cancellationToken = default)
    {
        if (await Cards(session.Query<Playlist>().Where(p => p.Id == id)).FirstOrDefaultAsync(cancellationToken) is not { } playlist)
        {
            return null;
        }

        var tracks = session.Query<Track>().Where(t => t.Playlists.Any(p => p.Id == id)).OrderBy(t => t.Name.ToUpperInvariant()).AsRows();
        return new PlaylistPage(playlist, await tracks.Cached(CatalogueQuery.CacheTime).ToPageAsync(page, 25, cancellationToken));
    }

    private static Query<PlaylistCard> Cards(Query<Playlist> playlists) =>
        playlists.Select(p => new PlaylistCard(p.Id, p.Name, p.Tracks.Count, p.Tracks.Sum(t => (long)t.Milliseconds))).Cached(CatalogueQuery.CacheTime);
}
