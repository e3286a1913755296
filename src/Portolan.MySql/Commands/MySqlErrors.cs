using System.Net.Sockets;
using System.Text.RegularExpressions;
using MySqlConnector;

namespace Portolan.MySql;

/// <summary>Makes the driver's errors portable. The server's own wording quotes row values, so none of it is passed on but names.</summary>
internal static partial class MySqlErrors
{
    public static DbFailure? Explain(Exception error, Table? table, MySqlStore store) =>
        IsLost(error) ? Lost(error) : error is MySqlException known ? Explain(known, table, store) : null;

    /// <summary>Whether another host is worth trying. A full pool is no fault of its host's.</summary>
    public static bool IsOutOfReach(Exception error) =>
        (IsLost(error) && !IsPoolFull(error)) || IsLockTimeout(error) || error is MySqlException { Number: 1047 or -1 };

    public static bool IsLockTimeout(Exception? error) => error is MySqlException { Number: 1205 };

    public static bool WasInterrupted(Exception? error) => error is MySqlException { Number: -1 or 1317 or 1969 or 3024 };

    public static ConcurrencyConflictException LockRefused(Exception? cause) =>
        new("Another transaction has locked a row that this query asks for. Try again later, or wait for the lock.", cause);

    public static PortolanException TooLarge(bool isWrite, ServerTraits server, Exception? cause = null)
    {
        var message = $"The values of one statement are larger than the {server.MaxPacket} bytes that the server takes. Send less, or raise its max_allowed_packet.";
        return isWrite ? new InvalidEntityException(message, cause) : new QueryException(message, cause);
    }

    private static bool IsPoolFull(Exception error) => error.Message.Contains("pooled connections are in use", StringComparison.Ordinal);

    // The driver's own errors have no SQLSTATE. 1180 is a commit that failed half way, as when a node loses its cluster.
    private static bool IsLost(Exception error) => error switch
    {
        MySqlException { Number: -1 } timeout => timeout.InnerException is not MySqlException { Number: 1317 },
        MySqlException { Number: 1040 or 1042 or 1053 or 1152 or (>= 1154 and <= 1161) or 1180 or 1184 or 1203 or 1927 or 2006 or 2013 or 4031 } => true,
        MySqlException { Number: 0 } own => own.InnerException is IOException or SocketException or ObjectDisposedException or MySqlProtocolException,
        MySqlEndOfStreamException or MySqlProtocolException or SocketException or IOException { InnerException: SocketException } => true,
        InvalidOperationException => error.Message.StartsWith("Connection must be Open", StringComparison.Ordinal)
            || error.Message.StartsWith("Connection is not open", StringComparison.Ordinal),
        _ => false,
    };

    private static DbFailure Lost(Exception error) => new(
        IsPoolFull(error) ? Unavailable("Every connection of the pool stayed in use. End transactions and streams sooner, or raise MaximumPoolSize.", error)
        : WasInterrupted(error) ? TimedOut(error)
        : Unavailable("The connection to the database was lost or refused. Check the server, and run the work again.", error, transient: true),
        Damage.Connection);

    private static DbFailure Explain(MySqlException error, Table? table, MySqlStore store) => error.Number switch
    {
        1213 or 1020 or 1614 or 3101 => new(
            new ConcurrencyConflictException("This transaction clashed with another and was rolled back. Run it again, or use DataStore.RunAsync.", error), Damage.Transaction),
        1205 => new(
            Unavailable("A lock was not free in time. Keep transactions short, or raise innodb_lock_wait_timeout.", error),
            store.Server.RollsBackOnTimeout ? Damage.Transaction : Damage.Statement),
        1047 => new(Unavailable("This node is not part of a working cluster. Check the cluster, and run the work again.", error, transient: true), Damage.Connection),
        1290 or 1836 => new(Unavailable("The server takes no writes now. Connect to the primary, and run the work again.", error, transient: true), Damage.Statement),
        1153 => new(TooLarge(table is not null, store.Server, error), Damage.Connection),
        1305 when error.Message.Contains("SAVEPOINT", StringComparison.Ordinal) => new(
            Unavailable("The server has ended this transaction. Roll it back, and run the work again.", error), Damage.Transaction),
        1206 => new(Unavailable("The server has no room for this transaction's locks. Change fewer rows at once.", error), Damage.Transaction),
        _ => new(OfStatement(error, table, store), Damage.Statement),
    };

