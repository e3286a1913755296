namespace Portolan.Testing;

/// <summary>Where one test's data lies: a database, a folder or, for the in-memory store, nowhere.</summary>
internal sealed class TestPlace(string store, TestDatabase? database, TempFolder? folder) : IAsyncDisposable
{
    public TestDatabase? Database { get; } = database;

    public TempFolder? Folder { get; } = folder;

    public static async Task<TestPlace> CreateAsync(string store) => store switch
    {
        Stores.Sqlite => new(store, SqliteFile.CreateDatabase(), null),
        Stores.PostgreSql or Stores.MySql => new(store, await (await DatabaseServer.SharedAsync(store)).CreateDatabaseAsync(), null),
        _ => new(store, null, store == Stores.Memory ? null : new TempFolder()),
    };

    public static async Task<TestPlace> CreateChinookAsync(string store) => new(store, store switch
    {
        Stores.Sqlite => SqliteFile.CreateChinook(),
        Stores.PostgreSql or Stores.MySql => await (await DatabaseServer.SharedAsync(store)).CreateChinookAsync(),
        _ => throw new ArgumentException($"Chinook has no script for {store}.", nameof(store)),
    }, null);

    /// <summary>Chooses a store by its name. <paramref name="address"/> is its connection string or folder.</summary>
    public static DataStoreBuilder Use(DataStoreBuilder builder, string store, string address) => store switch
    {
        Stores.Memory => builder.UseMemory(),
        Stores.Csv => builder.UseFiles(address, FileFormat.Csv),
        Stores.Json => builder.UseFiles(address, FileFormat.Json),
        Stores.Xml => builder.UseFiles(address, FileFormat.Xml),
        Stores.Sqlite => builder.UseSqlite(address),
        Stores.PostgreSql => builder.UsePostgreSql(address),
        Stores.MySql => builder.UseMySql(address),
        _ => throw new ArgumentException($"There is no store named {store}.", nameof(store)),
    };

    public DataStoreBuilder Use(DataStoreBuilder builder) => Use(builder, store, Database?.ConnectionString ?? Folder?.Path ?? "");

    public async ValueTask DisposeAsync()
    {
        await (Database?.DisposeAsync() ?? default);
        Folder?.Dispose();
    }
}
