namespace Portolan.Servers.Tests.PostgreSql;

public sealed record Specimen(
    int Id, bool Flag, short Small, ulong Huge, float Rough, double Fine, decimal Exact, string Text, byte[] Bytes, Guid Token,
    DateTime Local, DateTimeOffset Instant, DateOnly Day, TimeOnly Time, TimeSpan Span, Mood Mood, int[] Numbers);

public sealed partial class SpecimenMap : Map<Specimen>
{
    protected override void Configure(MapBuilder<Specimen> map) => map.Member(s => s.Numbers).AsJson(SampleJson.Default.Int32Array);
}

/// <summary>The script in Formats holds a table and a row as version 0.1 stored them.</summary>
public sealed class StoredFormatTests
{
    private const string Dump = """
        SELECT (SELECT string_agg(concat_ws(' ', attname, format_type(atttypid, atttypmod), attcollation::regcollation, attnotnull, attidentity), ', ' ORDER BY attnum)
          FROM pg_attribute WHERE attrelid = '"Specimen"'::regclass AND attnum > 0) || s::text FROM "Specimen" AS s
        """;

    private static readonly Specimen Expected = new(
        7, true, -3, ulong.MaxValue, 0.1f, 0.1, -1.2345678901234567890123456789m, "Zoë 😀", [0, 255], new Guid("00112233-4455-6677-8899-aabbccddeeff"),
        DateTime.MinValue, new DateTimeOffset(2026, 3, 29, 1, 2, 3, 4, 5, TimeSpan.Zero), DateOnly.MaxValue, new TimeOnly(23, 59, 59, 999, 999), -new TimeSpan(2, 3, 4, 5, 6), Mood.Angry, [2, 1]);

    [Fact]
    public async Task What_was_stored_then_is_read_and_written_the_same_today()
    {
        await using var old = await TestStore.CreateAsync(Stores.PostgreSql, b => b.Map(new SpecimenMap()), createSchema: false);
        await old.Database.ExecuteAsync(await File.ReadAllTextAsync(Path.Combine(AppContext.BaseDirectory, "Formats", "postgresql-0.1.sql")));
        await using var fresh = await TestStore.CreateAsync(Stores.PostgreSql, b => b.Map(new SpecimenMap()));
        await using var session = old.Store.OpenSession();

        await fresh.SeedAsync(Expected);

        Assert.Equivalent(Expected, await session.GetAsync<Specimen>(7), strict: true);
        Assert.Equal(await old.Database.ScalarAsync<string>(Dump), await fresh.Database.ScalarAsync<string>(Dump));
    }
}
