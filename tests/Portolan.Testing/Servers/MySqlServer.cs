using System.Data.Common;
using MySqlConnector;

namespace Portolan.Testing;

/// <summary>
/// A server for the MySQL store: MariaDB, or MySQL where <c>PORTOLAN_TEST_MYSQL</c> names the folder of its programs. Its default
/// collation ignores case and its zone is not UTC, so that leaning on either shows.
/// </summary>
public abstract class MySqlServer : DatabaseServer
{
    public const string User = "root";

    private protected const string Switch = "PORTOLAN_TEST_MYSQL";

    private static readonly Lazy<Task<MySqlServer>> Shared = new(() => StartChosenAsync());

    private protected MySqlServer(string name, string[] options)
        : base(name, "KILL") => Options = options;

    /// <summary>Whether this run's server is MariaDB.</summary>
    public static bool IsMariaDb => string.IsNullOrEmpty(Environment.GetEnvironmentVariable(Switch));

    /// <summary>The type for a Guid in a table that Portolan did not make. Only MariaDB has one of its own.</summary>
    public static string GuidType => IsMariaDb ? "UUID" : "CHAR(36) CHARACTER SET ascii";

    /// <summary>Further options of the server's program, for its next start.</summary>
    internal string[] Options { get; set; }

    // No file for each table makes creating tables quick. Every commit is still flushed.
    private protected string[] Files =>
    [
        "--no-defaults", $"--datadir={Home.PathOf("data")}", $"--tmpdir={Home.Folder}",
        "--innodb-buffer-pool-size=128M", "--innodb-file-per-table=0", "--innodb-flush-log-at-trx-commit=1",
    ];

    private protected string[] Serving =>
    [
        $"--bind-address={Host}", $"--port={Port}", $"--socket={Home.PathOf("socket")}", $"--pid-file={Home.PathOf("pid")}",
        "--max-connections=500", "--default-time-zone=+05:45", .. Options,
    ];

    /// <summary>The server that this process's tests share. Do not kill or dispose it.</summary>
    public static Task<MySqlServer> SharedAsync() => Shared.Value;

    /// <summary>Starts a server of the caller's own, with further options of its program.</summary>
    public static async Task<MySqlServer> StartChosenAsync(params string[] options) =>
        IsMariaDb ? await MariaDbServer.StartAsync(options) : await MySql8Server.StartAsync(options);

    public override string ConnectionString(string database, int? port = null) => $"Server={Host};Port={port ?? Port};User ID={User};Database={database}";

    public override async Task<TestDatabase> CreateDatabaseAsync()
    {
        var name = NextDatabaseName();
        await Database("mysql").ExecuteAsync($"CREATE DATABASE {name}");
        return Database(name, () => IsRunning ? DropAsync(name) : Task.CompletedTask);
    }

    public override Task<TestDatabase> CreateChinookAsync() => LoadChinookAsync("chinook-mysql.sql");

    public override Task<int> CountConnectionsAsync(string database) => Database("mysql").ScalarAsync<int>(
        $"SELECT COUNT(*) FROM information_schema.processlist WHERE db = '{database}' AND id <> CONNECTION_ID()");

    private protected override DbConnection Connect(string database) =>
        new MySqlConnection($"{ConnectionString(database)};Pooling=false;Connection Timeout=60;Allow User Variables=true");

    private async Task DropAsync(string name)
    {
        // A transaction that a failed test left open would hold the drop up.
        var admin = Database("mysql");
        foreach (var row in await admin.RowsAsync($"SELECT id FROM information_schema.processlist WHERE db = '{name}'"))
        {
            try
            {
                await admin.ExecuteAsync($"KILL {row[0]}");
            }
            catch (MySqlException e) when (e.ErrorCode == MySqlErrorCode.NoSuchThread)
            {
                // It has closed by itself.
            }
        }

        await admin.ExecuteAsync($"DROP DATABASE IF EXISTS {name}");
    }
}
