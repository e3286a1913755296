using Portolan.Sqlite;

namespace Portolan;

/// <summary>Adds SQLite to <see cref="DataStoreBuilder"/>.</summary>
public static class SqliteStoreExtensions
{
    /// <summary>Stores objects in a SQLite database. Nothing is opened until it is first used.</summary>
    /// <param name="builder">The builder.</param>
    /// <param name="connectionString">
    /// A connection string of Microsoft.Data.Sqlite, such as <c>Data Source=shop.db</c>. <c>Data Source=:memory:</c> gives a
    /// private database that all sessions share, and that lasts until the store is disposed.
    /// </param>
    /// <exception cref="ArgumentException">The connection string is malformed, or asks for encryption.</exception>
    public static DataStoreBuilder UseSqlite(this DataStoreBuilder builder, string connectionString)
    {
        ArgumentNullException.ThrowIfNull(builder);
        ArgumentException.ThrowIfNullOrWhiteSpace(connectionString);
        if (!connectionString.Contains('='))
        {
            throw new ArgumentException($"This is not a connection string. For a file, write \"Data Source={connectionString}\".", nameof(connectionString));
        }

        // A mistake in it is reported here, and each store that is built gets a database of its own for :memory:.
        new SqliteSource(connectionString).Dispose();
        return builder.UseStore(context => new SqliteStore(context, new SqliteSource(connectionString)));
    }
}
