namespace Portolan.Testing;

/// <summary>A MariaDB server. Its default collation ignores trailing spaces too.</summary>
public sealed class MariaDbServer : MySqlServer
{
    private const string SmallLog = "--innodb-log-file-size=16M";

    private MariaDbServer(string[] options)
        : base("mariadb", options)
    {
    }

    /// <summary>Starts a server of the caller's own, with further options of <c>mariadbd</c>.</summary>
    public static Task<MariaDbServer> StartAsync(params string[] options)
    {
        var install = Program("mariadb-install-db");
        return StartAsync(new MariaDbServer(options), s => s.Home.RunAsync(
            install, [.. s.Files, SmallLog, "--auth-root-authentication-method=normal", "--skip-test-db", "--skip-name-resolve"]));
    }

    public override async Task<TestDatabase> CreateChinookAsync()
    {
        // The script counts on keys that step by one, and Galera makes them step by the number of nodes.
        await Database("mysql").ExecuteAsync("SET GLOBAL wsrep_auto_increment_control = OFF");
        try
        {
            return await base.CreateChinookAsync();
        }
        finally
        {
            await Database("mysql").ExecuteAsync("SET GLOBAL wsrep_auto_increment_control = ON");
        }
    }

    private protected override void Launch() => Home.Start(
        Program("mariadbd"), [.. Files, SmallLog, "--skip-name-resolve", "--character-set-server=utf8mb4", "--collation-server=utf8mb4_general_ci", .. Serving]);

    private protected override Task<bool> ProbeAsync() => Database("mysql").ScalarAsync<bool>(
        "SELECT NOT @@wsrep_on OR EXISTS (SELECT 1 FROM information_schema.global_status WHERE variable_name = 'wsrep_local_state' AND variable_value = '4')");

    private static string Program(string name) => Programs.Find(name, "mariadb-server");
}
