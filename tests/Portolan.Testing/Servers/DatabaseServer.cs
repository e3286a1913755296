using System.Data.Common;

namespace Portolan.Testing;

/// <summary>A SQL server that holds databases.</summary>
public abstract class DatabaseServer : LocalServer
{
    private int _databases;

    private protected DatabaseServer(string name, string stopSignal)
        : base(name, stopSignal)
    {
    }

    /// <summary>The server of one of <see cref="Stores.Servers"/> that this process's tests share. Do not kill or dispose it.</summary>
    public static async Task<DatabaseServer> SharedAsync(string store) =>
        store == Stores.PostgreSql ? await PostgreSqlServer.SharedAsync() : await MySqlServer.SharedAsync();

    /// <summary>Starts a server of the caller's own for one of <see cref="Stores.Servers"/>.</summary>
    public static async Task<DatabaseServer> StartForAsync(string store) =>
        store == Stores.PostgreSql ? await PostgreSqlServer.StartAsync() : await MySqlServer.StartChosenAsync();

    /// <summary>How to reach a database, directly or through whatever listens on another loopback <paramref name="port"/>.</summary>
    public abstract string ConnectionString(string database, int? port = null);

    /// <summary>Gives an empty database, which is the caller's alone until it is disposed.</summary>
    public abstract Task<TestDatabase> CreateDatabaseAsync();

    /// <summary>Gives a database filled by Chinook's own script for this server.</summary>
    public abstract Task<TestDatabase> CreateChinookAsync();

    /// <summary>Counts the connections that others have to a database.</summary>
    public abstract Task<int> CountConnectionsAsync(string database);

    /// <summary>Reaches a database through the bare driver, with no pool.</summary>
    public TestDatabase Database(string name) => Database(name, () => Task.CompletedTask);

    private protected TestDatabase Database(string name, Func<Task> release) => new(name, ConnectionString(name), () => Connect(name), release);

    private protected abstract DbConnection Connect(string database);

    private protected string NextDatabaseName() => $"test_{Interlocked.Increment(ref _databases)}";

    /// <summary>Runs a Chinook script but for its opening, which makes a database of a fixed name.</summary>
    private protected async Task<TestDatabase> LoadChinookAsync(string file)
    {
        var script = await File.ReadAllTextAsync(SharedData.PathOf($"chinook/{file}"));
        var database = await CreateDatabaseAsync();
        await database.ExecuteAsync(script[script.IndexOf("CREATE TABLE", StringComparison.Ordinal)..]);
        return database;
    }
}
