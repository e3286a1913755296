namespace Portolan.MySql;

/// <summary>Changes a table in one statement, which is all or nothing where a migration is not.</summary>
internal sealed class MySqlChangeWriter(Dialect dialect) : ChangeWriter(dialect)
{
    public override bool IsTransactional => false;

    public override string Terminated(string statement) => statement.Contains(';') ? $"DELIMITER $$$\n{statement}$$$\nDELIMITER ;\n" : base.Terminated(statement);

    public override IEnumerable<string> RenameTable(TableState table, string name) => [$"RENAME TABLE {Name(table)} TO {Name(table with { Name = name })}"];

    public override string DropIndex(TableState table, IndexState index) => $"DROP INDEX {Dialect.Quote(index.Name)} ON {Name(table)}";

    public override IEnumerable<string> DropForeignKey(TableState table, ForeignKeyState key) => [$"ALTER TABLE {Name(table)} DROP FOREIGN KEY {Dialect.Quote(key.Name)}"];

    public override IEnumerable<string> Alter(TableChange change, IReadOnlyList<string> earlier)
    {
        List<string> actions =
        [
            .. change.ChangesKey && change.Before.Key.Count > 0 ? ["DROP PRIMARY KEY"] : Array.Empty<string>(),
            .. change.Changed.Select(c => c.Column).Union(change.Values.Keys).Select(c => $"MODIFY COLUMN {Dialect.Schema.ColumnDefinition(c)}"),
            .. change.Added.Except(change.Values.Keys).Select(c => $"ADD COLUMN {Dialect.Schema.ColumnDefinition(c)}"),
            .. Drops(change),
            .. change.ChangesKey && change.Table.Key.Length > 0 ? [$"ADD {KeyOf(change.Table)}"] : Array.Empty<string>(),
        ];
        return actions.Count == 0 ? [] : [.. Fill(change), $"ALTER TABLE {Dialect.TableName(change.Table)}\n    {string.Join(",\n    ", actions)}"];
    }
}
