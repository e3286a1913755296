using System.Globalization;

namespace Portolan.Tool.Tests;

public sealed class ScaffoldTests
{
    private const string RowsMark = "-- rows";

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Theory, EverySqlStore]
    public async Task Chinook_gives_code_that_compiles_fits_and_copies_every_row(string store)
    {
        await using var source = await Run.ChinookAsync(store);
        using var folder = new TempFolder();
        var run = await ScaffoldAsync(store, source, folder);
        var assembly = Compiler.Build(folder.Path);
        var maps = UserMaps.Load(assembly);

        Assert.Empty(run.Error);
        Assert.Equal(
            ["Album", "Artist", "Customer", "Employee", "Genre", "Invoice", "InvoiceLine", "MediaType", "Playlist", "Track"],
            Directory.GetFiles(folder.Path, "*.cs").Select(Path.GetFileNameWithoutExtension).Order(StringComparer.Ordinal));
        Assert.Equal(
            $$"""
            #nullable enable

            using Portolan;

            namespace Shop;

            public sealed class Album
            {
                public {{(store == Stores.Sqlite ? "long" : "int")}} AlbumId { get; private set; }
                public required string Title { get; set; }
                public required Ref<Artist> Artist { get; set; }
                public RefList<Track> Tracks { get; } = new();
            }

            """,
            Code(folder, "Album"));
        Assert.Equal(
            [.. store == Stores.PostgreSql ? ["map.UseNaming(Naming.SnakeCase);"] : Array.Empty<string>(), "map.Member(a => a.Title).MaxLength(160);"],
            Code(folder, "Maps/AlbumMap").Split('\n', StringSplitOptions.TrimEntries).Where(line => line.StartsWith("map.", StringComparison.Ordinal)));
        (await Run.Async("check", "--store", Run.Address(store, source), "--project", assembly)).Succeeded();

        await using var from = Open(store, source, maps);
        await using var to = await TestStore.CreateAsync(Stores.Sqlite, maps);
        Assert.Equal(15_607, await from.CopyToAsync(to.Store, cancellationToken: Token));
        Assert.Equal(2328.60m, await to.Database.ScalarAsync<decimal>("SELECT round(sum(Total), 2) FROM Invoice"));
    }

    [Theory, EverySqlStore]
    public async Task An_awkward_schema_gives_code_that_compiles_fits_and_copies_every_row(string store)
    {
        var script = await File.ReadAllTextAsync(Path.Combine(AppContext.BaseDirectory, "Schemas", $"{store}.sql"), Token);
        script = store == Stores.MySql ? script.Replace("badge UUID", $"badge {MySqlServer.GuidType}", StringComparison.Ordinal) : script;
        await using var source = await Run.DatabaseAsync(store, script);
        await using var target = await Run.DatabaseAsync(store, script[..script.IndexOf(RowsMark, StringComparison.Ordinal)]);
        using var folder = new TempFolder();
        var run = await ScaffoldAsync(store, source, folder);
        var assembly = Compiler.Build(folder.Path);
        var maps = UserMaps.Load(assembly);

        Has(Code(folder, "OrderDetail"), " OrderId ", "required string Class ", "decimal? UnitPrice ", "bool? Column2nd", " ToStringValue ", " OrderDetailValue ", " SayHi ");
        Has(Code(folder, "Team"), "required Ref<Person> Captain ", "Ref<City>? City ", "RefList<Match> HomeTeamMatches ", "RefList<Match> AwayTeamMatches ", "RefList<Person> FanPeople ");
        Has(Code(folder, "Person"), "required Ref<Team> Team ", "Ref<Person>? Parent ", "RefList<Person> Children ", "RefList<Person> Friends ", "string? Country ", "DateOnly? Born ");
        Has(Code(folder, "Maps/GoalMap"), "map.Key(g => g.Match, g => g.Person);");
        Has(Code(folder, "Maps/MatchMap"), ".Assigned();", "map.Index(m => m.Played, m => m.HomeTeam);");
        Has(Code(folder, "Maps/CountryMap"), "map.Key(c => c.Code).MaxLength(2).StoreCollation();");
        Has(Code(folder, "Maps/TeamSizeMap"), "map.View(\"team_sizes\");");
        Has(run.Error, "log has no key", "from people (country) to countries is mapped as plain values", "is not in the map");
        Assert.DoesNotContain("Motto", Code(folder, "Maps/CountryMap").Replace("Motto).MaxLength(40);", "", StringComparison.Ordinal), StringComparison.Ordinal);
        Has(store == Stores.Sqlite ? Code(folder, "Loose") + run.Error : Code(folder, "Person") + run.Error, store switch
        {
            Stores.Sqlite => ["long? Whole ", "double? Fraction ", "string? Words ", "byte[]? Bytes ", "string? Wrong ", "string? Someday ", "long? Epoch ",
                "loose.long_text holds values past the limit"],
            Stores.PostgreSql => ["Mood? Mood ", "Side FavouriteSide ", "required string[] Tags ", "int?[]? Scores ", "decimal[][]? Grid ", "string? Home ", "people.home is point"],
            _ => ["PersonMood? Mood ", "PersonSide Side ", "Guid? Badge ", "DateTimeOffset? Seen ", "people.home is left out"],
        });
        (await Run.Async("check", "--store", Run.Address(store, source), "--project", assembly)).Succeeded();

        await using (var from = Open(store, source, maps))
        await using (var to = Open(store, target, maps))
        {
            await from.CopyToAsync(to, cancellationToken: Token);
            Assert.Equal(await RowsAsync(from, store, source), await RowsAsync(to, store, target));
        }
    }

    [Theory, EverySqlStore]
    public async Task Rows_that_belie_their_schema_are_reported_and_copied(string store)
    {
        var (script, words, rows) = store switch
        {
            Stores.Sqlite => (
                """
                PRAGMA foreign_keys = OFF;
                CREATE TABLE kinds (code TEXT PRIMARY KEY);
                CREATE TABLE owners (id INTEGER PRIMARY KEY);
                CREATE TABLE things (id INTEGER PRIMARY KEY, owner_id INT REFERENCES owners, seen DATETIME);
                INSERT INTO kinds VALUES (NULL); INSERT INTO things VALUES (1, 9, '2020-02-30 10:00:00');
                """,
                new[] { "long? OwnerId ", "string? Seen ", "some of its rows lead nowhere", "kinds has rows whose key is null" }, 2),
            Stores.PostgreSql => (
                """
                CREATE TABLE owners (id serial PRIMARY KEY);
                CREATE TABLE "Things" (id int PRIMARY KEY, owner_id smallint REFERENCES owners, words tsvector NOT NULL, span int4range, note text, "Note" text);
                CREATE TABLE things (id bigint PRIMARY KEY);
                CREATE INDEX ON "Things" USING gist (words);
                CREATE VIEW terms AS SELECT interval '1 month' AS term;
                INSERT INTO owners DEFAULT VALUES; INSERT INTO "Things" VALUES (1, 1, 'a b', '[1,5)', 'x', 'y');
                """,
                ["Ref<Owner>? Owner ", "required string Words ", "things is left out", "Things.Note is left out", "terms.term holds months"], 2),
            _ => (
                """
                CREATE TABLE things (id INT PRIMARY KEY, flag TINYINT(1), state TINYINT(1), opens TIME, lasts TIME, made DATE);
                CREATE TABLE olds (id INT PRIMARY KEY, made DATE);
                SET SESSION sql_mode = ''; INSERT INTO olds VALUES (1, '2020-00-00');
                INSERT INTO things VALUES (1, 1, 5, '09:00', '100:00', '2000-10-10');
                """,
                ["bool? Flag ", "short? State ", "TimeOnly? Opens ", "TimeSpan? Lasts ", "olds.made holds zero dates"], 2),
        };
        await using var source = await Run.DatabaseAsync(store, script);
        using var folder = new TempFolder();
        var run = await ScaffoldAsync(store, source, folder);
        var assembly = Compiler.Build(folder.Path);
        var maps = UserMaps.Load(assembly);

        Has(Code(folder, "Thing") + run.Error, words);
        Assert.DoesNotContain("things.made", run.Error, StringComparison.Ordinal);
        (await Run.Async("check", "--store", Run.Address(store, source), "--project", assembly)).Succeeded();
        await using var from = Open(store, source, maps);
        await using var to = await TestStore.CreateAsync(Stores.Sqlite, maps);
        if (store == Stores.MySql)
        {
            await Assert.ThrowsAsync<MappingException>(() => from.CopyToAsync(to.Store, cancellationToken: Token));
            await source.ExecuteAsync("UPDATE olds SET made = NULL");
        }

        Assert.Equal(rows, await from.CopyToAsync(to.Store, cancellationToken: Token));
    }

    [Fact]
    public async Task No_file_is_overwritten_unasked()
    {
        await using var source = await Run.DatabaseAsync(Stores.Sqlite, "CREATE TABLE Apple (Id INTEGER PRIMARY KEY); CREATE TABLE Pear (Id INTEGER PRIMARY KEY)");
        using var folder = new TempFolder();
        await File.WriteAllTextAsync(folder.File("Pear.cs"), "mine", Token);
        string[] arguments = ["scaffold", "--store", Run.Address(Stores.Sqlite, source), "--output", folder.Path, "--namespace", "Fruit"];

        (await Run.Async(arguments)).Failed("--force");
        Assert.Equal([folder.File("Pear.cs")], Directory.GetFileSystemEntries(folder.Path));
        Assert.Equal("mine", Code(folder, "Pear"));

        (await Run.Async([.. arguments, "--force"])).Succeeded();
        Has(Code(folder, "Maps/PearMap"), "public sealed partial class PearMap : Map<Pear>;");
    }

    [Theory]
    [InlineData("order_lines", "OrderLine")]
    [InlineData("CUSTOMER_ADDRESSES", "CustomerAddress")]
    [InlineData("address", "Address")]
    [InlineData("Status", "Status")]
    [InlineData("order statuses", "OrderStatus")]
    [InlineData("categories", "Category")]
    [InlineData("news", "News")]
    [InlineData("post_meta", "PostMeta")]
    [InlineData("quota", "Quota")]
    [InlineData("specimen", "Specimen")]
    [InlineData("cookies", "Cookie")]
    [InlineData("menus", "Menu")]
    [InlineData("warehouses", "Warehouse")]
    [InlineData("taxes", "Tax")]
    [InlineData("waves", "Wave")]
    [InlineData("shelves", "Shelf")]
    [InlineData("campus", "Campus")]
    [InlineData("analysis", "Analysis")]
    [InlineData("user_data", "UserData")]
    [InlineData("2024 sales", "Table2024Sale")]
    [InlineData("../größe", "Größe")]
    [InlineData("?!", "Table")]
    public void A_class_is_named_in_the_singular(string table, string name) => Assert.Equal(name, Names.Singular(Names.Pascal(table, "Table")));

    private static void Has(string text, params string[] parts) => Assert.All(parts, part => Assert.True(text.Contains(part, StringComparison.Ordinal), $"'{part}' is not in:\n{text}"));

    private static string Code(TempFolder folder, string type) => File.ReadAllText(folder.File($"{type}.cs"));

    private static async Task<Run> ScaffoldAsync(string store, TestDatabase database, TempFolder folder) =>
        (await Run.WithStoreAsync(Run.Address(store, database), "scaffold", "--output", folder.Path, "--namespace", "Shop")).Succeeded();

    private static DataStore Open(string store, TestDatabase database, Action<DataStoreBuilder> maps)
    {
        var builder = TestStore.Builder(store, database.ConnectionString);
        maps(builder);
        return builder.Build();
    }

    // Every row of every table and view, through the bare driver.
    private static async Task<List<string>> RowsAsync(DataStore opened, string store, TestDatabase database)
    {
        List<string> rows = [];
        foreach (var table in (await UserSchema.ReadAsync(opened, Token)).Tables)
        {
            var found = await database.RowsAsync(store switch
            {
                Stores.PostgreSql => $"SELECT t::text FROM {table.Schema ?? "public"}.\"{table.Name}\" AS t",
                _ => $"SELECT * FROM `{table.Name}`",
            });
            rows.AddRange(found.Select(row => $"{table}: {string.Join(" | ", row.Select(v => v is byte[] bytes ? Convert.ToHexString(bytes) : Convert.ToString(v ?? "null", CultureInfo.InvariantCulture)))}"));
        }

        Assert.NotEmpty(rows);
        return [.. rows.Order(StringComparer.Ordinal)];
    }
}
