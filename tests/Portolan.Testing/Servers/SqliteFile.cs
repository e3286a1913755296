using Microsoft.Data.Sqlite;

namespace Portolan.Testing;

/// <summary>SQLite databases in temporary folders. A database's name is the path of its file.</summary>
public static class SqliteFile
{
    public static TestDatabase CreateDatabase()
    {
        var folder = new TempFolder();
        return Database(folder, folder.File("test.db"));
    }

    public static TestDatabase CreateChinook()
    {
        const string Chinook = "chinook/chinook.sqlite";
        SharedData.PathOf(Chinook);
        var folder = new TempFolder();
        return Database(folder, SharedData.CopyTo(folder, Chinook));
    }

    private static TestDatabase Database(TempFolder folder, string path)
    {
        var connectionString = new SqliteConnectionStringBuilder { DataSource = path }.ConnectionString;
        return new TestDatabase(path, connectionString, () => new SqliteConnection($"{connectionString};Pooling=false"), () =>
        {
            folder.Dispose();
            return Task.CompletedTask;
        });
    }
}
