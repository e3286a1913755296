namespace Portolan.Conformance.Tests.Differential;

[Flags]
public enum Marks
{
    None = 0,
    Red = 1,
    Round = 2,
    Heavy = 8,
}

public sealed record Place(string City, int? Zone);

public sealed class Keeper
{
    public int Id { get; set; }

    public string Name { get; set; } = "";

    public int Rank { get; set; }

    public Ref<Keeper>? Boss { get; set; }
}

public sealed class Part
{
    public int Id { get; set; }

    public string? Label { get; set; }

    public int Amount { get; set; }

    public decimal? Cost { get; set; }
}

/// <summary>A member of every type. Some hold everyday values, so that arithmetic on them is defined, and some the extremes.</summary>
public sealed class Specimen
{
    public int Id { get; set; }

    public string Name { get; set; } = "";

    public string? Note { get; set; }

    public string? Code { get; set; }

    public int Count { get; set; }

    public int? Level { get; set; }

    public int Edge { get; set; }

    public long? Huge { get; set; }

    public decimal Price { get; set; }

    public decimal? Exact { get; set; }

    public double Ratio { get; set; }

    public double? Far { get; set; }

    public bool IsLive { get; set; }

    public bool? IsChecked { get; set; }

    public Marks Marks { get; set; }

    public DateTime Seen { get; set; }

    public DateTime? Ancient { get; set; }

    public DateTimeOffset? Instant { get; set; }

    public DateOnly? Day { get; set; }

    public TimeOnly? Clock { get; set; }

    public TimeSpan? Span { get; set; }

    public Guid? Token { get; set; }

    public Place? Place { get; set; }

    public Ref<Keeper>? Keeper { get; set; }

    public List<Part> Parts { get; } = [];
}

public sealed partial class KeeperMap : Map<Keeper>
{
    protected override void Configure(MapBuilder<Keeper> map) => map.Key(k => k.Id).Assigned();
}

public sealed partial class SpecimenMap : Map<Specimen>
{
    protected override void Configure(MapBuilder<Specimen> map)
    {
        map.Key(s => s.Id).Assigned();
        map.Member(s => s.Name).MaxLength(40);
        map.Member(s => s.Code).MaxLength(40);
        map.Member(s => s.Price).Precision(10, 2);
        map.Index(s => s.Name);
        map.Index(s => s.Code);
        map.Index(s => s.Level, s => s.Seen);
        map.Index(s => s.Exact);
    }
}
