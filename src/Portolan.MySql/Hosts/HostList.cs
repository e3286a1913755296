using System.Globalization;
using MySqlConnector;

namespace Portolan.MySql;

/// <summary>Turns a connection string into one for each of its hosts. The driver's own list has a single port, and asks no host whether it can work.</summary>
internal static class HostList
{
    private const string Fix = "Write it as keywords and values, such as \"Server=localhost;Database=shop;User ID=shop\".";

    public static string[] Parse(string connectionString, string parameter)
    {
        if (connectionString.Split(':', 2) is ["mysql" or "mariadb", ['/', '/', ..]])
        {
            // The driver's own error could quote the password.
            throw new ArgumentException($"The connection string is a URL, which MySqlConnector does not read. {Fix}", parameter);
        }

        var options = Read(connectionString, parameter);

        // Conflicts are found by the rows that match, and values are read by their members' types.
        options.UseAffectedRows = false;
        options.TreatTinyAsBoolean = false;
        options.GuidFormat = MySqlGuidFormat.None;
        var usualPort = options.Port;
        return options.Server.Split(',', StringSplitOptions.TrimEntries).Select(address =>
        {
            (options.Server, options.Port) = Split(address, usualPort);
            return options.ConnectionString;
        }).ToArray();
    }

    /// <summary>Refuses the options, on a connection that Portolan does not open itself, under which a save would go wrong.</summary>
    public static void CheckLent(string connectionString, string parameter)
    {
        if (new MySqlConnectionStringBuilder(connectionString).UseAffectedRows)
        {
            throw new ArgumentException(
                "With UseAffectedRows=true, an update that changes nothing looks like a conflict. Take that option out of the connection string.", parameter);
        }
    }

    private static MySqlConnectionStringBuilder Read(string connectionString, string parameter)
    {
        try
        {
            return new(connectionString);
        }
        catch (Exception error) when (error is ArgumentException or FormatException or OverflowException or InvalidOperationException)
        {
            // Not kept as the inner error: what it calls a keyword may be the rest of a password.
            throw new ArgumentException(
                $"The connection string is malformed, or has a keyword or value that MySqlConnector does not take. {Fix} Put a value that holds ';' in quotes.", parameter);
        }
    }

    // An IPv6 address has colons of its own, so it takes a port only in brackets.
    private static (string Host, uint Port) Split(string address, uint usualPort)
    {
        var colon = address.LastIndexOf(':');
        if (colon <= 0 || address[0] == '/' || (address[colon - 1] != ']' && address.IndexOf(':', StringComparison.Ordinal) != colon))
        {
            return (address.Trim('[', ']'), usualPort);
        }

        return ushort.TryParse(address.AsSpan(colon + 1), NumberStyles.None, CultureInfo.InvariantCulture, out var port)
            ? (address[..colon].Trim('[', ']'), port)
            : throw new ArgumentException("A host in the connection string has a port that is not a number up to 65535. Write it as host:3306.");
    }
}
