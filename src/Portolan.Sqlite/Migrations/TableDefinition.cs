namespace Portolan.Sqlite;

/// <summary>A CREATE TABLE statement, cut into its columns and constraints so that some can be replaced and the rest kept word for word.</summary>
internal sealed class TableDefinition
{
    private readonly List<(string Name, string Sql)> _columns = [];
    private readonly string _options = "";

    public TableDefinition(string sql)
    {
        var tokens = Tokens(sql);
        var start = tokens.FindIndex(t => t.Text == "(") + 1;
        for (int at = start, depth = 1; depth > 0; at++)
        {
            depth += tokens[at].Text switch { "(" => 1, ")" => -1, _ => 0 };
            if (depth == 0 || (depth == 1 && tokens[at].Text == ","))
            {
                var part = sql[tokens[start].Start..tokens[at - 1].End];
                if (tokens[start].Text.ToUpperInvariant() is "CONSTRAINT" or "PRIMARY" or "UNIQUE" or "CHECK" or "FOREIGN")
                {
                    Constraints.Add(part);
                }
                else
                {
                    _columns.Add((tokens[start].Name, part));
                }

                (start, _options) = (at + 1, sql[tokens[at].End..]);
            }
        }
    }

    public List<string> Constraints { get; } = [];

    /// <summary>How often a keyword stands in some SQL.</summary>
    public static int Count(string sql, string keyword) => Tokens(sql).Count(t => t.Is(keyword));

    /// <summary>Replaces or adds a column. The checks of one that is replaced become constraints of the table.</summary>
    public void SetColumn(string name, string sql)
    {
        var at = _columns.FindIndex(c => c.Name.Equals(name, StringComparison.OrdinalIgnoreCase));
        if (at < 0)
        {
            _columns.Add((name, sql));
            return;
        }

        var (old, tokens) = (_columns[at].Sql, Tokens(_columns[at].Sql));
        for (var start = tokens.FindIndex(t => t.Is("CHECK")); start >= 0; start = tokens.FindIndex(start + 1, t => t.Is("CHECK")))
        {
            var depth = 0;
            var end = tokens.FindIndex(start + 1, t => (depth += t.Text switch { "(" => 1, ")" => -1, _ => 0 }) == 0);
            Constraints.Add(old[tokens[start].Start..tokens[end].End]);
        }

        _columns[at] = (name, sql);
    }

    /// <summary>Removes the primary or foreign key on these columns.</summary>
    public void RemoveConstraint(string keyword, List<string> columns) => Constraints.RemoveAll(sql => Count(sql, keyword) > 0
        && Tokens(sql).SkipWhile(t => t.Text != "(").Skip(1).TakeWhile(t => t.Text != ")").Where(t => t.Text != ",").Select(t => t.Name).SequenceEqual(columns, StringComparer.OrdinalIgnoreCase));

    public string Create(string name) => $"CREATE TABLE {name} (\n    {string.Join(",\n    ", _columns.Select(c => c.Sql).Concat(Constraints))}\n){_options}";

    private static List<SqlToken> Tokens(string sql) => [.. SqlTokens.Of(sql, SqlSyntax.Brackets)];
}
