namespace Portolan.Sql;

/// <summary>Writes the statements of a migration that change what is there. A server overrides what it spells otherwise.</summary>
internal abstract class ChangeWriter(Dialect dialect)
{
    /// <summary>Whether a rollback undoes changes to the schema.</summary>
    public virtual bool IsTransactional => true;

    /// <summary>What a script for the server's shell starts with.</summary>
    public virtual string ScriptStart => "";

    protected Dialect Dialect { get; } = dialect;

    /// <summary>A statement as the server's shell takes it.</summary>
    public virtual string Terminated(string statement) => $"{statement};\n";

    public string Name(TableState table) => Dialect.TableName(table.Schema, table.Name);

    public virtual IEnumerable<string> RenameTable(TableState table, string name) => [$"ALTER TABLE {Name(table)} RENAME TO {Dialect.Quote(name)}"];

    public string RenameColumn(TableState table, string from, string to) => $"ALTER TABLE {Name(table)} RENAME COLUMN {Dialect.Quote(from)} TO {Dialect.Quote(to)}";

    public virtual string DropIndex(TableState table, IndexState index) => $"DROP INDEX {Dialect.TableName(table.Schema, index.Name)}";

    public virtual IEnumerable<string> DropForeignKey(TableState table, ForeignKeyState key) => [$"ALTER TABLE {Name(table)} DROP CONSTRAINT {Dialect.Quote(key.Name)}"];

    /// <summary>Changes a table's columns and key. Columns are dropped last, so that the value of a new one can be worked out from them.</summary>
    /// <param name="change">The change.</param>
    /// <param name="earlier">All the SQL that has run before it.</param>
    public abstract IEnumerable<string> Alter(TableChange change, IReadOnlyList<string> earlier);

    /// <summary>Adds each new column that has a value as nullable, and gives the value to the rows that lack one.</summary>
    protected IEnumerable<string> Fill(TableChange change)
    {
        var table = Dialect.TableName(change.Table);
        return
        [
            .. change.Added.Where(change.Values.ContainsKey).Select(c => $"ALTER TABLE {table} ADD COLUMN {Dialect.Quote(c.Name)} {Dialect.Schema.TypeName(c)}"),
            .. change.Values.Select(v => $"UPDATE {table} SET {Dialect.Quote(v.Key.Name)} = {v.Value} WHERE {Dialect.Quote(v.Key.Name)} IS NULL"),
        ];
    }

    protected string KeyOf(Table table) => $"PRIMARY KEY ({string.Join(", ", table.Key.Select(c => Dialect.Quote(c.Name)))})";

    /// <summary>Computed columns go first, since they may read the others.</summary>
    protected IEnumerable<string> Drops(TableChange change) =>
        change.Dropped.OrderBy(c => c.Fill != ColumnFill.Computed).Select(c => $"DROP COLUMN {Dialect.Quote(c.Name)}");
}
