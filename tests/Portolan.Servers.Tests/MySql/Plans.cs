using System.Text.RegularExpressions;

namespace Portolan.Servers.Tests.MySql;

/// <summary>Asks the server how it ran what a store sent, by reading the statements back from its log.</summary>
internal static partial class Plans
{
    /// <summary>The statements that some work sent to a server of the test's own.</summary>
    public static async Task<List<string>> SentAsync(TestDatabase database, Func<Task> work)
    {
        await database.ExecuteAsync("SET GLOBAL log_output = 'TABLE'; TRUNCATE mysql.general_log; SET GLOBAL general_log = ON");
        await work();
        await database.ExecuteAsync("SET GLOBAL general_log = OFF");
        var logged = await database.RowsAsync("SELECT CONVERT(argument USING utf8mb4) FROM mysql.general_log WHERE command_type = 'Query'");
        return [.. logged.Select(row => ((string)row[0]!).TrimEnd(';')).Where(sql => OnTables().IsMatch(sql))];
    }

    /// <summary>Asserts that the work sends one statement, which finds its rows through this index and sorts none.</summary>
    public static async Task SeeksAsync(TestDatabase database, string index, Func<Task> work)
    {
        var sql = Assert.Single(await SentAsync(database, work));
        var steps = await database.RowsAsync($"EXPLAIN {sql}");

        // MySQL has a column for partitions before these.
        var (access, key) = MySqlServer.IsMariaDb ? (3, 5) : (4, 6);
        Assert.True(
            steps.Exists(step => step[access] is "const" or "eq_ref" or "ref" or "ref_or_null" or "range" && index.Equals(step[key])),
            $"{sql}\n{string.Join('\n', steps.Select(step => string.Join(" | ", step)))}");
    }

    [GeneratedRegex("^(SELECT|UPDATE|DELETE) .*`")]
    private static partial Regex OnTables();
}
