using MusicStore.Domain.Catalogue;
using Portolan;

namespace MusicStore.Queries;

public sealed record AlbumHeading(int Id, string Title, int ArtistId, string Artist, int Revision);

public sealed record AlbumPage(AlbumHeading Album, IReadOnlyList<TrackRow> Tracks, IReadOnlyList<AlbumCard> More, long EarlierViews);

public sealed record AlbumEditorPage(AlbumHeading Album, IReadOnlyList<TrackRow> Tracks, IReadOnlyList<Choice> Artists);

public sealed class AlbumQuery(DataSession session)
{
    public async Task<AlbumPage?> FindAsync(int id, CancellationToken cancellationToken = default)
    {
        if (await Heading(id).Cached(CatalogueQuery.CacheTime).FirstOrDefaultAsync(cancellationToken) is not { } album)
        {
            return null;
        }

        var tracks = await Tracks(id).Cached(CatalogueQuery.CacheTime).ToListAsync(cancellationToken);
        var more = await session.Query<Album>().Where(a => a.Artist.Value.Id == album.ArtistId && a.Id != id).OrderByDescending(a => a.Id).Take(6)
            .Select(a => new AlbumCard(a.Id, a.Title, a.Artist.Value.Name))
            .Cached(CatalogueQuery.CacheTime)
            .ToListAsync(cancellationToken);
        var views = await session.Query<AlbumViews>().Where(v => v.AlbumId == id).SumAsync(v => v.Count, cancellationToken);
        return new AlbumPage(album, tracks, more, views);
    }

    /// <summary>Never cached: an editor must start from what is stored.</summary>
    public async Task<AlbumEditorPage?> FindForEditorAsync(int id, CancellationToken cancellationToken = default) =>
        await Heading(id).FirstOrDefaultAsync(cancellationToken) is { } album
            ? new AlbumEditorPage(
                album,
                await Tracks(id).ToListAsync(cancellationToken),
                await session.Query<Artist>().OrderBy(a => a.Name.ToUpperInvariant()).Select(a => new Choice(a.Id, a.Name)).ToListAsync(cancellationToken))
            : null;

    private Query<AlbumHeading> Heading(int id) =>
        session.Query<Album>().Where(a => a.Id == id).Select(a => new AlbumHeading(a.Id, a.Title, a.Artist.Value.Id, a.Artist.Value.Name, a.Revision));

    private Query<TrackRow> Tracks(int id) => session.Query<Track>().Where(t => t.Album!.Value.Id == id).OrderBy(t => t.Id).AsRows();
}
