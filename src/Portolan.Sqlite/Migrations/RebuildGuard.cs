using Microsoft.Data.Sqlite;

namespace Portolan.Sqlite;

/// <summary>
/// Keeps what a database has beyond its migrations through a rebuild: it makes indexes and triggers again, and refuses to lose a
/// column or constraint. It also checks the foreign keys, which are off meanwhile, and the values of retyped columns, which SQLite takes as they are.
/// </summary>
internal sealed class RebuildGuard(SqliteHandle handle, Migration migration) : MigrationGuard
{
    private readonly List<(string Name, string Definition)> _attached = [];
    private readonly List<(string Table, string Column)> _retyped = [];
    private readonly Dictionary<string, long> _brokenBefore = BrokenReferences(handle);

    public override void Before(ScriptStatement statement)
    {
        if (statement.Verb != "DROP" || SqlTokens.Of(statement.Text, SqlSyntax.Brackets).ToList() is not [_, var kind, .., var name] || !kind.Is("TABLE"))
        {
            return;
        }

        var live = new SqliteSchemaReader(handle, [new Table(name.Name), new Table(SqliteChangeWriter.NewPrefix + name.Name)]).Read(mappedOnly: true);
        if (live.Find(schema: null, name.Name) is not { } old || live.Find(schema: null, SqliteChangeWriter.NewPrefix + name.Name) is not { } rebuilt)
        {
            return;
        }

        string[] keywords = ["CHECK", "UNIQUE", "CASCADE", "SET"];
        var lost = old.Columns.Where(c => live.Find(rebuilt, c.Name) is null).Select(c => $"the column {c.Name}")
            .Concat(keywords.Where(k => TableDefinition.Count(old.Definition!, k) > TableDefinition.Count(rebuilt.Definition!, k)).Select(k => $"a {k} clause")).ToList();
        if (lost.Count > 0)
        {
            throw Refusal($"building {old.Name} anew would lose {string.Join(" and ", lost)}, which this database has and the file does not. Add that to the file's CREATE TABLE and INSERT");
        }

        _attached.AddRange(old.Indexes.Where(i => i.Definition is not null).Select(i => (i.Name, i.Definition!)).Concat(old.Triggers));
        _retyped.AddRange(rebuilt.Columns.Where(c => c.Type?.Store != live.Find(old, c.Name)?.Type?.Store).Select(c => (old.Name, c.Name)));
    }

    public override void Finish()
    {
        foreach (var (name, definition) in _attached)
        {
            try
            {
                // What the file names, it has made again or dropped itself.
                if (!SqlTokens.Of(migration.Sql, SqlSyntax.Brackets).Prepend(new("", 0)).Zip(SqlTokens.Of(migration.Sql, SqlSyntax.Brackets))
                    .Any(pair => pair.First.Text.ToUpperInvariant() is "INDEX" or "TRIGGER" or "EXISTS" && pair.Second.Name.Equals(name, StringComparison.OrdinalIgnoreCase)))
                {
                    handle.Execute(definition);
                }
            }
            catch (SqliteException error)
            {
                throw Refusal($"{name} no longer fits its table. Drop it at the start of the file", error);
            }
        }

        _retyped.ForEach(place => CheckValues(place.Table, place.Column));

        // A table may have been renamed, so the totals decide.
        var broken = BrokenReferences(handle);
        if (broken.Values.Sum() > _brokenBefore.Values.Sum())
        {
            var tables = broken.Keys.Where(table => broken[table] > _brokenBefore.GetValueOrDefault(table));
            throw Refusal($"it would leave rows of {string.Join(" and ", tables)} that refer to rows which do not exist. Mend the file or the data");
        }
    }

    private static string Quote(string name) => $"\"{name.Replace("\"", "\"\"", StringComparison.Ordinal)}\"";

    // What a member of the type could not hold, or a query on it would not find.
    private static string Misfit(string c, StoreType type) => type switch
    {
        StoreType.Int16 => $"typeof({c}) <> 'integer' OR {c} NOT BETWEEN -32768 AND 32767",
        StoreType.Int32 => $"typeof({c}) <> 'integer' OR {c} NOT BETWEEN -2147483648 AND 2147483647",
        StoreType.Int64 or StoreType.Duration => $"typeof({c}) <> 'integer'",
        StoreType.Boolean => $"{c} NOT IN (0, 1)",
        StoreType.Single or StoreType.Double => $"typeof({c}) NOT IN ('integer', 'real')",
        StoreType.Decimal => $"typeof({c}) NOT IN ('integer', 'real') AND ({c} GLOB '*[^0-9.eE+-]*' OR {c} NOT GLOB '*[0-9]')",
        _ => "0",
    };

    private static Dictionary<string, long> BrokenReferences(SqliteHandle handle)
    {
        Dictionary<string, long> counts = [];
        using var tables = handle.Prepare("SELECT name FROM sqlite_schema WHERE type = 'table' AND sql LIKE '%REFERENCES%'");
        while (tables.Step())
        {
            try
            {
                using var count = handle.Prepare("SELECT count(*) FROM pragma_foreign_key_check(?1)");
                count.Bind(1, Value.Of(tables.Text(0)));
                counts[tables.Text(0)!] = count.Step() ? count.Integer(0) : 0;
            }
            catch (SqliteException error) when (error.SqliteErrorCode == Sqlite3.Error)
            {
                // A foreign key that leads to no key cannot be checked, and is broken itself.
                counts[tables.Text(0)!] = 1;
            }
        }

        return counts;
    }

    // The file may have mended the values since the rebuild, or dropped the column.
    private void CheckValues(string table, string name)
    {
        var live = new SqliteSchemaReader(handle, [new Table(table)]).Read(mappedOnly: true);
        if (live.Find(schema: null, table) is { } found && live.Find(found, name) is { Type: { Kind: not (ValueKind.Text or ValueKind.Binary), Store: var type } } column)
        {
            using var rows = handle.Prepare($"SELECT {Misfit(Quote(name), type)}, {Quote(name)} FROM {Quote(table)} WHERE {Quote(name)} IS NOT NULL");
            while (rows.Step())
            {
                if (rows.Integer(0) != 0 || !rows.CanRead(1, type))
                {
                    throw Refusal($"{table}.{name} would hold values that are not of its type {column.NativeType}. Convert them in the file's INSERT, or mend the data");
                }
            }
        }
    }

    private MigrationException Refusal(string reason, Exception? cause = null) => new($"{migration.Name} was not applied, because {reason}, and apply it again.", cause);
}
