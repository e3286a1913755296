using MusicStore.Queries;

namespace MusicStore.Web;

/// <summary>A form that came too late, beside what is stored now.</summary>
public sealed record AlbumConflictPage(AlbumForm Yours, AlbumEditorPage Stored)
{
    public IEnumerable<(string Field, string? Theirs, string? Yours)> Differences() => Fields().Where(f => f.Theirs != f.Yours);

    private IEnumerable<(string Field, string? Theirs, string? Yours)> Fields()
    {
        yield return ("Title", Stored.Album.Title, Yours.Title);
        yield return ("Artist", Stored.Album.Artist, Stored.Artists.FirstOrDefault(a => a.Id == Yours.ArtistId)?.Name);
        foreach (var (index, theirs) in Stored.Tracks.Index())
        {
            if (Yours.Tracks?.Find(t => t.Id == theirs.Id) is { } yours)
            {
                yield return ($"Name of track {index + 1}", theirs.Name, yours.Name);
                yield return ($"Price of track {index + 1}", Format.Money(theirs.Price), Format.Money(yours.Price));
            }
        }
    }
}
