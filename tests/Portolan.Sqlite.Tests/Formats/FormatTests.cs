using System.Diagnostics;

namespace Portolan.Sqlite.Tests.Formats;

public sealed record Sample(
    Guid Id, bool Flag, int Number, float Ratio, double Real, decimal Price, decimal Amount, decimal Precise, string Text,
    DateTime When, DateTimeOffset Instant, DateOnly Day, TimeOnly Time, TimeSpan Span, string Shout, decimal Twice, int Next);

public sealed partial class SampleMap : Map<Sample>
{
    protected override void Configure(MapBuilder<Sample> map)
    {
        map.Member(s => s.Price).Precision(10, 2);
        map.Member(s => s.Amount).Unique();
        map.Index(s => s.When);
        map.Member(s => s.Shout).Computed(s => s.Text.ToUpper());
        map.Member(s => s.Twice).Computed(s => s.Price * 2);
        map.Member(s => s.Next).Computed(s => s.Number + 1);
    }
}

public sealed class FormatTests
{
    private static readonly Sample Expected = new(
        Guid.Parse("0f8fad5b-d9cb-469f-a165-70867728950e"), true, -7, 0.1f, 0.1, 19.99m, 2.5m, 1m / 3, "Ünï 😀",
        new(2024, 2, 29, 13, 5, 9, 250), new(2024, 2, 29, 23, 0, 0, TimeSpan.Zero), new(2024, 2, 29), new(13, 5, 9, 0, 1), TimeSpan.FromMinutes(90), "ÜNÏ 😀", 39.98m, -6);

    private static string Dump => File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "Formats", "sample.sql"));

    [Fact]
    public async Task A_database_as_the_first_release_wrote_it_is_read()
    {
        await using var test = await TestStore.CreateAsync(Stores.Sqlite, b => b.Map(new SampleMap()), createSchema: false);
        await test.Database.ExecuteAsync(Dump);
        await using var session = test.Store.OpenSession();

        Assert.Equal(Expected, await session.GetAsync<Sample>(Expected.Id));
        Assert.Equal("The schema matches the maps.", (await test.Store.Schema.CheckAsync()).ToString());
    }

    [Fact]
    public async Task The_plain_shell_reads_checks_and_writes_what_Portolan_created()
    {
        var shell = Programs.Find("sqlite3", "sqlite3");
        await using var test = await TestStore.CreateAsync(Stores.Sqlite, b => b.Map(new SampleMap()));
        var saved = Expected with { Shout = "", Twice = 0, Next = 0 };
        await test.SeedAsync(saved);
        const string Script = """
            PRAGMA integrity_check;
            SELECT Price, Precise, date("When", '+1 day'), Next FROM Sample WHERE Amount > 2 AND Amount < 10;
            UPDATE Sample SET Amount = Amount * 4, Instant = '2025-01-01T02:00+02:00', Id = lower(Id);
            REINDEX;
            VACUUM;
            """;

        using var process = Process.Start(new ProcessStartInfo(shell, ["-bail", test.Database.Name, Script]) { RedirectStandardOutput = true })!;
        var output = await process.StandardOutput.ReadToEndAsync();
        await process.WaitForExitAsync();

        Assert.Equal(Expected, saved);
        Assert.Equal((0, "ok\n19.99|0.3333333333333333333333333333|2024-03-01|-6\n"), (process.ExitCode, output.ReplaceLineEndings("\n")));
        await using var session = test.Store.OpenSession();
        var newYear = new DateTimeOffset(2025, 1, 1, 0, 0, 0, TimeSpan.Zero);
        Assert.Equal(1, await session.Query<Sample>().Where(s => s.Id == Expected.Id && s.Amount == 10m && s.Instant == newYear && s.Twice > 39m).CountAsync());
    }
}
