using System.Collections;
using System.Globalization;

namespace Portolan.Conformance.Tests.Differential;

/// <summary>
/// Random queries on every store, against the same lambdas on objects. Each store gets queries of its own. PORTOLAN_LONG_RUN=1 asks
/// 100,000 in all, and PORTOLAN_QUERIES=FIRST-LAST asks those of these numbers everywhere.
/// </summary>
public sealed class DifferentialTests(ITestOutputHelper output)
{
    private const int Shown = 8;

    // Only the text columns are there at first, with collations that disagree with C# and with each other. CreateAsync adds the rest.
    private static readonly Dictionary<string, string> Existing = new()
    {
        [Stores.Sqlite] = """
            CREATE TABLE Keeper (Id INTEGER PRIMARY KEY, Name TEXT NOT NULL COLLATE RTRIM);
            CREATE TABLE Part (Id INTEGER PRIMARY KEY, Label TEXT COLLATE NOCASE, Cost NUMERIC(10, 2));
            CREATE TABLE Specimen (
                Id INTEGER PRIMARY KEY, Name NVARCHAR(40) NOT NULL COLLATE NOCASE, Note TEXT COLLATE RTRIM, Code NVARCHAR(40) COLLATE NOCASE,
                Price NUMERIC(10, 2) NOT NULL, Seen DATETIME NOT NULL);
            """,
        [Stores.PostgreSql] = """
            CREATE COLLATION loose (provider = icu, locale = 'und-u-ks-level1', deterministic = false);
            CREATE TABLE "Keeper" ("Id" int PRIMARY KEY, "Name" text COLLATE "tr-x-icu" NOT NULL);
            CREATE TABLE "Part" ("Id" int GENERATED ALWAYS AS IDENTITY PRIMARY KEY, "Label" text COLLATE loose);
            CREATE TABLE "Specimen" ("Id" int PRIMARY KEY, "Name" varchar(40) COLLATE loose NOT NULL, "Note" text COLLATE "de-x-icu", "Code" varchar(40) COLLATE "en-x-icu");
            """,
        [Stores.MySql] = $"""
            CREATE TABLE Keeper (Id INT PRIMARY KEY, Name VARCHAR(40) COLLATE utf8mb4_turkish_ci NOT NULL, INDEX (Name));
            CREATE TABLE Part (Id INT UNSIGNED AUTO_INCREMENT PRIMARY KEY, Label VARCHAR(40) COLLATE utf8mb4_bin, INDEX (Label));
            CREATE TABLE Specimen (
                Id INT UNSIGNED PRIMARY KEY, Name VARCHAR(40) COLLATE utf8mb4_general_ci NOT NULL, Note TEXT COLLATE utf8mb4_unicode_ci,
                Code VARCHAR(40) CHARACTER SET latin1 COLLATE latin1_german2_ci, Count TINYINT NOT NULL, Token {MySqlServer.GuidType}, INDEX (Note(3)));
            """,
    };

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Theory, EveryStore]
    public async Task Random_queries_give_the_answers_of_CSharp(string store)
    {
        await using var test = await TestStore.CreateAsync(store, Map);
        await CompareAsync(test, Stores.All.ToList().IndexOf(store));
    }

    [Theory, EverySqlStore]
    public async Task Random_queries_give_the_answers_of_CSharp_on_an_existing_schema(string store)
    {
        await using var test = await TestStore.CreateAsync(store, Map, createSchema: false);
        await test.Database.ExecuteAsync(Existing[store]);
        await test.Store.Schema.CreateAsync(Token);
        await CompareAsync(test, Stores.All.Count + Stores.Sql.ToList().IndexOf(store));
    }

    private static void Map(DataStoreBuilder builder) => builder.Map(new SpecimenMap(), new KeeperMap());

    private static IEnumerable<int> Numbers(int share)
    {
        var each = 100_000 / (Stores.All.Count + Stores.Sql.Count);
        return Environment.GetEnvironmentVariable("PORTOLAN_QUERIES")?.Split('-').Select(n => int.Parse(n, CultureInfo.InvariantCulture)).ToArray() is { } given
            ? Enumerable.Range(given[0], given[^1] - given[0] + 1)
            : Enumerable.Range(share * each, TestRun.IsLong ? each : 400);
    }

    private static bool Same(object? expected, object? actual) =>
        (expected, actual) is (IList left, IList right) ? left.Count == right.Count && left.Cast<object?>().Zip(right.Cast<object?>(), Same).All(same => same) : Equals(expected, actual);

    private async Task CompareAsync(TestStore test, int share)
    {
        await test.SeedAsync(Awkward.Specimens());
        var (specimens, differences, asked, selective) = (Awkward.Specimens(), new List<string>(), 0, 0);
        CultureInfo[] cultures = [new("tr-TR"), new("de-DE")];
        Assert.Equal("İ 1,5", $"{"i".ToUpper(cultures[0])} {1.5.ToString(cultures[1])}");

        foreach (var number in Numbers(share).TakeWhile(_ => differences.Count < Shown))
        {
            var trial = Trial.Numbered(number, specimens);
            (asked, selective, CultureInfo.CurrentCulture) = (asked + 1, selective + (trial.IsSelective ? 1 : 0), cultures[number % 2]);
            await using var session = test.Store.OpenSession();
            object? actual;
            try
            {
                actual = await trial.RunAsync(session, Token);
            }
            catch (Exception error) when (error is not OperationCanceledException)
            {
                actual = $"{error.GetType().Name}: {error.Message} {error.InnerException?.Message}";
            }

            if (!Same(trial.Expected, actual))
            {
                differences.Add($"Query {number}: {trial}\n  expected {Oracle.Show(trial.Expected)}\n  actual   {Oracle.Show(actual)}");
            }
        }

        output.WriteLine($"{test.Name}: {asked} queries, {selective} with a filter that keeps some rows and not all, {differences.Count} differences");
        Assert.True(differences.Count == 0, string.Join("\n\n", differences));
        Assert.True(asked < 100 || selective > asked / 3, "Too few filters tell rows apart for the test to mean much.");
    }
}
