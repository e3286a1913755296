namespace MusicStore.Domain.Catalogue;

/// <summary>
/// How often an album's page was opened. It is not part of <see cref="Album"/>, where every visit would raise the revision
/// under an editor's hands and empty the catalogue's cache.
/// </summary>
public sealed class AlbumViews(int albumId)
{
    public int AlbumId { get; } = albumId;

    public long Count { get; private set; }
}
