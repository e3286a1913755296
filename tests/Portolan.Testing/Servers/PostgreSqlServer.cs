using System.Collections.Concurrent;
using System.Data.Common;
using Npgsql;

namespace Portolan.Testing;

/// <summary>A PostgreSQL server. Its databases sort text as English does and its zone is not UTC, so that leaning on either shows.</summary>
public sealed class PostgreSqlServer : DatabaseServer
{
    public const string User = "portolan";

    private const string EmptyDatabase = """
        SELECT pg_terminate_backend(pid) FROM pg_stat_activity
        WHERE datname = current_database() AND pid <> pg_backend_pid() AND backend_type = 'client backend';
        DO $$ DECLARE s text; BEGIN
          FOR s IN SELECT nspname FROM pg_namespace WHERE nspname !~ '^pg_' AND nspname <> 'information_schema' LOOP
            EXECUTE format('DROP SCHEMA %I CASCADE', s);
          END LOOP;
          EXECUTE format('ALTER DATABASE %I RESET ALL', current_database());
        END $$;
        CREATE SCHEMA public;
        """;

    private static readonly Lazy<Task<PostgreSqlServer>> Shared = new(() => StartAsync());

    // Emptying a database costs a fraction of making one.
    private readonly ConcurrentBag<string> _emptied = [];

    private PostgreSqlServer()
        : base("postgresql", "QUIT")
    {
    }

    private string Data => Home.PathOf("data");

    /// <summary>The server that this process's tests share. Do not kill or dispose it.</summary>
    public static Task<PostgreSqlServer> SharedAsync() => Shared.Value;

    /// <summary>Starts a server of the caller's own.</summary>
    public static Task<PostgreSqlServer> StartAsync()
    {
        var initdb = Program("initdb");

        // --no-sync covers only the making of the empty cluster. The server keeps fsync and synchronous_commit on.
        return StartAsync(new PostgreSqlServer(), s => s.Home.RunAsync(initdb, "-D", s.Data, "-U", User, "-A", "trust", "-E", "UTF8", "--locale=C", "--no-sync"));
    }

    /// <summary>Starts a server that streams from this one.</summary>
    public Task<PostgreSqlServer> StartStandbyAsync()
    {
        var backup = Program("pg_basebackup");
        return StartAsync(new PostgreSqlServer(), s => s.Home.RunAsync(
            backup, "-D", s.Data, "-h", Host, "-p", $"{Port}", "-U", User, "--write-recovery-conf", "--checkpoint=fast", "--no-sync"));
    }

    public override string ConnectionString(string database, int? port = null) => $"Host={Host};Port={port ?? Port};Username={User};Database={database}";

    public override async Task<TestDatabase> CreateDatabaseAsync()
    {
        if (!_emptied.TryTake(out var name))
        {
            name = NextDatabaseName();
            await Database("postgres").ExecuteAsync($"CREATE DATABASE {name} TEMPLATE template0 LOCALE_PROVIDER icu ICU_LOCALE 'en-US'");
        }

        return Database(name, async () =>
        {
            if (IsRunning)
            {
                await Database(name).ExecuteAsync(EmptyDatabase);
                _emptied.Add(name);
            }
        });
    }

    /// <summary>Gives an empty database made with other options, such as <c>LOCALE 'C'</c>.</summary>
    public async Task<TestDatabase> CreateDatabaseAsync(string options)
    {
        var name = NextDatabaseName();
        await Database("postgres").ExecuteAsync($"CREATE DATABASE {name} TEMPLATE template0 {options}");
        return Database(name);
    }

    public override Task<TestDatabase> CreateChinookAsync() => LoadChinookAsync("chinook-postgresql.sql");

    public override Task<int> CountConnectionsAsync(string database) => Database("postgres").ScalarAsync<int>(
        $"SELECT count(*) FROM pg_stat_activity WHERE datname = '{database}' AND backend_type = 'client backend' AND pid <> pg_backend_pid()");

    private protected override DbConnection Connect(string database) =>
        new NpgsqlConnection($"{ConnectionString(database)};Pooling=false;Timeout=60;GSS Encryption Mode=Disable");

    private protected override void Launch() => Home.Start(Program("postgres"),
    [
        "-D", Data, "-p", $"{Port}", "-c", $"listen_addresses={Host}", "-c", "unix_socket_directories=",
        "-c", "max_connections=300", "-c", "dynamic_shared_memory_type=mmap", "-c", "timezone=Asia/Kathmandu",
        "-c", "deadlock_timeout=100ms", "-c", "wal_retrieve_retry_interval=100ms",
    ]);

    private protected override Task<bool> ProbeAsync() => Database("postgres").ScalarAsync<bool>("SELECT true");

    private static string Program(string name) => Programs.Find(name, "postgresql");
}
