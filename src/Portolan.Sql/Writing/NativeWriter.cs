using System.Text;

namespace Portolan.Sql;

/// <summary>Joins the user's own SQL with a parameter for each hole, and for each item of a list.</summary>
internal static class NativeWriter
{
    public static (SqlText Sql, Value[] Arguments) Translate(NativeCommand command, Dialect dialect)
    {
        var (scope, text) = (new SqlScope(dialect), new StringBuilder(command.Pieces[0]));
        List<Value> values = [];
        for (var i = 0; i < command.Arguments.Count; i++)
        {
            var (value, type) = command.Arguments[i];
            text.Append(dialect.NativeArgument(value, type, values, scope)).Append(command.Pieces[i + 1]);
        }

        return (scope.Finish(text.ToString(), null, null), [.. values]);
    }

    /// <summary>Whether the text may change tables, so that what is known of them must be read again.</summary>
    public static bool MayChangeSchema(string text) =>
        SqlTokens.Of(text, SqlSyntax.Standard).Any(t => t.Is("CREATE") || t.Is("ALTER"));
}
