using MusicStore.Domain.Catalogue;
using Portolan;

namespace MusicStore.Data;

// The tables are Chinook's. A map states only what differs from the conventions.
public sealed partial class ArtistMap : Map<Artist>
{
    protected override void Configure(MapBuilder<Artist> map)
    {
        map.Key(a => a.Id).Column("ArtistId");
        map.Member(a => a.Name).MaxLength(120);
    }
}

public sealed partial class GenreMap : Map<Genre>
{
    protected override void Configure(MapBuilder<Genre> map)
    {
        map.Key(g => g.Id).Column("GenreId");
        map.Member(g => g.Name).MaxLength(120);
    }
}

public sealed partial class MediaTypeMap : Map<MediaType>
{
    protected override void Configure(MapBuilder<MediaType> map)
    {
        map.Key(m => m.Id).Column("MediaTypeId");
        map.Member(m => m.Name).MaxLength(120);
    }
}

public sealed partial class AlbumMap : Map<Album>
{
    protected override void Configure(MapBuilder<Album> map)
    {
        map.Key(a => a.Id).Column("AlbumId");
        map.Member(a => a.Title).MaxLength(Album.MaxTitleLength);
        map.Version(a => a.Revision);
    }
}

public sealed partial class TrackMap : Map<Track>
{
    protected override void Configure(MapBuilder<Track> map)
    {
        map.Key(t => t.Id).Column("TrackId");
        map.Member(t => t.Name).MaxLength(Track.MaxNameLength);
        map.Member(t => t.Composer).MaxLength(220);
        map.Member(t => t.Price).Column("UnitPrice").Precision(10, 2);
        map.HasMany(t => t.Playlists).Through("PlaylistTrack", "TrackId", "PlaylistId");
    }
}

public sealed partial class PlaylistMap : Map<Playlist>
{
    protected override void Configure(MapBuilder<Playlist> map)
    {
        map.Key(p => p.Id).Column("PlaylistId");
        map.Member(p => p.Name).MaxLength(120);
        map.HasMany(p => p.Tracks).Through("PlaylistTrack", "PlaylistId", "TrackId");
    }
}

public sealed partial class AlbumViewsMap : Map<AlbumViews>
{
    protected override void Configure(MapBuilder<AlbumViews> map)
    {
        map.Key(v => v.AlbumId).Assigned();
        map.Member(v => v.AlbumId).References<Album>();
    }
}
