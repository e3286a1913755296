using Portolan.Servers.Tests.PostgreSql;

namespace Portolan.Servers.Tests.Formats;

/// <summary>The row of the scripts in this folder: one member of each stored type.</summary>
public sealed record Specimen(
    int Id, bool Flag, short Small, ulong Huge, float Rough, double Fine, decimal Exact, string Text, byte[] Bytes, Guid Token,
    DateTime Local, DateTimeOffset Instant, DateOnly Day, TimeOnly Time, TimeSpan Span, Mood Mood, int[] Numbers)
{
    public static Specimen Sample { get; } = new(
        7, true, -3, ulong.MaxValue, 0.1f, 0.1, -1.2345678901234567890123456789m, "Zoë 😀", [0, 255], new Guid("00112233-4455-6677-8899-aabbccddeeff"),
        DateTime.MinValue, new DateTimeOffset(2026, 3, 29, 1, 2, 3, 4, 5, TimeSpan.Zero), DateOnly.MaxValue, new TimeOnly(23, 59, 59, 999, 999), -new TimeSpan(2, 3, 4, 5, 6), Mood.Angry, [2, 1]);
}

public sealed partial class SpecimenMap : Map<Specimen>
{
    protected override void Configure(MapBuilder<Specimen> map) => map.Member(s => s.Numbers).AsJson(SampleJson.Default.Int32Array);
}
