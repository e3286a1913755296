namespace Portolan.Conformance.Tests.QueryStrings;

public enum Mood
{
    Calm,
    Loud,
}

public sealed class Label(string name, int founded)
{
    public int Id { get; private set; }

    public string Name { get; } = name;

    public int Founded { get; } = founded;
}

public sealed class Song(string name, decimal price)
{
    public int Id { get; private set; }

    public string Name { get; } = name;

    public decimal Price { get; } = price;

    public string? Composer { get; init; }

    public Ref<Label>? Label { get; init; }

    public Mood Mood { get; init; }

    public bool Live { get; init; }

    public double? Rating { get; init; }

    public Guid Code { get; init; }

    public DateOnly Released { get; init; }

    public DateTime Recorded { get; init; }

    public DateTimeOffset Added { get; init; }

    public TimeOnly Slot { get; init; }

    public TimeSpan Length { get; init; }

    public string Secret { get; init; } = "hidden";
}

public sealed partial class LabelMap : Map<Label>;

public sealed partial class SongMap : Map<Song>
{
    protected override void Configure(MapBuilder<Song> map) => map.Member(s => s.Mood).AsText();
}

public sealed class SongFields : QueryFields<Song>
{
    public SongFields()
    {
        Add("id", s => s.Id);
        Add("name", s => s.Name);
        Add("price", s => s.Price);
        Add("composer", s => s.Composer);
        Add("label", s => s.Label!.Value.Name);
        Add("label.founded", s => s.Label!.Value.Founded);
        Add("mood", s => s.Mood);
        Add("live", s => s.Live);
        Add("rating", s => s.Rating);
        Add("code", s => s.Code);
        Add("released", s => s.Released);
        Add("recorded", s => s.Recorded);
        Add("added", s => s.Added);
        Add("slot", s => s.Slot);
        Add("length", s => s.Length);
        Add("letters", s => s.Name.Length);
        Ignore("lang");
    }
}
