namespace Portolan.Tool.Tests;

public sealed class MigrationTests
{
    private static readonly Lazy<string> First = new(() => Build("string Text, int Stars"));
    private static readonly Lazy<string> Second = new(() => Build("string Body, string Status"));

    [Theory, EverySqlStore]
    public async Task A_filled_table_is_changed_only_as_far_as_the_user_says(string store)
    {
        await using var database = await Run.DatabaseAsync(store);
        using var folder = new TempFolder();
        Task<Run> Migrations(params string[] arguments) => Run.WithStoreAsync(Run.Address(store, database), ["migrations", .. arguments, "--folder", folder.Path]);
        Task<Run> Check(string assembly) => Run.WithStoreAsync(Run.Address(store, database), "check", "--project", assembly);

        Assert.Equal($"{folder.File("0001_first.sql")}\n", (await Migrations("add", "first", "-p", First.Value)).Succeeded().Output);
        Assert.Equal("0001_first.sql\n", (await Migrations("apply")).Succeeded().Output);
        await database.ExecuteAsync("INSERT INTO note (text, stars) VALUES ('kept', 3)");
        Assert.Equal("The schema matches the maps.\n", (await Check(First.Value)).Succeeded().Output);
        Assert.Empty((await Migrations("add", "nothing", "-p", First.Value)).Succeeded().Output);

        var faulty = await Check(Second.Value);
        faulty.Failed("does not fit the maps");
        Assert.Contains("Fault: ", faulty.Output, StringComparison.Ordinal);
        (await Migrations("add", "second", "-p", Second.Value)).Failed("--allow-data-loss");
        (await Migrations("add", "second", "-p", Second.Value, "--rename", "note.text=body", "--value", "note.status='a=b'", "--allow-data-loss")).Succeeded();
        Assert.Matches(@"^applied  \d{4}-\S+ \S+Z  0001_first.sql\npending +0002_second.sql\n$", (await Migrations("list")).Succeeded().Output);
        var script = (await Migrations("script", "--after", "1")).Succeeded().Output;
        Assert.Contains("0002_second.sql", script, StringComparison.Ordinal);
        Assert.DoesNotContain("0001_first.sql", script, StringComparison.Ordinal);

        Assert.Equal("0002_second.sql\n", (await Migrations("apply")).Succeeded().Output);
        (await Check(Second.Value)).Succeeded();
        Assert.Equal(["kept", "a=b"], (await database.RowsAsync("SELECT body, status FROM note")).Single());
        Assert.DoesNotContain("portolan", (await Run.WithStoreAsync(Run.Address(store, database), "diagram")).Succeeded().Output, StringComparison.Ordinal);

        await File.AppendAllTextAsync(folder.File("0001_first.sql"), "-- edited", TestContext.Current.CancellationToken);
        (await Migrations("list")).Failed("0001_first.sql");
        (await Migrations("apply")).Failed("0001_first.sql");
    }

    [Theory, EverySqlStore]
    public async Task A_failed_statement_is_reported_in_the_words_of_the_server(string store)
    {
        await using var database = await Run.DatabaseAsync(store);
        using var folder = new TempFolder();
        await File.WriteAllTextAsync(folder.File("0001_first.sql"), "CREATE TABLE note (id INT); UPDATE note SET id = nonesuch;", TestContext.Current.CancellationToken);

        (await Run.WithStoreAsync(Run.Address(store, database), "migrations", "apply", "-f", folder.Path)).Failed("nonesuch");
    }

    [Fact]
    public async Task A_baseline_records_migrations_and_runs_none()
    {
        await using var database = await Run.DatabaseAsync(Stores.Sqlite, "CREATE TABLE note (id INTEGER PRIMARY KEY)");
        using var folder = new TempFolder();
        await File.WriteAllTextAsync(folder.File("0001_first.sql"), "CREATE TABLE note (id INTEGER PRIMARY KEY);", TestContext.Current.CancellationToken);
        string[] apply = ["migrations", "apply", "-s", Run.Address(Stores.Sqlite, database), "-f", folder.Path];

        (await Run.Async(apply)).Failed("0001_first.sql");
        Assert.Equal("0001_first.sql\n", (await Run.Async([.. apply, "--baseline", "1"])).Succeeded().Output);
        Assert.Empty((await Run.Async(apply)).Succeeded().Output);
    }

    [Fact]
    public async Task Writing_a_migration_or_a_script_makes_no_database()
    {
        using var folder = new TempFolder();
        string[] options = ["-s", $"sqlite:{folder.File("shop.db")}", "-f", folder.Path];

        (await Run.Async(["migrations", "add", "first", "-p", First.Value, .. options])).Succeeded();
        (await Run.Async(["migrations", "script", .. options])).Succeeded();

        Assert.Equal([folder.File("0001_first.sql")], Directory.GetFiles(folder.Path));
    }

    [Theory]
    [InlineData("ConfigurePortolan", true)]
    [InlineData("Start", false)]
    public async Task The_table_of_identities_is_in_the_migration_or_its_absence_is_noted(string method, bool included)
    {
        using var folder = new TempFolder();
        var assembly = Compile($$"""
            using Portolan;
            using Portolan.Identity;

            public sealed record Note(int Id);

            public sealed partial class NoteMap : Map<Note>;

            public static class Storage
            {
                public static void {{method}}(DataStoreBuilder builder) => builder.MapAll().MapIdentities();
            }
            """);

        var run = (await Run.Async("migrations", "add", "first", "-p", assembly, "-s", "sqlite:unused.db", "-f", folder.Path)).Succeeded();

        var script = await File.ReadAllTextAsync(folder.File("0001_first.sql"), TestContext.Current.CancellationToken);
        Assert.Equal(included, script.Contains("Identities", StringComparison.Ordinal));
        Assert.Equal(!included, run.Error.Contains("MapIdentities()", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("--rename", "nothing", "Old=New", 2)]
    [InlineData("--project", "no-such-folder", "There is nothing at", 1)]
    [InlineData("--project", "Portolan.Abstractions.dll", "has no maps", 1)]
    public async Task A_bad_option_says_what_it_should_be(string option, string value, string words, int code) =>
        (await Run.Async("migrations", "add", "x", "-s", "sqlite:unused.db", option, value.EndsWith(".dll", StringComparison.Ordinal) ? Path.Combine(AppContext.BaseDirectory, value) : value)).Failed(words, code);

    private static string Build(string members) => Compile($$"""
        using Portolan;

        public sealed record Note(int Id, {{members}});

        public sealed partial class NoteMap : Map<Note>;

        // doc: tool-hook
        public static class Storage
        {
            public static void ConfigurePortolan(DataStoreBuilder builder) => builder.UseNaming(Naming.SnakeCase).MapAll();
        }
        // end
        """);

    // The assembly stays loaded, so its folder goes when the process does.
    private static string Compile(string code)
    {
        var folder = new TempFolder();
        AppDomain.CurrentDomain.ProcessExit += (_, _) => folder.Dispose();
        File.WriteAllText(folder.File("Note.cs"), code);
        return Compiler.Build(folder.Path);
    }
}
