using MySqlConnector;
using Portolan.MySql;

namespace Portolan;

/// <summary>Chooses MariaDB or MySQL as the store.</summary>
public static class MySqlStoreExtensions
{
    /// <summary>Keeps the objects in a MariaDB or MySQL database.</summary>
    /// <param name="builder">The builder.</param>
    /// <param name="connectionString">
    /// A MySqlConnector connection string. With several hosts, as in <c>Server=a,b:3307</c>, all work goes to one that takes writes,
    /// and moves to the next when that one fails.
    /// </param>
    /// <param name="replicas">Where reads go that ask for a replica. Several hosts take turns.</param>
    /// <exception cref="ArgumentException">A connection string is not valid.</exception>
    public static DataStoreBuilder UseMySql(this DataStoreBuilder builder, string connectionString, string? replicas = null)
    {
        ArgumentNullException.ThrowIfNull(builder);
        ArgumentException.ThrowIfNullOrWhiteSpace(connectionString);
        var primary = HostList.Parse(connectionString, nameof(connectionString));
        var replica = replicas is null ? null : HostList.Parse(replicas, nameof(replicas));
        return builder.UseStore(context => new MySqlStore(context, HostGroup.Own(primary, writes: true), replica is null ? null : HostGroup.Own(replica, writes: false)));
    }

    /// <summary>Keeps the objects in a MariaDB or MySQL database, through data sources that the caller owns and disposes.</summary>
    /// <param name="builder">The builder.</param>
    /// <param name="dataSource">The server that takes writes.</param>
    /// <param name="replicas">Where reads go that ask for a replica.</param>
    public static DataStoreBuilder UseMySql(this DataStoreBuilder builder, MySqlDataSource dataSource, MySqlDataSource? replicas = null)
    {
        ArgumentNullException.ThrowIfNull(builder);
        ArgumentNullException.ThrowIfNull(dataSource);
        HostList.CheckLent(dataSource.ConnectionString, nameof(dataSource));
        return builder.UseStore(context => new MySqlStore(context, HostGroup.Lent(dataSource), replicas is null ? null : HostGroup.Lent(replicas)));
    }
}
