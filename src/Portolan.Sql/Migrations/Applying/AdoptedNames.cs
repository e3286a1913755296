namespace Portolan.Sql;

/// <summary>
/// A file drops indexes and foreign keys by Portolan's names, and a database that began from a baseline has its own. This finds them by
/// their columns, so that one file serves that database and a new one alike.
/// </summary>
internal static class AdoptedNames
{
    /// <summary>The SQL to run for each statement; null for one that drops what the database never had.</summary>
    public static async Task<List<string?>> ResolveAsync(
        List<ScriptStatement> statements, Func<List<TableState>> earlier, Dialect dialect, SqlStoreConnection connection, CancellationToken cancellationToken)
    {
        var dropped = statements.ConvertAll(s => DroppedName(s, dialect));
        if (dropped.TrueForAll(name => name is null))
        {
            return statements.ConvertAll(string? (s) => s.Text);
        }

        var names = OwnNames(earlier(), await connection.ReadSchemaAsync(mappedOnly: false, cancellationToken).ConfigureAwait(false));
        return [.. statements.Zip(dropped, (statement, name) => name is not { } token || !names.TryGetValue(token.Name, out var own) ? statement.Text
            : own is null ? null
            : statement.Text[..token.Start] + dialect.Quote(own) + statement.Text[token.End..])];
    }

    private static SqlToken? DroppedName(ScriptStatement statement, Dialect dialect) =>
        statement.Verb is not ("DROP" or "ALTER") ? null : SqlTokens.Of(statement.Text, dialect.Syntax).ToList() switch
        {
            [_, { Text: "INDEX" }, _, { Text: "." }, var name] => name,
            [{ Text: "DROP" }, { Text: "INDEX" }, var name, ..] => name,
            [.., { Text: "DROP" }, { Text: "CONSTRAINT" }, var name] => name,
            [.., { Text: "DROP" }, { Text: "FOREIGN" }, { Text: "KEY" }, var name] => name,
            _ => null,
        };

    // Only for the names that the database lacks.
    private static Dictionary<string, string?> OwnNames(List<TableState> tables, LiveSchema live)
    {
        Dictionary<string, string?> names = [];
        foreach (var table in tables)
        {
            if (live.Find(table.Schema, table.Name) is not { } found || table.Columns.Exists(c => live.Find(found, c.Name) is null))
            {
                continue;
            }

            foreach (var index in table.Indexes.Where(i => !found.Indexes.Exists(own => live.ColumnNames.Equals(own.Name, i.Name))))
            {
                names[index.Name] = found.Indexes.Find(own => !own.IsPartial && own.IsUnique == index.Unique && own.Columns.SequenceEqual(index.Columns, live.ColumnNames))?.Name;
            }

            foreach (var key in table.ForeignKeys.Where(k => !found.ForeignKeys.Exists(own => live.ColumnNames.Equals(own.Name, k.Name))))
            {
                names[key.Name] = found.ForeignKeys.Find(own => own.Columns.SequenceEqual(key.Columns, live.ColumnNames))?.Name;
            }
        }

        return names;
    }
}
