using System.Text;

namespace Portolan.Sqlite;

/// <summary>Runs SQL that Portolan did not write, which may hold several statements.</summary>
internal static class NativeScript
{
    /// <summary>Whether it starts with a statement that SQLite refuses or ignores inside a transaction.</summary>
    public static bool RunsAlone(string sql) => FirstWord(sql) is "VACUUM" or "PRAGMA" or "ATTACH" or "DETACH";

    public static bool OnlyReads(SqliteHandle handle, string sql)
    {
        if (FirstWord(sql) == "WITH")
        {
            using var statement = handle.Prepare(sql);
            return statement.IsReadOnly && IsSingle(sql);
        }

        return FirstWord(sql) is "SELECT" or "VALUES" or "EXPLAIN" or "PRAGMA" && IsSingle(sql);
    }

    /// <summary>Runs each statement. Gives the rows that were changed or, with <paramref name="bind"/>, those read from the first that has columns.</summary>
    public static long Run(SqliteHandle handle, SqlText sql, Value[] arguments, Func<IReadOnlyList<string>, NativeResult>? bind, CancellationToken cancellationToken)
    {
        using var watch = CancellationWatch.Start(handle, ref cancellationToken);
        var (changed, read) = (0L, (long?)null);
        var isKept = IsSingle(sql.Text) && FirstWord(sql.Text) is "SELECT" or "WITH" or "INSERT" or "UPDATE" or "DELETE";
        ReadOnlySpan<byte> rest = isKept ? [] : Encoding.UTF8.GetBytes(sql.Text);
        for (var next = isKept ? handle.Prepare(sql.Text) : handle.PrepareNext(ref rest); next is not null; next = handle.PrepareNext(ref rest))
        {
            using var statement = next;
            statement.Bind(sql, arguments);
            var before = Sqlite3.sqlite3_total_changes64(handle.Pointer);

            // The names are asked for after the first step, which prepares the statement again if the schema has changed.
            var hasRow = statement.Step();
            if (bind is not null && read is null && statement.ColumnNames() is [_, ..] names)
            {
                read = Read(statement, hasRow, bind(names));
            }
            else if (hasRow)
            {
                statement.Run();
            }

            changed += Sqlite3.sqlite3_total_changes64(handle.Pointer) == before ? 0 : handle.Changes;
        }

        if (bind is not null && read is null)
        {
            bind([]);
        }

        return read ?? changed;
    }

    private static long Read(SqliteStatement statement, bool hasRow, NativeResult result)
    {
        var (row, count) = (new Value[result.Columns.Count], 0L);
        for (; hasRow; hasRow = statement.Step(), count++)
        {
            for (var i = 0; i < row.Length; i++)
            {
                var (ordinal, type, label) = result.Columns[i];
                statement.Read(ordinal, new SqlOutput(type, label), out row[i]);
            }

            result.Sink.Accept(row);
        }

        return count;
    }

    private static bool IsSingle(string sql) => !sql.Contains(';') || SqlScript.Split(sql, SqlSyntax.Brackets).Count <= 1;

    private static string? FirstWord(string sql) => SqlTokens.Of(sql, SqlSyntax.Brackets).FirstOrDefault().Text?.ToUpperInvariant();
}
