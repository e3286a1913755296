using Portolan;

namespace MusicStore.Domain.Catalogue;

public sealed class Track(string name, Ref<MediaType> mediaType, int milliseconds, decimal price)
{
    public const int MaxNameLength = 200;

    public int Id { get; private set; }

    public string Name { get; private set; } = name;

    public Ref<Album>? Album { get; init; }

    public Ref<Genre>? Genre { get; init; }

    public Ref<MediaType> MediaType { get; } = mediaType;

    public string? Composer { get; init; }

    public int Milliseconds { get; } = milliseconds;

    public decimal Price { get; private set; } = price;

    public RefList<Playlist> Playlists { get; } = new();

    internal static void Check(TrackEdit edit, Rules rules, string prefix) =>
        rules.Text(edit.Name, prefix + nameof(Name), MaxNameLength).Require(
            edit.Price is >= 0.01m and <= 99.99m && edit.Price == decimal.Round(edit.Price, 2),
            prefix + nameof(Price),
            "Use a price from 0.01 to 99.99.");

    internal void Apply(TrackEdit edit) => (Name, Price) = (edit.Name.Trim(), edit.Price);
}

public sealed record TrackEdit(int Id, string Name, decimal Price);
