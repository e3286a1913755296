using MusicStore.Domain.Catalogue;
using Portolan;

namespace MusicStore.Queries;

public enum AlbumSort
{
    Newest,
    Title,
    Artist,
}

public sealed record AlbumSearch(string? Q = null, int? Genre = null, AlbumSort Sort = AlbumSort.Newest, int Page = 1);

public sealed record AlbumCard(int Id, string Title, string Artist);

public sealed record Choice(int Id, string Name);

public sealed record CataloguePage(AlbumSearch Search, Page<AlbumCard> Albums, IReadOnlyList<Choice> Genres);

public sealed class CatalogueQuery(DataSession session)
{
    /// <summary>An edit empties the cache at once. This only bounds changes made behind the shop's back.</summary>
    internal static readonly TimeSpan CacheTime = TimeSpan.FromMinutes(5);

    private const int PageSize = 18;

    public async Task<CataloguePage> GetAsync(AlbumSearch search, CancellationToken cancellationToken = default)
    {
        var albums = session.Query<Album>();
        if (search.Q?.Trim() is { Length: > 0 } text)
        {
            albums = albums.Where(a =>
                a.Title.Contains(text, StringComparison.OrdinalIgnoreCase)
                || a.Artist.Value.Name.Contains(text, StringComparison.OrdinalIgnoreCase)
                || a.Tracks.Any(t => t.Name.Contains(text, StringComparison.OrdinalIgnoreCase)));
        }

        if (search.Genre is { } genreId)
        {
            albums = albums.Where(a => a.Tracks.Any(t => t.Genre!.Value.Id == genreId));
        }

        // Text sorts by code point, which would put AC/DC before Aaron.
        albums = search.Sort switch
        {
            AlbumSort.Title => albums.OrderBy(a => a.Title.ToUpperInvariant()),
            AlbumSort.Artist => albums.OrderBy(a => a.Artist.Value.Name.ToUpperInvariant()).ThenBy(a => a.Title.ToUpperInvariant()),
            _ => albums.OrderByDescending(a => a.Id),
        };

        var page = await albums.Select(a => new AlbumCard(a.Id, a.Title, a.Artist.Value.Name))
            .Cached(CacheTime)
            .ToPageAsync(search.Page, PageSize, cancellationToken);
        var genres = await session.Query<Genre>().Where(g => g.Tracks.Any()).OrderBy(g => g.Name)
            .Select(g => new Choice(g.Id, g.Name))
            .Cached(CacheTime)
            .ToListAsync(cancellationToken);
        return new CataloguePage(search, page, genres);
    }
}
