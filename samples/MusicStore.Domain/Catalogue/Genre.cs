using Portolan;

namespace MusicStore.Domain.Catalogue;

public sealed class Genre(string name)
{
    public int Id { get; private set; }

    public string Name { get; } = name;

    public RefList<Track> Tracks { get; } = new();
}
