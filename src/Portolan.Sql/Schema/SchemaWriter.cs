using System.Security.Cryptography;
using System.Text;

namespace Portolan.Sql;

/// <summary>Writes the statements that make and change tables. A server overrides what it spells otherwise.</summary>
internal abstract class SchemaWriter(Dialect dialect)
{
    // PostgreSQL keeps 63 bytes of a name, and MySQL 64 characters.
    private const int MaxNameBytes = 63;

    /// <summary>Whether a table names its foreign keys when it is made. Otherwise they are added once all tables are there.</summary>
    public virtual bool DeclaresForeignKeys => false;

    public abstract ChangeWriter Changes { get; }

    /// <summary>Whether a column refuses what its declared length, precision or width does not allow.</summary>
    public virtual bool EnforcesLimits => true;

    protected Dialect Dialect { get; } = dialect;

    /// <summary>What follows an identity column's type, with a space before it.</summary>
    protected abstract string Identity { get; }

    /// <summary>What follows a new table's columns, with a space before it.</summary>
    protected virtual string TableOptions => "";

    public static string IndexName(Table table, TableIndex index) => Name(index.IsUnique ? "UX" : "IX", table, index.Columns);

    public static string ForeignKeyName(Table table, ForeignKey key) => Name("FK", table, key.Columns);

    /// <summary>The type of a new column, with its collation.</summary>
    public abstract string TypeName(Column column);

    /// <summary>Whether the table has the column at all. The dialect inlines the formula of one that it lacks.</summary>
    public virtual bool Stores(Column column) => true;

    /// <summary>Whether the live column's type can stand for the mapped one, limits aside.</summary>
    public virtual bool CanHold(Column column, LiveColumn live) => (column.Type.Kind, live.IsArray ? ValueKind.Text : live.Type?.Kind) switch
    {
        var (mapped, found) when mapped == found => true,
        (ValueKind.Text, null) or (ValueKind.Guid, ValueKind.Text or ValueKind.Binary) or (ValueKind.Text, ValueKind.Guid) => true,
        (ValueKind.Boolean or ValueKind.Duration or ValueKind.Decimal, ValueKind.Integer) or (ValueKind.Integer, ValueKind.Boolean) => true,
        (ValueKind.Integer, ValueKind.Decimal) => live.Type!.Value.Scale == 0,
        (ValueKind.Decimal, ValueKind.Real) or (ValueKind.Real, ValueKind.Decimal) or (ValueKind.Duration, ValueKind.Time) => true,
        (ValueKind.DateTime, ValueKind.Date) or (ValueKind.Date, ValueKind.DateTime) => true,
        _ => false,
    };

    /// <summary>Where a column keeps values of any type: a query for whether it has rows, and they are of its member's.</summary>
    public virtual string? RowsFit(Column column) => null;

    /// <summary>Why no index on the column can serve a sort, and the fix; null if one can.</summary>
    public virtual string? SortProblem(Column column, LiveColumn live) => column is { Type.Store: StoreType.Text, UsesStoreCollation: false } && !live.SortsOrdinally
        ? $"its order ({live.Collation ?? live.NativeType}) is not that of code points. Map the member with StoreCollation(), or give the column a binary collation."
        : null;

    /// <summary>Makes a schema that a table names, if it is not there.</summary>
    public virtual string? CreateNamespace(string schema) => $"CREATE SCHEMA IF NOT EXISTS {Dialect.Quote(schema)}";

    /// <summary>The mapped indexes that the table can have.</summary>
    public IEnumerable<TableIndex> Indexes(Table table) => table.Indexes.Where(index => index.Columns.FirstOrDefault(c => !Stores(c)) is not { } absent
        || (index.IsUnique ? throw new MappingException($"{absent.Label} cannot be unique, because this store cannot keep its formula in a table. Store the value in a plain member.") : false));

    public virtual string CreateTable(Table table)
    {
        var parts = table.Columns.Where(Stores).Select(c => ColumnDefinition(c)).Concat(PrimaryKey(table) is { } key ? [key] : [])
            .Concat(DeclaresForeignKeys ? table.ForeignKeys.Where(k => !k.Target.IsView).Select(k => ForeignKey(table, k)) : []);
        return $"CREATE TABLE {Dialect.TableName(table)} (\n    {string.Join(",\n    ", parts)}\n){TableOptions}";
    }

