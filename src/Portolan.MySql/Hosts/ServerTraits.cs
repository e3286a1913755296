using System.Text.RegularExpressions;

namespace Portolan.MySql;

/// <summary>Which server it is and how it is set up: everything that MariaDB and MySQL do differently hangs on this.</summary>
internal sealed partial record ServerTraits(bool IsMariaDb, Version Version)
{
    public const string Query =
        "SELECT VERSION(), DATABASE(), @@sql_mode, @@collation_database, @@max_allowed_packet, @@lower_case_table_names, @@innodb_rollback_on_timeout";

    public static readonly ColumnType[] QueryTypes =
        [StoreType.Text, StoreType.Text, StoreType.Text, StoreType.Text, StoreType.Int64, StoreType.Boolean, StoreType.Boolean];

    /// <summary>What a statement is shown for before the server has been asked.</summary>
    public static ServerTraits Assumed { get; } = new(IsMariaDb: true, new Version(10, 11, 0));

    public string? Database { get; init; }

    public IReadOnlyList<string> Modes { get; init; } = ["STRICT_TRANS_TABLES"];

    public string DatabaseCollation { get; init; } = "";

    public long MaxPacket { get; init; } = 16 << 20;

    public bool FoldsTableNames { get; init; }

    /// <summary>A lock wait that times out ends the transaction, and not just its statement.</summary>
    public bool RollsBackOnTimeout { get; init; }

    /// <summary>An insert can hand back its row.</summary>
    public bool HasReturning { get; init; } = IsMariaDb;

    public bool EscapesBackslashes => !Modes.Contains("NO_BACKSLASH_ESCAPES");

    /// <summary>The collation that compares by code point and counts trailing spaces.</summary>
    public string Ordinal => IsMariaDb ? "utf8mb4_nopad_bin" : "utf8mb4_0900_bin";

    /// <summary>The collation with the newest table of upper and lower case that is safe. In UTF-8, MySQL cuts a text whose other case takes more bytes.</summary>
    public (string CharacterSet, string Collation) Casing =>
        !IsMariaDb ? ("utf32", "utf32_unicode_520_ci") : ("utf8mb4", Version >= new Version(10, 11) ? "utf8mb4_uca1400_as_cs" : "utf8mb4_unicode_520_ci");

    public static bool NamesMariaDb(string version) => version.Contains("MariaDB", StringComparison.OrdinalIgnoreCase);

    /// <summary>Takes the row of <see cref="Query"/>, and refuses a server on which answers would be wrong.</summary>
    public static ServerTraits Of(Value[] row, bool driverEscapesBackslashes)
    {
        var traits = new ServerTraits(NamesMariaDb(row[0].Text), Version.Parse(VersionNumber().Match(row[0].Text).Value))
        {
            Database = row[1].Text,
            Modes = row[2].Text.Split(',', StringSplitOptions.RemoveEmptyEntries),
            DatabaseCollation = row[3].Text,
            MaxPacket = row[4].Integer,
            FoldsTableNames = row[5].Boolean,
            RollsBackOnTimeout = row[6].Boolean,
        };
        return traits.Problem(driverEscapesBackslashes) is { } problem ? throw new StoreUnavailableException(problem) : traits;
    }

    [GeneratedRegex(@"\d+\.\d+\.\d+")]
    private static partial Regex VersionNumber();

    private string? Problem(bool driverEscapesBackslashes) =>
        Version < (IsMariaDb ? new Version(10, 6) : new Version(8, 0, 17))
            ? $"This server is {(IsMariaDb ? "MariaDB" : "MySQL")} {Version}, and Portolan needs MariaDB 10.6 or MySQL 8.0.17. Upgrade the server."
        : Modes.FirstOrDefault(m => m is "ORACLE" or "EMPTY_STRING_IS_NULL") is { } mode
            ? $"The server's sql_mode has {mode}, which changes what text and null mean. Take it out of sql_mode."
        : EscapesBackslashes != driverEscapesBackslashes
            ? "The server's sql_mode and the connection string disagree on backslashes, so text would be stored wrongly. "
                + $"Put NoBackslashEscapes={(EscapesBackslashes ? "false" : "true")} in the connection string."
        : null;
}
