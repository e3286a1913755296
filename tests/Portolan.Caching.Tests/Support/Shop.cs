namespace Portolan.Caching.Tests;

public sealed class Artist(string name)
{
    public int Id { get; private set; }

    public string Name { get; set; } = name;

    public RefList<Album> Albums { get; } = new();
}

public sealed class Album(string title, Ref<Artist> artist)
{
    public int Id { get; private set; }

    public string Title { get; set; } = title;

    public Ref<Artist> Artist { get; set; } = artist;

    public bool IsHidden { get; set; }

    public RefList<Tag> Tags { get; } = new();
}

public sealed class Tag(string name)
{
    public int Id { get; private set; }

    public string Name { get; set; } = name;
}

/// <summary>An aggregate of three tables, which all hold the same number whenever it is whole.</summary>
public sealed class Order
{
    public int Id { get; private set; }

    public int Number { get; private set; }

    public List<OrderLine> Lines { get; } = [];

    public List<OrderNote> Notes { get; } = [];

    public IEnumerable<int> AllNumbers => [Number, .. Lines.Select(line => line.Number), .. Notes.Select(note => note.Number)];

    public static Order Create() => new() { Lines = { new(), new() }, Notes = { new() } };

    public void Renumber(int number)
    {
        Number = number;
        Lines.ForEach(line => line.Number = number);
        Notes.ForEach(note => note.Number = number);
    }
}

public sealed class OrderLine
{
    public int Id { get; private set; }

    public int Number { get; set; }
}

public sealed class OrderNote
{
    public int Id { get; private set; }

    public int Number { get; set; }
}

public sealed class Memo(int tenantId, string text)
{
    public int Id { get; private set; }

    public int TenantId { get; } = tenantId;

    public string Text { get; set; } = text;
}

public sealed record Sample(
    int Id, bool Flag, long Big, double Real, decimal Money, string Text, byte[] Bytes, Guid Guid, DateTime When, DateTimeOffset Instant, DateOnly Day, TimeOnly Time, TimeSpan Span, int? Missing);

public sealed record ArtistName(string Name);

public sealed partial class ArtistMap : Map<Artist>
{
    // doc: caching-map
    protected override void Configure(MapBuilder<Artist> map) => map.Cached(TimeSpan.FromMinutes(5));
    // end
}

public sealed partial class AlbumMap : Map<Album>
{
    protected override void Configure(MapBuilder<Album> map)
    {
        map.Filter("shown", a => !a.IsHidden);
        map.HasMany(a => a.Tags).Through("AlbumTag", "AlbumId", "TagId");
    }
}

public sealed partial class TagMap : Map<Tag>
{
    protected override void Configure(MapBuilder<Tag> map) => map.Member(t => t.Name).MaxLength(50).Unique();
}

public sealed partial class OldTagMap : Map<Tag>
{
    protected override void Configure(MapBuilder<Tag> map)
    {
        map.Named("old");
        map.Table("OldTag");
    }
}

public sealed partial class OrderMap : Map<Order>
{
    protected override void Configure(MapBuilder<Order> map)
    {
        map.Cached(TimeSpan.FromMinutes(5));
        map.Version();
    }
}

public sealed partial class MemoMap : Map<Memo>
{
    protected override void Configure(MapBuilder<Memo> map)
    {
        map.Tenant(m => m.TenantId);
        map.Cached(TimeSpan.FromMinutes(5));
    }
}

public sealed partial class SampleMap : Map<Sample>;

public sealed partial class ArtistNameMap : Map<ArtistName>
{
    protected override void Configure(MapBuilder<ArtistName> map) => map.View("artist_names");
}