    /// <summary>A column's name, type and constraints. <paramref name="fill"/> is the default of one that has none of its own.</summary>
    public virtual string ColumnDefinition(Column column, string? fill = null)
    {
        var (name, formula) = ($"{Dialect.Quote(column.Name)} {TypeName(column)}", Formula(column));
        if (column.Fill == ColumnFill.Computed && formula is not null)
        {
            return $"{name} GENERATED ALWAYS AS ({formula}) STORED";
        }

        // With no formula, nothing of ours would fill a computed column.
        var required = !column.IsNullable && column.Fill != ColumnFill.Computed;
        return $"{name}{(required ? " NOT NULL" : "")}{(column.Fill == ColumnFill.Identity ? Identity : "")}{((formula ?? fill) is { } value ? $" DEFAULT ({value})" : "")}";
    }

    /// <summary>Adds a column. <paramref name="fill"/> becomes its default, and so the value of the rows that are there.</summary>
    public virtual IEnumerable<string> AddColumn(Column column, string? fill) =>
        [$"ALTER TABLE {Dialect.TableName(column.Table)} ADD COLUMN {ColumnDefinition(column, fill)}"];

    public virtual string CreateIndex(Table table, TableIndex index, string name) =>
        $"CREATE {(index.IsUnique ? "UNIQUE " : "")}INDEX {Dialect.Quote(name)} ON {Dialect.TableName(table)} ({string.Join(", ", IndexTerms(table, index))})";

    public virtual string AddForeignKey(Table table, ForeignKey key) => $"ALTER TABLE {Dialect.TableName(table)} ADD {ForeignKey(table, key)}";

    public virtual string ForeignKey(Table table, ForeignKey key) =>
        $"CONSTRAINT {Dialect.Quote(ForeignKeyName(table, key))} FOREIGN KEY ({Names(key.Columns)}) REFERENCES {TargetName(table, key.Target)} ({Names(key.Target.Key)})";

    /// <summary>A value as the column stores it, for a default.</summary>
    public virtual string Constant(Column column, in Value value) => Dialect.Literal(value, column.Type);

    /// <summary>The SQL of a column's default or formula, if it has one.</summary>
    public virtual string? Formula(Column column)
    {
        if (column.NativeFormula is not null || column.Formula is null)
        {
            return column.NativeFormula;
        }

        var scope = new SqlScope(Dialect);
        scope.Name(column.Table.Self, "");
        return column.Formula is Literal literal ? Constant(column, literal.Value) : scope.Scalars.Write(column.Formula).Sql;
    }

    /// <summary>The terms of a new index, spelled as the dialect's sorts are.</summary>
    protected virtual IEnumerable<string> IndexTerms(Table table, TableIndex index) => index.Columns.Select(c => Dialect.Quote(c.Name));

    /// <summary>The name by which a table's foreign key reaches its target.</summary>
    protected virtual string TargetName(Table table, Table target) => Dialect.TableName(target);

    protected virtual string? PrimaryKey(Table table) => table.Key.Length == 0 ? null : $"PRIMARY KEY ({Names(table.Key)})";

    protected string Names(IEnumerable<Column> columns) => string.Join(", ", columns.Select(c => Dialect.Quote(c.Name)));

    // A name that is too long ends in a hash of the whole, so that two cut names still differ.
    private static string Name(string prefix, Table table, Column[] columns)
    {
        var name = $"{prefix}_{table.Name}_{string.Join('_', columns.Select(c => c.Name))}";
        var bytes = Encoding.UTF8.GetBytes(name);
        return bytes.Length <= MaxNameBytes
            ? name
            : $"{Encoding.UTF8.GetString(bytes, 0, MaxNameBytes - 9).TrimEnd('\uFFFD')}_{Convert.ToHexStringLower(SHA256.HashData(bytes), 0, 4)}";
    }
}
