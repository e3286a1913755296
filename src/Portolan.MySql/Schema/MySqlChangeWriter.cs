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
        return actions.Count == 0 ? [] : [.. Checks(change), .. Fill(change), $"ALTER TABLE {Dialect.TableName(change.Table)}\n    {string.Join(",\n    ", actions)}"];
    }

    // These types are stored as text or a number, so the server would take any value for one.
    private static string? Fits(string name, ValueKind old, ValueKind now) => (old, now) switch
    {
        (ValueKind.Text, ValueKind.Guid) => $"{name} REGEXP '^[0-9a-fA-F]{{8}}(-[0-9a-fA-F]{{4}}){{3}}-[0-9a-fA-F]{{12}}$'",
        (not ValueKind.Guid, ValueKind.Guid) or (ValueKind.Time, ValueKind.Duration) => $"{name} IS NULL",
        (not ValueKind.Boolean, ValueKind.Boolean) => $"{name} IN (0, 1)",
        _ => null,
    };

    // A check constraint cannot name a generated key, so the rows are tested by a statement that overflows if one does not fit.
    private IEnumerable<string> Checks(TableChange change) =>
        from changed in change.Changed
        let fits = Fits(Dialect.Quote(changed.Column.Name), changed.Old.Portable().Kind, changed.Column.Type.Kind)
        where fits is not null && changed.Column.Fill != ColumnFill.Computed
        select $"-- Fails if a value is not of the new type, {changed.Column.Type.Store}.\nSELECT ~0 + count(*) FROM {Dialect.TableName(change.Table)} WHERE NOT ({fits})";
}
