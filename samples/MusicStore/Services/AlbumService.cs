using MusicStore.Domain;
using MusicStore.Domain.Catalogue;
using Portolan;

namespace MusicStore.Services;

public sealed class AlbumService(IRepository<Album> albums, IRepository<Artist> artists, IUnitOfWork work, TimeProvider time)
{
    /// <summary>Edits the album as it was at <paramref name="revision"/>.</summary>
    /// <exception cref="ConcurrencyConflictException">Someone else has edited it since.</exception>
    public async Task EditAsync(int id, int revision, string title, int artistId, IReadOnlyList<TrackEdit> tracks, CancellationToken cancellationToken = default)
    {
        var album = await albums.GetAsync(id, cancellationToken);
        if (album.Revision != revision)
        {
            throw new ConcurrencyConflictException("This album was edited after the form was opened.");
        }

        var artist = await artists.FindAsync(artistId, cancellationToken) ?? throw new RuleException("ArtistId", "Choose an artist.");
        await album.Tracks.LoadAsync(cancellationToken);
        album.Edit(title, artist, tracks, time.GetUtcNow().UtcDateTime);
        await work.SaveAsync(cancellationToken);
    }
}