    private static Exception OfStatement(MySqlException error, Table? table, MySqlStore store) => error.Number switch
    {
        1062 or 1586 => StoreErrors.Duplicate(table, UniqueColumns(error, table, store.Dialect?.Live), error),
        1216 or 1217 or 1451 or 1452 => StoreErrors.BrokenReference(table, error),
        3572 => LockRefused(error),
        1690 when table is not null && Failing.Refused(error.Message) is { } ordinal && ordinal < table.Columns.Count =>
            StoreErrors.DoesNotFit(table.Columns[ordinal], "A new value does not fit its column. Filter out such rows, or widen the member.", error),
        1690 or 1441 or 1916 => StoreErrors.Overflow(error),
        1048 or 1364 => Invalid(error, table, "It is required. Give it a value, or let its column be null."),
        1264 or 1265 or 1292 or 1366 or 1406 or 3140 => Invalid(error, table, "Its column cannot hold the value. Change the value, or the column's type or character set."),
        3819 or 4025 or 1644 => Invalid(error, table, "A check or trigger of the table refuses the row. Change its values."),
        1146 when store.Context.Tables.FirstOrDefault(t => error.Message.Contains($".{t.Name}'", StringComparison.OrdinalIgnoreCase)) is { } missing =>
            SqlErrors.MissingTable(missing, DatabaseOf(store), error),
        1054 when table is not null && MissingColumn(error, table, store) is { } missing => SqlErrors.MissingColumn(missing, DatabaseOf(store), error),
        1071 or 1170 => new QueryException(
            $"A key or unique index would be longer than the {ColumnTypes.IndexBytes} bytes that the server takes. Give its members a shorter MaxLength, at four bytes a character.", error),
        1046 => Unavailable("No database is chosen. Put Database=NAME in the connection string.", error),
        1049 => Unavailable($"The server does not have {DatabaseOf(store)}. Create it, or name another in the connection string.", error),
        1044 or 1045 or 1130 or 1142 or 1143 or 1227 or 1698 or 1820 =>
            Unavailable("The server denies this user access. Check the user, the password and the grants.", error),
        1038 => Unavailable("A row is too large for the server to sort. Sort or group by shorter values, or raise its sort_buffer_size.", error),
        3 or 1021 or 1026 or 1030 or 1037 or 1041 or 1114 or 1197 or 1226 =>
            Unavailable("The server has run out of disk or memory, or cannot use its files. Free some, and run the work again.", error),
        _ when WasInterrupted(error) => TimedOut(error),
        _ => new QueryException($"The server refused the statement with error {error.Number} ({error.ErrorCode}). The inner exception has its words.", error),
    };

    private static StoreUnavailableException Unavailable(string message, Exception cause, bool transient = false) => new(message, cause) { IsTransient = transient };

    private static StoreUnavailableException TimedOut(Exception cause) =>
        Unavailable("The statement timed out or was stopped on the server. Make it cheaper, or raise DefaultCommandTimeout in the connection string.", cause);

    private static string DatabaseOf(MySqlStore store) => $"the database {store.Diagnostics.Database}";

    private static InvalidEntityException Invalid(MySqlException error, Table? table, string problem) =>
        ColumnName().Matches(error.Message) is [.., var named] && table?.FindColumn(named.Groups[1].Value) is { } column
            ? StoreErrors.DoesNotFit(column, problem, error)
            : new InvalidEntityException($"Nothing was saved, because of a value in this {table?.Label ?? "row"}. {problem}", error);

    private static Column? MissingColumn(MySqlException error, Table table, MySqlStore store)
    {
        var name = LastName().Match(error.Message[..Math.Max(0, error.Message.LastIndexOf(" in ", StringComparison.Ordinal))]).Groups[1].Value;
        var named = store.Context.Tables.Prepend(table).Select(t => t.FindColumn(name)).OfType<Column>().ToList();
        return named.Find(c => store.Dialect?.Live.Find(c) is null) ?? named.FirstOrDefault();
    }

    private static Column[]? UniqueColumns(MySqlException error, Table? table, LiveSchema? live)
    {
        var name = LastName().Match(error.Message).Groups[1].Value;
        return table is null ? null
            : name == "PRIMARY" ? table.Key
            : live?.Find(table)?.Indexes.Find(i => i.Name == name)?.Columns.Select(c => table.FindColumn(c ?? "")).OfType<Column>().ToArray();
    }

    [GeneratedRegex(@"(?:[Cc]olumn|Field) (?:`[^`]*`\.)*['`]([^'`]*)['`]")]
    private static partial Regex ColumnName();

    [GeneratedRegex(@"['.]([^'.]*)'$")]
    private static partial Regex LastName();
}
