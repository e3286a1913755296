using Microsoft.Data.Sqlite;

namespace Portolan.Sqlite;

/// <summary>Gives SQLite's errors their portable form. The numbers are its result codes.</summary>
internal static class SqliteErrors
{
    private const int BusySnapshot = 517;

    /// <summary>Whether someone else holds a lock that will be given up.</summary>
    public static bool IsBusy(Exception error) =>
        error is SqliteException { SqliteErrorCode: Sqlite3.Busy or Sqlite3.Locked, SqliteExtendedErrorCode: not BusySnapshot };

    public static StoreUnavailableException TimedOut(SqliteSource source, Exception? cause = null) => new(
        $"{source.Name} stayed locked for {source.LockTimeout.TotalSeconds} seconds, and SQLite lets one transaction write at a time. "
        + "Commit or dispose the other transaction first, or raise Default Timeout in the connection string.",
        cause);

    public static Exception Explain(Exception error, SqliteStore store, Table? table, CancellationToken cancellationToken) => error switch
    {
        MisfitException misfit => StoreErrors.DoesNotFit(table!.Columns[misfit.Ordinal], misfit.Message),
        SqliteException { SqliteErrorCode: 9 } => new OperationCanceledException("The statement was cancelled.", error, cancellationToken),
        SqliteException { SqliteErrorCode: 19 or 20 } refusal => Constraint(refusal, store, table),
        SqliteException { SqliteErrorCode: Sqlite3.Error } mistake => Mistake(mistake, store, table),
        SqliteException { SqliteErrorCode: Sqlite3.Busy or Sqlite3.Locked } => new ConcurrencyConflictException(
            "Another connection wrote to the database after this transaction began to read. Roll it back and run the work again, in a transaction that is not deferred.", error),
        SqliteException { SqliteErrorCode: 18 } => new InvalidEntityException("A value or row is larger than the billion bytes that SQLite takes. Split it, or keep it in a file.", error),
        SqliteException other => new StoreUnavailableException(Unavailable(other, store.Source), error),
        _ => error,
    };

    private static string Unavailable(SqliteException error, SqliteSource source) => error.SqliteErrorCode switch
    {
        8 => $"{source.Name} cannot be written. Check the permissions of the file and its folder, and that the connection string does not say Mode=ReadOnly.",
        11 => $"{source.Name} is damaged. Restore it from a backup, or rescue its rows with the sqlite3 shell's .recover command.",
        13 => $"{source.Name} cannot grow, because its disk is full or it has reached its page limit. Free space and save again.",
        14 when source.IsMissing && !Directory.Exists(Path.GetDirectoryName(source.Name)) =>
            $"The folder of {source.Name} does not exist. Create it, or mend the path in the connection string.",
        14 when source.IsMissing =>
            $"There is no database at {source.Name}. Mend the path in the connection string, or create it with store.Schema.CreateAsync() or the migrations.",
        14 => $"{source.Name} cannot be opened. Check that it is a file, and that this user may read and write it and its folder.",
        26 => $"{source.Name} is not a SQLite database, or is encrypted. Mend the path in the connection string.",
        _ => $"SQLite could not work on {source.Name}: {error.Message}. Check the disk and the free memory, and try again.",
    };

    private static PortolanException Constraint(SqliteException error, SqliteStore store, Table? table)
    {
        // The message ends in "Table.A, Table.B", or in "index 'Name'" for an index with an expression.
        var subject = After(error.Message, "failed: ") ?? "";
        var (owner, columns) = (table, new List<Column>());
        foreach (var candidate in store.Context.Tables)
        {
            var named = candidate.Indexes.Find(i => subject == $"index '{SchemaWriter.IndexName(candidate, i)}'")?.Columns.ToList()
                ?? candidate.Columns.FindAll(c => $", {subject},".Contains($", {candidate.Name}.{c.Name},", StringComparison.OrdinalIgnoreCase));
            (owner, columns) = named.Count > 0 ? (candidate, named) : (owner, columns);
        }

        return error.SqliteExtendedErrorCode switch
        {
            1555 or 2067 or 2579 => StoreErrors.Duplicate(owner, columns, error),
            _ when error.Message.StartsWith("FOREIGN KEY", StringComparison.Ordinal) => StoreErrors.BrokenReference(table, error),
            1299 when columns is [{ Fill: ColumnFill.Identity } key] => NoIdentity(key, error),
            1299 when columns is [var column] => StoreErrors.DoesNotFit(column, "Its column takes no null. Give it a value.", error),
            1299 => new InvalidEntityException($"Nothing was saved, because the column {subject} takes no null and got no value. Map it, or give it a default.", error),
            275 => new InvalidEntityException($"Nothing was saved, because this {table?.Label ?? "row"} breaks the check {subject}. Change it so that the check holds.", error),
            _ => new InvalidEntityException($"Nothing was saved, because a trigger or a column's type refused this {table?.Label ?? "row"}. The inner exception says why.", error),
        };
    }

    public static MappingException NoIdentity(Column key, Exception? cause = null) => new(
        $"{key.Label} expects its value from the store, but SQLite fills only a column declared INTEGER PRIMARY KEY, and {key} is not. Declare it so, or map the key with Assigned().", cause);

    private static PortolanException Mistake(SqliteException error, SqliteStore store, Table? table)
    {
        if (error.Message == "integer overflow")
        {
            return StoreErrors.Overflow(error);
        }

        if (table is not null && After(error.Message, "no such table: ") is { } name
            && store.Context.Tables.FirstOrDefault(t => t.Name.Equals(name, StringComparison.OrdinalIgnoreCase)) is { } missing)
        {
            return SqlErrors.MissingTable(missing, store.Source.Name, error);
        }

        if (table is not null && (After(error.Message, "no such column: ") ?? After(error.Message, "has no column named ")) is { } path)
        {
            var candidates = store.Context.Tables.OrderBy(t => t != table).SelectMany(t => t.Columns)
                .Where(c => path == c.Name || path.EndsWith($".{c.Name}", StringComparison.Ordinal)).ToList();
            if ((candidates.Find(c => store.Dialect?.Live.Find(c) is null) ?? candidates.FirstOrDefault()) is { } column)
            {
                return SqlErrors.MissingColumn(column, store.Source.Name, error);
            }
        }

        // Other messages may quote a value, such as a JSON path.
        string[] harmless = ["no such ", "near ", "table ", "index ", "ambiguous ", "incomplete ", "cannot ", "Cannot ", "wrong number ", "foreign key mismatch", "duplicate column", "too many ", "error in ", "misuse of "];
        var reason = Array.Exists(harmless, start => error.Message.StartsWith(start, StringComparison.Ordinal)) ? error.Message : "the inner exception says why";
        return new QueryException($"SQLite could not run the statement ({reason}). {(table is null ? "Mend the SQL" : "Simplify the query")}, or check the tables with store.Schema.CheckAsync().", error);
    }

    private static string? After(string message, string marker) =>
        message.IndexOf(marker, StringComparison.Ordinal) is >= 0 and var at ? message[(at + marker.Length)..] : null;
}
