using System.Text.Json.Serialization;

namespace Portolan.Files.Tests;

public enum Rig
{
    Sloop,
    Ketch,
}

/// <summary>A member of every stored type.</summary>
public sealed record Everything
{
    public int Id { get; set; }

    public string? Text { get; set; }

    public bool? Flag { get; set; }

    public byte? Small { get; set; }

    public long? Large { get; set; }

    public float? Single { get; set; }

    public double? Double { get; set; }

    public decimal? Decimal { get; set; }

    public Guid? Guid { get; set; }

    public DateTime? DateTime { get; set; }

    public DateTimeOffset? Instant { get; set; }

    public DateOnly? Date { get; set; }

    public TimeOnly? Time { get; set; }

    public TimeSpan? Duration { get; set; }

    public Rig? Rig { get; set; }

    public byte[]? Bytes { get; set; }

    public string[]? Tags { get; set; }

    public static void AssertSame(Everything expected, Everything actual)
    {
        Assert.Equal(expected with { Bytes = null, Tags = null }, actual with { Bytes = null, Tags = null });
        Assert.Equal(expected.Bytes, actual.Bytes);
        Assert.Equal(expected.Tags, actual.Tags);
    }
}

public sealed partial class EverythingMap : Map<Everything>
{
    protected override void Configure(MapBuilder<Everything> map)
    {
        map.Member(e => e.Rig).AsText();
        map.Member(e => e.Tags).AsJson(TagsJson.Default.StringArray);
    }
}

[JsonSerializable(typeof(string[]))]
internal sealed partial class TagsJson : JsonSerializerContext;
