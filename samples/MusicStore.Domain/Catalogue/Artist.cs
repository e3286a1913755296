namespace MusicStore.Domain.Catalogue;

public sealed class Artist(string name)
{
    public int Id { get; private set; }

    public string Name { get; } = name;
}
