using System.Data.Common;
using MySqlConnector;

namespace Portolan.Testing;

/// <summary>A MariaDB server. Its default collation ignores case and trailing spaces and its zone is not UTC, so that leaning on either shows.</summary>
public sealed class MariaDbServer : DatabaseServer
{
    public const string User = "root";

    // Small files, and no file for each table, make starting and creating tables quick. Every commit is still flushed.
    private static readonly string[] Storage =
        ["--innodb-log-file-size=16M", "--innodb-buffer-pool-size=128M", "--innodb-file-per-table=0", "--innodb-flush-log-at-trx-commit=1"];

    private static readonly Lazy<Task<MariaDbServer>> Shared = new(() => StartAsync());

    private MariaDbServer(string[] options)
        : base("mariadb", "KILL") => Options = options;

    /// <summary>Further options of <c>mariadbd</c>, for its next start.</summary>
    internal string[] Options { get; set; }

    private string[] Files => ["--no-defaults", $"--datadir={Home.PathOf("data")}", $"--tmpdir={Home.Folder}", .. Storage];

    /// <summary>The server that this process's tests share. Do not kill or dispose it.</summary>
    public static Task<MariaDbServer> SharedAsync() => Shared.Value;

    /// <summary>Starts a server of the caller's own, with further options of <c>mariadbd</c>.</summary>
    public static Task<MariaDbServer> StartAsync(params string[] options)
    {
        var install = Program("mariadb-install-db");
        return StartAsync(new MariaDbServer(options), s => s.Home.RunAsync(
            install, [.. s.Files, "--auth-root-authentication-method=normal", "--skip-test-db", "--skip-name-resolve"]));
    }

    public override string ConnectionString(string database, int? port = null) => $"Server={Host};Port={port ?? Port};User ID={User};Database={database}";

    public override async Task<TestDatabase> CreateDatabaseAsync()
    {
        var name = NextDatabaseName();
        await Database("mysql").ExecuteAsync($"CREATE DATABASE {name}");
        return Database(name, () => IsRunning ? DropAsync(name) : Task.CompletedTask);
    }

    public override async Task<TestDatabase> CreateChinookAsync()
    {
        // The script counts on keys that step by one, and Galera makes them step by the number of nodes.
        await Database("mysql").ExecuteAsync("SET GLOBAL wsrep_auto_increment_control = OFF");
        try
        {
            return await LoadChinookAsync("chinook-mysql.sql");
        }
        finally
        {
            await Database("mysql").ExecuteAsync("SET GLOBAL wsrep_auto_increment_control = ON");
        }
    }

    public override Task<int> CountConnectionsAsync(string database) => Database("mysql").ScalarAsync<int>(
        $"SELECT COUNT(*) FROM information_schema.processlist WHERE db = '{database}' AND id <> CONNECTION_ID()");

    private protected override DbConnection Connect(string database) =>
        new MySqlConnection($"{ConnectionString(database)};Pooling=false;Connection Timeout=60;Allow User Variables=true");

    private protected override void Launch() => Home.Start(Program("mariadbd"),
    [
        .. Files, $"--bind-address={Host}", $"--port={Port}", $"--socket={Home.PathOf("socket")}", $"--pid-file={Home.PathOf("pid")}",
        "--skip-name-resolve", "--max-connections=500", "--character-set-server=utf8mb4", "--collation-server=utf8mb4_general_ci",
        "--default-time-zone=+05:45", .. Options,
    ]);

    private protected override Task<bool> ProbeAsync() => Database("mysql").ScalarAsync<bool>(
        "SELECT NOT @@wsrep_on OR EXISTS (SELECT 1 FROM information_schema.global_status WHERE variable_name = 'wsrep_local_state' AND variable_value = '4')");

    private static string Program(string name) => Programs.Find(name, "mariadb-server");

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
