using Microsoft.Data.Sqlite;

namespace Portolan.Sqlite;

/// <summary>
/// SQLite can add, drop and rename columns, and anything else means building the table anew. The earlier migrations are run on an
/// empty database to find its definition, so that what was added to it by hand is kept.
/// </summary>
internal sealed class SqliteChangeWriter(Dialect dialect) : ChangeWriter(dialect)
{
    /// <summary>Starts the name of a table while it is built.</summary>
    public const string NewPrefix = "portolan_new_";

    public override string ScriptStart => ".bail on\nPRAGMA foreign_keys = OFF;\n";

    // Names that differ only in case are one to SQLite.
    public override IEnumerable<string> RenameTable(TableState table, string name) => name.Equals(table.Name, StringComparison.OrdinalIgnoreCase)
        ? [.. base.RenameTable(table, NewPrefix + name), .. base.RenameTable(table with { Name = NewPrefix + name }, name)]
        : base.RenameTable(table, name);

    public override IEnumerable<string> DropForeignKey(TableState table, ForeignKeyState key) => [];

    // Columns are dropped by SQLite itself, which refuses while a view or trigger needs one.
    public override IEnumerable<string> Alter(TableChange change, IReadOnlyList<string> earlier)
    {
        var isSimple = change is { Changed: [], AddedForeignKeys: [], DroppedForeignKeys: [], ChangesKey: false, Values.Count: 0 }
            && change.Added.TrueForAll(c => c.Fill == ColumnFill.None || c is { Fill: ColumnFill.Default, Formula: Literal });
        return
        [
            .. isSimple ? change.Added.SelectMany(c => Dialect.Schema.AddColumn(c, null)) : Rebuild(change, Replay(earlier, change.Table)),
            .. Drops(change).Select(drop => $"ALTER TABLE {Dialect.TableName(change.Table)} {drop}"),
        ];
    }

    private static LiveTable Replay(IReadOnlyList<string> scripts, Table table)
    {
        using var handle = SqliteHandle.Open(":memory:", Sqlite3.OpenReadWrite);
        try
        {
            handle.Execute("PRAGMA foreign_keys = OFF");
            handle.Execute("BEGIN");
            foreach (var statement in scripts.SelectMany(script => SqlScript.Split(script, SqlSyntax.Brackets)).Where(s => s.Verb is "CREATE" or "ALTER" or "DROP" or "PRAGMA"))
            {
                handle.Execute(statement.Text);
            }

            return new SqliteSchemaReader(handle, [table]).Read(mappedOnly: true).Find(table)
                ?? throw new MigrationException($"The earlier migrations do not leave the table {table}, though their comments say so. Put back the statement that creates it.");
        }
        catch (SqliteException error)
        {
            throw new MigrationException($"The earlier migrations do not run on an empty database: {error.Message}. Have them create all that they use.", error);
        }
    }

    private List<string> Rebuild(TableChange change, LiveTable old)
    {
        var (schema, table, temporary) = (Dialect.Schema, change.Table, NewPrefix + change.Table.Name);
        var definition = new TableDefinition(old.Definition!);
        foreach (var column in change.Changed.Select(c => c.Column).Union(change.ChangesKey ? table.Key : []).Union(change.Added))
        {
            definition.SetColumn(column.Name, schema.ColumnDefinition(column));
        }

        foreach (var key in change.Dropped.Where(c => change.Before.Key.Contains(c.Name)))
        {
            definition.SetColumn(key.Name, $"{Dialect.Quote(key.Name)} {key.Sql}");
        }

        if (change.ChangesKey || change.Changed.Exists(c => table.Key.Contains(c.Column)))
        {
            definition.RemoveConstraint("PRIMARY", change.Before.Key);
            definition.Constraints.AddRange(table.Key is [] or [{ Fill: ColumnFill.Identity }] ? [] : [KeyOf(table)]);
        }

        change.DroppedForeignKeys.ForEach(key => definition.RemoveConstraint("FOREIGN", key.Columns));
        definition.Constraints.AddRange(change.AddedForeignKeys.Select(key => schema.ForeignKey(table, key)));

        var kept = old.Columns.Where(c => table.FindColumn(c.Name) is { } column ? column.Fill != ColumnFill.Computed || schema.Formula(column) is null : !c.IsComputed);
        var values = kept.Select(c => (c.Name, Sql: table.FindColumn(c.Name) is { } column && change.Values.TryGetValue(column, out var value) ? $"coalesce({Dialect.Quote(c.Name)}, {value})" : Dialect.Quote(c.Name)))
            .Concat(change.Added.Where(change.Values.ContainsKey).Select(c => (c.Name, Sql: change.Values[c]))).ToList();
        var (from, to, create) = (Dialect.Quote(table.Name), Dialect.Quote(temporary), definition.Create(Dialect.Quote(temporary)));
        string Text(string name) => Dialect.Literal(Value.Of(name), StoreType.Text);

        return
        [
            $"-- Builds {from.ReplaceLineEndings(" ")} anew. Foreign keys must be off, as they are when Portolan applies this file.\n{create}",
            .. TableDefinition.Count(create, "AUTOINCREMENT") > 0
                ? [$"INSERT INTO sqlite_sequence (name, seq) SELECT {Text(temporary)}, seq FROM sqlite_sequence WHERE name = {Text(table.Name)} COLLATE NOCASE"]
                : Array.Empty<string>(),
            $"INSERT INTO {to} ({string.Join(", ", values.Select(v => Dialect.Quote(v.Name)))})\nSELECT {string.Join(", ", values.Select(v => v.Sql))} FROM {from}",
            $"DROP TABLE {from}",

            // Otherwise the rename would refuse each view of the table that has just been dropped.
            "PRAGMA legacy_alter_table = ON",
            $"ALTER TABLE {to} RENAME TO {from}",
            "PRAGMA legacy_alter_table = OFF",
            .. old.Indexes.Select(i => i.Definition).OfType<string>(),
            .. old.Triggers.Select(t => t.Definition),
        ];
    }
}
