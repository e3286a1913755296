using Npgsql;

namespace Portolan.Testing;

/// <summary>PgBouncer in transaction mode, in front of every database of one server.</summary>
public sealed class PgBouncerServer : LocalServer
{
    private static readonly Lazy<Task<PgBouncerServer>> Shared = new(async () => await StartAsync(await PostgreSqlServer.SharedAsync()));

    private readonly PostgreSqlServer _server;

    private PgBouncerServer(PostgreSqlServer server)
        : base("pgbouncer") => _server = server;

    private static string Program => Programs.Find("pgbouncer", "pgbouncer");

    /// <summary>The one in front of the shared PostgreSQL server. Do not kill or dispose it.</summary>
    public static Task<PgBouncerServer> SharedAsync() => Shared.Value;

    /// <summary>Starts one whose clients take turns on a few server connections, so that state left on one shows.</summary>
    public static Task<PgBouncerServer> StartAsync(PostgreSqlServer server, int poolSize = 4)
    {
        _ = Program;
        return StartAsync(new PgBouncerServer(server), bouncer => File.WriteAllTextAsync(bouncer.Home.PathOf("pgbouncer.ini"), $"""
            [databases]
            * = host={Host} port={server.Port} user={PostgreSqlServer.User}
            [pgbouncer]
            listen_addr = {Host}
            listen_port = {bouncer.Port}
            unix_socket_dir =
            auth_type = any
            pool_mode = transaction
            server_round_robin = 1
            default_pool_size = {poolSize}
            max_client_conn = 300
            """));
    }

    public string ConnectionString(string database) => _server.ConnectionString(database, Port);

    private protected override void Launch() => Home.Start(Program, ["pgbouncer.ini"]);

    private protected override async Task<bool> ProbeAsync()
    {
        await using var connection = new NpgsqlConnection($"{ConnectionString("postgres")};Pooling=false;GSS Encryption Mode=Disable");
        await connection.OpenAsync();
        return true;
    }
}
