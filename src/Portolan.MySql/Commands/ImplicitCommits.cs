namespace Portolan.MySql;

/// <summary>Finds the statements that commit the open transaction without being asked.</summary>
internal static class ImplicitCommits
{
    private static readonly string[] Verbs = ["CREATE", "ALTER", "DROP", "RENAME", "TRUNCATE", "LOCK", "GRANT", "REVOKE", "OPTIMIZE", "REPAIR"];

    public static bool AreIn(string sql)
    {
        var tokens = SqlTokens.Of(sql, SqlSyntax.Backslashes).ToList();
        return Enumerable.Range(0, tokens.Count).Any(i =>
            (i == 0 || tokens[i - 1].Is(";")) && Array.Exists(Verbs, tokens[i].Is) && !tokens.Skip(i + 1).Take(3).Any(t => t.Is("TEMPORARY")));
    }
}
