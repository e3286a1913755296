namespace Portolan.Tool.Tests;

public sealed class CommandLineTests
{
    [Theory]
    [InlineData("", "scaffold")]
    [InlineData("scaffold --help", "--namespace")]
    [InlineData("migrations --help", "apply")]
    [InlineData("check -h", "PORTOLAN_STORE")]
    public async Task Help_says_what_can_be_given(string arguments, string word) =>
        Assert.Contains(word, (await Run.Async(arguments.Split(' ', StringSplitOptions.RemoveEmptyEntries))).Succeeded().Output, StringComparison.Ordinal);

    [Theory]
    [InlineData("scafold", "'scafold' is not known", 2)]
    [InlineData("migrations", "portolan migrations --help", 2)]
    [InlineData("diagram --colour", "'--colour' is not known", 2)]
    [InlineData("scaffold -n Shop", "--output", 2)]
    [InlineData("scaffold -o out -n My.class", "not a C# name", 2)]
    [InlineData("diagram", "PORTOLAN_STORE", 1)]
    [InlineData("diagram --store oracle:x", "sqlite:PATH", 1)]
    [InlineData("diagram --store sqlite:no-such-file.db", "There is no file", 1)]
    [InlineData("diagram --store sqlite:DataSource=shop.db", "not a connection string", 1)]
    [InlineData("diagram --store sqlite::memory:", "not a connection string", 1)]
    [InlineData("diagram --store sqlite:no-such-file.db", "portolan migrations apply", 1)]
    public async Task A_mistake_is_one_line_and_an_exit_code(string arguments, string words, int code)
    {
        var run = await Run.Async(arguments.Split(' '));

        run.Failed(words, code);
        Assert.Empty(run.Output);
    }

    [Theory]
    [InlineData("--store", "postgresql://shop:hunter@127.0.0.1/shop")]
    [InlineData("--store", "mysql:Server=127.0.0.1;Password=a;hunter;Port=1")]
    [InlineData("--store", "postgresql:Host=127.0.0.1;Password=a;hunter=2")]
    [InlineData("--store", "Host=127.0.0.1;Password=hunter")]
    [InlineData("--store", "mysql:Password=a", "hunter")]
    [InlineData("postgresql:Password=hunter")]
    public async Task No_mistake_prints_a_password(params string[] arguments)
    {
        var run = await Run.Async(["diagram", .. arguments]);

        Assert.NotEqual(0, run.ExitCode);
        Assert.DoesNotContain("hunter", run.Output + run.Error, StringComparison.OrdinalIgnoreCase);
    }

    [Theory, EveryServer]
    public async Task A_server_that_is_not_there_is_one_line_with_no_password(string store)
    {
        using var nobody = LoopbackPort.Reserve();

        var run = await Run.Async("diagram", "--store", $"{store}:Server={LocalServer.Host};Port={nobody.Number};User ID=shop;Password=hunter");

        run.Failed("error: ");
        Assert.DoesNotContain("hunter", run.Error, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_file_that_is_no_database_is_named()
    {
        using var folder = new TempFolder();
        await File.WriteAllTextAsync(folder.File("notes; old.txt"), new string('x', 1000), TestContext.Current.CancellationToken);

        (await Run.Async("diagram", "--store", $"sqlite:{folder.File("notes; old.txt")}")).Failed("notes; old.txt");
    }

    [Fact]
    public async Task An_empty_database_and_a_file_as_the_output_are_pointed_out()
    {
        using var folder = new TempFolder();
        var path = folder.File("empty.db");
        await File.WriteAllTextAsync(path, "", TestContext.Current.CancellationToken);

        Assert.Contains("has no tables", (await Run.Async("diagram", "-s", $"sqlite:{path}")).Succeeded().Error, StringComparison.Ordinal);
        (await Run.Async("scaffold", "-s", $"sqlite:{path}", "-o", path, "-n", "Shop")).Failed("--output names a file", 2);
    }

    [Fact]
    public async Task A_diagram_shows_keys_nulls_and_how_many_rows_a_key_leads_to()
    {
        await using var database = await Run.DatabaseAsync(Stores.Sqlite, """
            CREATE TABLE artist (id INTEGER PRIMARY KEY, "full name" VARCHAR(40) NOT NULL UNIQUE, pk);
            CREATE TABLE "the ""album" (id INTEGER PRIMARY KEY, artist_id INT NOT NULL REFERENCES artist, first_of INT UNIQUE REFERENCES artist, price DECIMAL(8, 2) NOT NULL);
            """);

        var run = await Run.Async("diagram", "-s", Run.Address(Stores.Sqlite, database));

        Assert.Equal(
            """
            erDiagram
                "artist" {
                    INTEGER id PK
                    VARCHAR(40) full_name UK "full name"
                    any _pk "pk, null"
                }
                "the _album" {
                    INTEGER id PK
                    INT artist_id FK
                    INT first_of FK, UK "null"
                    DECIMAL(8_2) price
                }
                "artist" ||--o{ "the _album" : "artist_id"
                "artist" |o--o| "the _album" : "first_of"

            """,
            run.Succeeded().Output);
    }
}
