using Npgsql;
using Portolan.PostgreSql;

namespace Portolan;

/// <summary>Chooses PostgreSQL as the store.</summary>
public static class PostgreSqlStoreExtensions
{
    /// <summary>Keeps the data in a PostgreSQL database. The store has a connection pool of its own, and closes it when it is disposed.</summary>
    /// <param name="builder">The builder.</param>
    /// <param name="connectionString">An Npgsql connection string. Where it names several hosts, the store finds the primary among them and treats the rest as replicas.</param>
    /// <param name="replicas">Where reads that ask for a replica go, if that is another address than <paramref name="connectionString"/> names.</param>
    /// <returns>The builder.</returns>
    /// <exception cref="ArgumentException">A connection string is not valid, or names no host.</exception>
    public static DataStoreBuilder UsePostgreSql(this DataStoreBuilder builder, string connectionString, string? replicas = null)
    {
        ArgumentNullException.ThrowIfNull(builder);
        var primary = Parse(connectionString, nameof(connectionString));
        var others = replicas is null ? null : Parse(replicas, nameof(replicas));
        return builder.UseStore(context => new PostgreSqlStore(context, new Pool(primary), others is null ? null : new Pool(others)));
    }

    /// <summary>Keeps the data in a PostgreSQL database, reached through a data source that the caller owns and disposes.</summary>
    /// <param name="builder">The builder.</param>
    /// <param name="dataSource">The data source, whose settings are left as they are. With several hosts, the store finds the primary and the replicas among them.</param>
    /// <param name="replicas">Where reads that ask for a replica go, if that is another data source.</param>
    /// <returns>The builder.</returns>
    public static DataStoreBuilder UsePostgreSql(this DataStoreBuilder builder, NpgsqlDataSource dataSource, NpgsqlDataSource? replicas = null)
    {
        ArgumentNullException.ThrowIfNull(builder);
        ArgumentNullException.ThrowIfNull(dataSource);
        return builder.UseStore(context => new PostgreSqlStore(context, new Pool(dataSource), replicas is null ? null : new Pool(replicas)));
    }

    private static NpgsqlConnectionStringBuilder Parse(string connectionString, string parameter)
    {
        const string Fix = "Write it as keywords and values, such as \"Host=localhost;Database=shop;Username=shop\".";
        ArgumentException.ThrowIfNullOrWhiteSpace(connectionString, parameter);
        if (connectionString.StartsWith("postgres://", StringComparison.OrdinalIgnoreCase) || connectionString.StartsWith("postgresql://", StringComparison.OrdinalIgnoreCase))
        {
            // The driver's own error could quote the password.
            throw new ArgumentException($"The connection string is a URL, which Npgsql does not read. {Fix}", parameter);
        }

        NpgsqlConnectionStringBuilder settings;
        try
        {
            settings = new(connectionString);
        }
        catch (Exception error) when (error is ArgumentException or FormatException or OverflowException or KeyNotFoundException)
        {
            // Not kept as the inner error: what it calls a keyword may be the rest of a password.
            throw new ArgumentException(
                $"The connection string is malformed, or has a keyword or value that Npgsql does not take. {Fix} Put a value that holds ';' in quotes.", parameter);
        }

        return string.IsNullOrWhiteSpace(settings.Host) ? throw new ArgumentException($"The connection string names no host. {Fix}", parameter) : settings;
    }
}
