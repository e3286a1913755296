using MusicStore.Domain.Catalogue;
using Portolan;

namespace MusicStore.Data.Seed;

/// <summary>Albums that do not exist, by artists who do not either.</summary>
internal static class MadeUpCatalogue
{
    private static readonly (string Genre, string Artist, string[] Albums)[] Releases =
    [
        ("Ambient", "Slow Meridian", ["A Field of Soundings", "Tide Tables", "Weather for Sleepers"]),
        ("Ambient", "Isobar Choir", ["Low Pressure", "Music for Empty Ferries"]),
        ("Ambient", "Fathom & Fern", ["Understory", "Kelp Light"]),
        ("Classical", "Quarterdeck Quartet", ["Four Winds", "Nocturnes at Anchor", "Études in Grey"]),
        ("Classical", "Ensemble Tramontana", ["Compass Rose", "The Winter Crossing"]),
        ("Electronic", "Neon Sextant", ["Dead Reckoning", "Afterglow Index", "Night Bus to Nowhere"]),
        ("Electronic", "Velvet Sonar", ["Echo Location", "Blue Shift Parade", "Soft Machinery"]),
        ("Electronic", "Glass Parallax", ["Bright Static", "Zero Meridian"]),
        ("Folk", "The Rhumb Lines", ["Salt in the Rafters", "Letters from the Lighthouse", "Homeward, Slowly"]),
        ("Folk", "Heron & the Millpond", ["Reeds", "Orchard Hours", "Kitchen Table Hymns"]),
        ("Jazz", "The Astrolabe Trio", ["Half Past Blue", "Brushes and Brass", "Live at the Customs House"]),
        ("Jazz", "Harbour Street Five", ["Last Tram", "Cool Latitude", "Mistral"]),
        ("Jazz", "Café Levante", ["Siesta Suite", "Jasmine After Rain"]),
        ("Latin", "Orquesta Rosa de los Vientos", ["Mar Abierto", "Canción del Faro", "Sur y Sal"]),
        ("Latin", "Os Cartógrafos", ["Maré Cheia", "Coração de Papel"]),
        ("Pop", "Paper Archipelago", ["Postcards", "Island Time Machine", "Kites in February"]),
        ("Pop", "Marigold Semaphore", ["Signal Flags", "Sweet Nothing Much", "Peach Season"]),
        ("Rock", "Iron Gulls", ["Gale Warning", "Breakwater", "Rust and Thunder"]),
        ("Rock", "The Leeward Kids", ["Cheap Horizons", "Overboard", "Young Volcanoes Club"]),
        ("Rock", "Ballast Radio", ["Heavy Weather Friend", "Uncharted"]),
        ("Soul", "The Amber Tides", ["Warm Front", "Hold the Line, Honey", "Golden Hour Revue"]),
        ("Soul", "Sunday Lanterns", ["Porch Light", "Slow Burn Serenade", "Evergreen Avenue"]),
        ("Soul", "Lodestar Sisters", ["True North", "Stay for the Stars"]),
    ];

    private static readonly string[] Adjectives =
        ["Amber", "Borrowed", "Distant", "Early", "Electric", "Hollow", "Little", "Midnight", "Northern", "Paper", "Quiet", "Restless", "Silver", "Slow"];

    private static readonly string[] Nouns =
        ["Anchor", "Avenue", "Compass", "Current", "Garden", "Harbour", "Horizon", "Lantern", "Letter", "Morning", "Orchard", "River", "Signal", "Summer", "Waltz", "Window"];

    private static readonly string[] Openings = ["After the", "Before the", "Beyond the", "Song for the", "Waiting for the", "Back to the"];

    private static readonly decimal[] Prices = [0.79m, 0.99m, 0.99m, 1.29m];

    private static readonly (string Name, string[] Genres)[] Playlists =
    [
        ("Deep Focus", ["Ambient", "Classical"]),
        ("Late Shift", ["Jazz", "Soul"]),
        ("Open Road", ["Rock", "Folk"]),
        ("Kitchen Disco", ["Pop", "Electronic", "Latin"]),
        ("Slow Sunday", ["Folk", "Soul", "Ambient"]),
        ("City Lights", ["Electronic", "Jazz"]),
    ];

    /// <summary>Gives the tracks of each album.</summary>
    public static List<Track[]> AddTo(DataSession session, Random random)
    {
        var format = new MediaType("FLAC audio file");
        var genres = Releases.Select(r => r.Genre).Distinct().ToDictionary(name => name, name => new Genre(name));
        var artists = Releases.ToDictionary(r => r.Artist, r => new Artist(r.Artist));
        var albums = new List<Track[]>();
        foreach (var (release, title) in Releases.SelectMany(r => r.Albums, (r, title) => (r, title)).OrderBy(_ => random.Next()))
        {
            var album = new Album(title, artists[release.Artist]);
            var price = Pick(Prices, random);
            albums.Add([.. TrackNames(title, random).Select(name => new Track(name, format, random.Next(130_000, 390_000), price)
            {
                Album = album,
                Genre = genres[release.Genre],
                Composer = random.Next(4) == 0 ? null : release.Artist,
            })]);
        }

        var tracks = albums.SelectMany(album => album).ToList();
        tracks.ForEach(session.Add);
        foreach (var (name, playlistGenres) in Playlists)
        {
            var playlist = new Playlist(name);
            foreach (var track in tracks.Where(t => playlistGenres.Contains(t.Genre!.Value.Name) && random.Next(8) == 0))
            {
                playlist.Tracks.Add(track);
            }

            session.Add(playlist);
        }

        return albums;
    }

    private static IEnumerable<string> TrackNames(string albumTitle, Random random) =>
        Enumerable.Range(0, random.Next(7, 12))
            .Select(_ => $"{Pick(random.Next(3) == 0 ? Openings : Adjectives, random)} {Pick(Nouns, random)}")
            .Prepend(albumTitle)
            .Distinct();

    private static T Pick<T>(T[] items, Random random) => items[random.Next(items.Length)];
}
