namespace MusicStore.Domain.Catalogue;

public sealed class MediaType(string name)
{
    public int Id { get; private set; }

    public string Name { get; } = name;
}
