namespace Portolan.Sql;

/// <summary>The ways of quoting that a server has beyond standard SQL's.</summary>
[Flags]
internal enum SqlSyntax
{
    Standard = 0,

    /// <summary>SQLite's <c>[name]</c>.</summary>
    Brackets = 1,

    /// <summary>PostgreSQL's <c>$tag$ text $tag$</c>, <c>E'\n'</c> and nested comments.</summary>
    DollarQuotes = 2,

    /// <summary>MySQL's backslash escapes and <c>#</c> comments.</summary>
    Backslashes = 4,
}

/// <summary>A word, a quoted name or text, or a single sign, with its place in the SQL.</summary>
internal readonly record struct SqlToken(string Text, int Start)
{
    public int End => Start + Text.Length;

    /// <summary>The name that it stands for, without quotes.</summary>
    public string Name => Text.Length < 2 ? Text : Text[0] switch
    {
        '[' => Text[1..^1],
        '"' or '`' or '\'' => Text[1..^1].Replace(new string(Text[0], 2), Text[..1], StringComparison.Ordinal),
        _ => Text,
    };

    public bool Is(string word) => Text.Equals(word, StringComparison.OrdinalIgnoreCase);
}

/// <summary>Cuts SQL into tokens, leaving out spaces and comments. It knows quoting, and no grammar.</summary>
internal static class SqlTokens
{
    public static IEnumerable<SqlToken> Of(string sql, SqlSyntax syntax)
    {
        for (var at = 0; at < sql.Length;)
        {
            var end = Gap(sql, at, syntax);
            if (end == at)
            {
                end = Token(sql, at, syntax);
                yield return new SqlToken(sql[at..end], at);
            }

            at = end;
        }
    }

    private static int Gap(string sql, int at, SqlSyntax syntax) => sql.AsSpan(at) switch
    {
        ['-', '-', ..] => Past(sql, "\n", at),
        ['#', ..] when syntax.HasFlag(SqlSyntax.Backslashes) => Past(sql, "\n", at),
        ['/', '*', '!', ..] when syntax.HasFlag(SqlSyntax.Backslashes) => at,
        ['/', '*', ..] => Comment(sql, at, nests: syntax.HasFlag(SqlSyntax.DollarQuotes)),
        _ => char.IsWhiteSpace(sql[at]) ? at + 1 : at,
    };

    private static int Token(string sql, int at, SqlSyntax syntax)
    {
        switch (sql.AsSpan(at))
        {
            case ['\'' or '"', ..]:
                return Quoted(sql, at, syntax.HasFlag(SqlSyntax.Backslashes));
            case ['`', ..]:
                return Quoted(sql, at, escapes: false);
            case ['E' or 'e', '\'', ..] when syntax.HasFlag(SqlSyntax.DollarQuotes):
                return Quoted(sql, at + 1, escapes: true);
            case ['[', ..] when syntax.HasFlag(SqlSyntax.Brackets):
                return Past(sql, "]", at);
            case ['$', ..] when syntax.HasFlag(SqlSyntax.DollarQuotes) && Word(sql, at + 1) is var tag && tag < sql.Length && sql[tag] == '$':
                return Past(sql, sql[at..(tag + 1)], tag + 1);
            default:
                return Math.Max(Word(sql, at), at + 1);
        }
    }

    private static int Word(string sql, int at)
    {
        while (at < sql.Length && (char.IsAsciiLetterOrDigit(sql[at]) || sql[at] is '_' or > '\u007f'))
        {
            at++;
        }

        return at;
    }

    private static int Quoted(string sql, int start, bool escapes)
    {
        for (var at = start + 1; at < sql.Length; at++)
        {
            if ((escapes && sql[at] == '\\') || (sql[at] == sql[start] && at + 1 < sql.Length && sql[at + 1] == sql[start]))
            {
                at++;
            }
            else if (sql[at] == sql[start])
            {
                return at + 1;
            }
        }

        return sql.Length;
    }

    private static int Comment(string sql, int at, bool nests)
    {
        for (var depth = 0; at + 1 < sql.Length; at++)
        {
            if (sql[at] == '/' && sql[at + 1] == '*' && (nests || depth == 0))
            {
                (depth, at) = (depth + 1, at + 1);
            }
            else if (sql[at] == '*' && sql[at + 1] == '/')
            {
                (depth, at) = (depth - 1, at + 1);
                if (depth == 0)
                {
                    return at + 1;
                }
            }
        }

        return sql.Length;
    }

    private static int Past(string sql, string end, int from) =>
        sql.IndexOf(end, from, StringComparison.Ordinal) is >= 0 and var at ? at + end.Length : sql.Length;
}
