namespace Portolan.Tool.Tests;

/// <summary>One run of the tool, as through a pipe.</summary>
internal sealed record Run(int ExitCode, string Output, string Error)
{
    public static Task<Run> Async(params string[] arguments) => WithStoreAsync(null, arguments);

    /// <summary>Runs it with PORTOLAN_STORE set.</summary>
    public static async Task<Run> WithStoreAsync(string? store, params string[] arguments)
    {
        using StringWriter output = new() { NewLine = "\n" }, error = new() { NewLine = "\n" };
        var code = await CommandLine.RunAsync(arguments, new Terminal(output, error, name => name == "PORTOLAN_STORE" ? store : null), TestContext.Current.CancellationToken);
        return new(code, output.ToString(), error.ToString());
    }

    public static string Address(string store, TestDatabase database) => $"{store}:{(store == Stores.Sqlite ? database.Name : database.ConnectionString)}";

    public static async Task<TestDatabase> DatabaseAsync(string store, string? script = null)
    {
        var database = store == Stores.Sqlite ? SqliteFile.CreateDatabase() : await (await DatabaseServer.SharedAsync(store)).CreateDatabaseAsync();
        await (script is null ? Task.CompletedTask : database.ExecuteAsync(script));
        return database;
    }

    public static async Task<TestDatabase> ChinookAsync(string store) =>
        store == Stores.Sqlite ? SqliteFile.CreateChinook() : await (await DatabaseServer.SharedAsync(store)).CreateChinookAsync();

    public Run Succeeded()
    {
        Assert.True(ExitCode == 0, Output + Error);
        return this;
    }

    /// <summary>Asserts that it failed with one line that says this.</summary>
    public void Failed(string words, int code = 1)
    {
        Assert.Contains(words, Assert.Single(Error.Split('\n', StringSplitOptions.RemoveEmptyEntries)), StringComparison.Ordinal);
        Assert.Equal(code, ExitCode);
    }
}
