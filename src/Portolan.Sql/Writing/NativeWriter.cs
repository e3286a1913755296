using System.Text;

namespace Portolan.Sql;

/// <summary>Joins the user's own SQL with a parameter for each hole, and for each item of a list.</summary>
internal static class NativeWriter
{
    public static (SqlText Sql, Value[] Arguments) Translate(NativeCommand command, Dialect dialect)
    {
        Check(command, dialect.Syntax);
        var (scope, text) = (new SqlScope(dialect), new StringBuilder(command.Pieces[0]));
        List<Value> values = [];
        for (var i = 0; i < command.Arguments.Count; i++)
        {
            var (value, type) = command.Arguments[i];

            // A null has no type to give a parameter, and the server finds one for the word.
            text.Append(value.IsNull ? "NULL" : dialect.NativeArgument(value, type, values, scope)).Append(command.Pieces[i + 1]);
        }

        return (scope.Finish(text.ToString(), null, null), [.. values]);
    }

    /// <summary>Whether the text may change tables, so that what is known of them must be read again.</summary>
    public static bool MayChangeSchema(string text) =>
        SqlTokens.Of(text, SqlSyntax.Standard).Any(t => t.Is("CREATE") || t.Is("ALTER"));

    private static void Check(NativeCommand command, SqlSyntax syntax)
    {
        // A hole that stands in quotes or a comment is swallowed by them, and one that touches a word would be run together with it.
        const string Hole = "\uE000";
        var text = string.Join(Hole, command.Pieces);
        if (SqlTokens.Of(text, syntax).Count(t => t.Text == Hole) != command.Arguments.Count)
        {
            throw new QueryException("A hole of the SQL stands inside quotes, a comment or a word. A hole is a whole value: write = {name}, not = '{name}', and build a pattern in C#.");
        }

        if (SqlScript.Split(text, syntax).Find(s => s.ControlsTransaction) is { } control)
        {
            throw new QueryException($"The SQL has {control.Verb}, but the session keeps track of its own transactions. Use BeginTransactionAsync.");
        }
    }
}
