namespace Portolan.Testing;

/// <summary>A MySQL 8 server, with its own default collation, <c>sql_mode</c> and binary log.</summary>
internal sealed class MySql8Server : MySqlServer
{
    // The fault proxy has to see each COMMIT, so there is no TLS. The X protocol would listen on a fixed port of every address.
    private static readonly string[] Lean = ["--tls-version=", "--auto-generate-certs=OFF", "--loose-mysqlx=OFF", "--performance-schema=OFF"];

    private readonly string _program;

    private MySql8Server(string program, string[] options)
        : base("mysql", options) => _program = program;

    public static Task<MySql8Server> StartAsync(string[] options)
    {
        var program = Path.GetFullPath(Path.Combine(Environment.GetEnvironmentVariable(Switch)!, "mysqld"));
        return File.Exists(program)
            ? StartAsync(new MySql8Server(program, options), s => s.Home.RunAsync(program, [.. s.Files, .. Lean, "--initialize-insecure"]))
            : throw new InvalidOperationException($"There is no {program}. Set {Switch} to the folder that holds mysqld, or unset it to test on MariaDB.");
    }

    private protected override void Launch() => Home.Start(_program, [.. Files, .. Lean, .. Serving]);

    private protected override Task<bool> ProbeAsync() => Database("mysql").ScalarAsync<bool>("SELECT TRUE");
}
