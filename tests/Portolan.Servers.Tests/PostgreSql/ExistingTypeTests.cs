using System.Text.Json.Serialization;

namespace Portolan.Servers.Tests.PostgreSql;

public enum Mood
{
    Calm,
    Angry,
}

public sealed record Sample
{
    public long Id { get; set; }

    public Mood Mood { get; set; }

    public string Code { get; set; } = "AB";

    public string Mail { get; set; } = "Ann@example.org";

    public string Address { get; set; } = "10.1.2.3";

    public string[]? Tags { get; set; }

    public int[]? Scores { get; set; }

    public string Document { get; set; } = "{}";

    public DateTime Zoned { get; set; }

    public DateTimeOffset Unzoned { get; set; }

    public DateTime Day { get; set; }

    public DateTime Second { get; set; }

    public TimeSpan Opens { get; set; }

    public decimal Price { get; set; }

    public decimal Cash { get; set; }

    public int Small { get; set; }

    public long Counted { get; set; }

    public bool Flag { get; set; }

    public Guid Token { get; set; }
}

[JsonSerializable(typeof(string[]))]
[JsonSerializable(typeof(int[]))]
internal sealed partial class SampleJson : JsonSerializerContext;

public sealed partial class SampleMap : Map<Sample>
{
    protected override void Configure(MapBuilder<Sample> map)
    {
        map.Member(s => s.Mood).AsText();
        map.Member(s => s.Tags).AsJson(SampleJson.Default.StringArray);
        map.Member(s => s.Scores).AsJson(SampleJson.Default.Int32Array);
    }
}

/// <summary>A table none of whose columns has the type that Portolan would have given it.</summary>
public sealed class ExistingTypeTests
{
    private static readonly DateTime Noon = new(2026, 3, 29, 12, 0, 0);

    private static readonly Dictionary<string, Action<Sample>> Misfits = new()
    {
        ["Sample.Code"] = s => s.Code = "ABCDE ",
        ["Sample.Day"] = s => s.Day = Noon,
        ["Sample.Second"] = s => s.Second = Noon.AddMilliseconds(600),
        ["Sample.Opens"] = s => s.Opens = TimeSpan.FromHours(25),
        ["Sample.Price"] = s => s.Price = 1.005m,
        ["Sample.Cash"] = s => s.Cash = 1.005m,
        ["Sample.Small"] = s => s.Small = 40_000,
        ["positive"] = s => s.Price = -1m,
        ["22P02"] = s => s.Mood = (Mood)7,
    };

    [Theory]
    [InlineData(1, false)]
    [InlineData(9, false)]
    [InlineData(9, true)]
    public async Task Every_way_of_inserting_stores_the_same_values(int count, bool inBulk)
    {
        await using var test = await CreateAsync();
        await using var session = test.Store.OpenSession();
        var samples = Enumerable.Range(0, count).Select(Make).ToList();

        await (inBulk ? session.BulkInsertAsync(samples) : test.SeedAsync(samples));

        var stored = await session.Query<Sample>().OrderBy(s => s.Id).ToListAsync();
        Assert.Equal(samples.Select(s => s with { Id = 0, Tags = null, Scores = null }), stored.Select(s => s with { Id = 0, Tags = null, Scores = null }));
        Assert.Equal(samples.Select(s => s.Tags), stored.Select(s => s.Tags));
        Assert.Equal(samples.Select(s => s.Scores), stored.Select(s => s.Scores));
        Assert.Equal("{a,\"b \\\"c\\\"\"} 12:00:00 12:00:00", await test.Database.ScalarAsync<string>(
            "SELECT concat_ws(' ', tags, (zoned AT TIME ZONE 'UTC')::time, unzoned::time) FROM sample ORDER BY id LIMIT 1"));
        var statements = session.StatementCount;
        await session.SaveAsync();
        Assert.Equal(statements, session.StatementCount);
    }

    [Fact]
    public async Task Queries_give_what_their_lambdas_give()
    {
        await using var test = await CreateAsync();
        var samples = Enumerable.Range(0, 6).Select(Make).ToList();
        await test.SeedAsync(samples);
        await using var session = test.Store.OpenSession();
        var (later, token) = (Noon.AddHours(2), samples[3].Token);
        var instant = new DateTimeOffset(later, TimeSpan.Zero);
        DateTime[] moments = [Noon, later];
        Spec<Sample>[] specs =
        [
            new(s => s.Mood == Mood.Angry), new(s => s.Code.Length == 3 && s.Code.EndsWith("B2")), new(s => s.Mail == "Ann1@example.org" || s.Mail == "ann2@example.org"),
            new(s => s.Address == "10.1.2.4"), new(s => s.Zoned < later), new(s => s.Unzoned >= instant), new(s => s.Zoned.Hour == 13), new(s => s.Unzoned.Hour == 13),
            new(s => moments.Contains(s.Zoned)), new(s => s.Day > later), new(s => s.Zoned > s.Second), new(s => s.Opens > TimeSpan.FromHours(3)),
            new(s => s.Cash + s.Price > 5m), new(s => s.Counted / 2 == 1), new(s => s.Flag), new(s => s.Token == token), new(s => s.Scores == null),
        ];

        foreach (var spec in specs)
        {
            var expected = samples.Where(spec.IsSatisfiedBy).Select(s => s.Id).ToList();
            Assert.InRange(expected.Count, 1, 5);
            Assert.Equal(expected, await session.Query<Sample>().Where(spec).OrderBy(s => s.Zoned).Select(s => s.Id).ToListAsync());
        }

        Assert.Equal(Noon.AddHours(5), await session.Query<Sample>().MaxAsync(s => s.Zoned));
    }

