namespace Portolan.Sql;

/// <summary>One statement of a script, with the line that it starts on and its first word in capitals.</summary>
internal sealed record ScriptStatement(string Text, int Line, string Verb)
{
    /// <summary>It begins or ends a transaction.</summary>
    public bool ControlsTransaction { get; init; }
}

/// <summary>Cuts a script into statements at each semicolon that is not quoted, in parentheses or in the body of a trigger or routine.</summary>
internal static class SqlScript
{
    public static List<ScriptStatement> Split(string sql, SqlSyntax syntax)
    {
        var tokens = SqlTokens.Of(sql, syntax).ToList();
        List<ScriptStatement> statements = [];
        var (line, counted) = (1, 0);
        for (var start = 0; start < tokens.Count; start++)
        {
            if (End(tokens, start) is var end && end > start)
            {
                var (first, second) = (tokens[start], end > start + 1 ? tokens[start + 1].Text.ToUpperInvariant() : "");
                var verb = first.Text.ToUpperInvariant();
                (line, counted) = (line + sql.AsSpan(counted..first.Start).Count('\n'), first.Start);
                statements.Add(new ScriptStatement(sql[first.Start..tokens[end - 1].End], line, verb)
                {
                    ControlsTransaction = (verb, second) is ("BEGIN", not "NOT") or ("START", "TRANSACTION") or ("COMMIT" or "END" or "ABORT", _) or ("ROLLBACK", not "TO"),
                });
                start = end;
            }
        }

        return statements;
    }

    private static int End(List<SqlToken> tokens, int start)
    {
        var (depth, hasBody) = (0, tokens[start].Is("BEGIN") && start + 1 < tokens.Count && tokens[start + 1].Is("NOT"));
        var awaitsKind = tokens[start].Is("CREATE");
        for (var at = start; at < tokens.Count; at++)
        {
            var (word, next) = (tokens[at].Text.ToUpperInvariant(), at + 1 < tokens.Count ? tokens[at + 1].Text.ToUpperInvariant() : "");
            switch (word)
            {
                case ";" when depth <= 0:
                    return at;
                case "TABLE" or "INDEX" or "VIEW" or "TRIGGER" or "PROCEDURE" or "FUNCTION" or "EVENT" when awaitsKind:
                    (awaitsKind, hasBody) = (false, word is not ("TABLE" or "INDEX" or "VIEW"));
                    break;
                case "BEGIN" or "END" when at > start && tokens[at - 1].Text == ".":
                    break;
                case "(":
                case "BEGIN" or "CASE" when hasBody:
                    depth++;
                    break;

                // These close blocks of MySQL's whose openings are not counted, since IF is a function too.
                case "END" when next is "IF" or "LOOP" or "WHILE" or "REPEAT":
                    break;
                case ")":
                case "END" when hasBody:
                    (depth, at) = (depth - 1, word == "END" && next == "CASE" ? at + 1 : at);
                    break;
            }
        }

        return tokens.Count;
    }
}
