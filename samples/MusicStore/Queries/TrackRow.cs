using MusicStore.Domain.Catalogue;
using Portolan;

namespace MusicStore.Queries;

public sealed record TrackRow(int Id, string Name, int? AlbumId, string? Album, string? Artist, string? Genre, int Milliseconds, decimal Price);

internal static class TrackRows
{
    /// <summary>A track may have no album or genre. A path through a missing reference gives null.</summary>
    public static Query<TrackRow> AsRows(this Query<Track> tracks) =>
        tracks.Select(t => new TrackRow(
            t.Id, t.Name, t.Album!.Value.Id, t.Album.Value.Title, t.Album.Value.Artist.Value.Name, t.Genre!.Value.Name, t.Milliseconds, t.Price));
}