    [Fact]
    public async Task A_value_that_the_real_column_would_round_or_cut_is_refused()
    {
        await using var test = await CreateAsync();
        foreach (var (named, spoil) in Misfits)
        {
            var samples = Enumerable.Range(0, 5).Select(Make).ToList();
            spoil(samples[4]);
            await using var session = test.Store.OpenSession();

            Assert.Contains(named, (await Assert.ThrowsAsync<InvalidEntityException>(() => test.SeedAsync(samples[4]))).Message);
            Assert.Contains(named, (await Assert.ThrowsAsync<InvalidEntityException>(() => test.SeedAsync(samples))).Message);
            Assert.Contains(named, (await Assert.ThrowsAsync<InvalidEntityException>(async () => await session.BulkInsertAsync(samples))).Message);
        }

        Assert.Equal(0, await test.Database.ScalarAsync<int>("SELECT count(*) FROM sample"));
    }

    [Fact]
    public async Task A_set_based_update_converts_what_fits_and_refuses_the_rest()
    {
        await using var test = await CreateAsync();
        await test.SeedAsync(Make(1));
        await using var session = test.Store.OpenSession();
        var all = session.Query<Sample>();

        await Assert.ThrowsAsync<InvalidEntityException>(() => all.UpdateAsync(u => u.Set(s => s.Price, s => s.Price / 8)));
        await Assert.ThrowsAsync<InvalidEntityException>(() => all.UpdateAsync(u => u.Set(s => s.Code, s => s.Code + "     ")));
        await Assert.ThrowsAsync<InvalidEntityException>(() => all.UpdateAsync(u => u.Set(s => s.Small, s => s.Small + 40_000)));
        await Assert.ThrowsAsync<InvalidEntityException>(() => all.UpdateAsync(u => u.Set(s => s.Day, s => s.Zoned)));
        await all.UpdateAsync(u => u.Set(s => s.Mood, Mood.Calm).Set(s => s.Zoned, s => s.Second.AddDays(1)).Set(s => s.Cash, s => s.Price * 2).Set(s => s.Flag, s => !s.Flag));

        var stored = await all.SingleAsync();
        Assert.Equal((Mood.Calm, Noon.AddDays(1), 2.50m, true, 1.25m), (stored.Mood, stored.Zoned, stored.Cash, stored.Flag, stored.Price));
    }

    private static Sample Make(int n) => new()
    {
        Mood = (Mood)(n % 2),
        Code = $"AB{n}",
        Mail = $"Ann{n}@example.org",
        Address = $"10.1.2.{n + 3}",
        Tags = n == 1 ? [] : ["a", "b \"c\""],
        Scores = n == 2 ? null : [3, n, 1],
        Document = $"{{\"n\": {n}}}",
        Zoned = Noon.AddHours(n),
        Unzoned = new DateTimeOffset(Noon.AddHours(n), TimeSpan.Zero),
        Day = Noon.Date.AddDays(n),
        Second = Noon,
        Opens = TimeSpan.FromHours(n),
        Price = n + 0.25m,
        Cash = n + 0.5m,
        Small = n,
        Counted = n,
        Flag = n % 3 == 0,
        Token = Guid.NewGuid(),
    };

    private static async Task<TestStore> CreateAsync()
    {
        var test = await TestStore.CreateAsync(Stores.PostgreSql, b => b.UseNaming(Naming.SnakeCase).Map(new SampleMap()), createSchema: false);
        await test.Database.ExecuteAsync("""
            CREATE EXTENSION citext;
            CREATE TYPE mood AS ENUM ('Calm', 'Angry');
            CREATE DOMAIN amount AS numeric(6,2) CONSTRAINT positive CHECK (VALUE >= 0);
            CREATE TABLE sample (
              id serial PRIMARY KEY, mood mood NOT NULL, code char(5) NOT NULL, mail citext NOT NULL, address inet NOT NULL, tags text[], scores int[],
              document jsonb NOT NULL, zoned timestamptz NOT NULL, unzoned timestamp NOT NULL, day date NOT NULL, second timestamp(0) NOT NULL, opens time NOT NULL,
              price amount NOT NULL, cash money NOT NULL, small smallint NOT NULL, counted numeric(12) NOT NULL, flag smallint NOT NULL, token varchar(36) NOT NULL)
            """);
        return test;
    }
}
