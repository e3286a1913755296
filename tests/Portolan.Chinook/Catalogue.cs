namespace Portolan.Chinook;

public sealed class Artist(string? name)
{
    public int Id { get; private set; }

    public string? Name { get; set; } = name;

    public RefList<Album> Albums { get; } = new();
}

public sealed class Album(string title, Ref<Artist> artist)
{
    public int Id { get; private set; }

    public string Title { get; set; } = title;

    public Ref<Artist> Artist { get; set; } = artist;

    public RefList<Track> Tracks { get; } = new();
}

public sealed record Genre(int Id, string? Name);

public sealed record MediaType(int Id, string? Name);

public sealed class Track(string name, Ref<MediaType> mediaType, int milliseconds, decimal price)
{
    public int Id { get; private set; }

    public string Name { get; set; } = name;

    public Ref<Album>? Album { get; set; }

    public Ref<MediaType> MediaType { get; set; } = mediaType;

    public Ref<Genre>? Genre { get; set; }

    public string? Composer { get; set; }

    public int Milliseconds { get; set; } = milliseconds;

    public int? Bytes { get; set; }

    public decimal Price { get; set; } = price;

    public RefList<Playlist> Playlists { get; } = new();
}

public sealed class Playlist(string? name)
{
    public int Id { get; private set; }

    public string? Name { get; set; } = name;

    public RefList<Track> Tracks { get; } = new();
}
