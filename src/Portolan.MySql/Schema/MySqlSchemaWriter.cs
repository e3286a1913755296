namespace Portolan.MySql;

/// <summary>Makes and changes tables on MariaDB and MySQL.</summary>
internal sealed class MySqlSchemaWriter(MySqlDialect dialect) : SchemaWriter(dialect)
{
    public override ChangeWriter Changes => new MySqlChangeWriter(Dialect);

    protected override string Identity => " AUTO_INCREMENT";

    protected override string TableOptions => " ENGINE = InnoDB";

    public override string TypeName(Column column) => ColumnTypes.Of(column, dialect);

    // A target with no database is looked for in that of the table, not of the connection.
    protected override string TargetName(Table table, Table target) =>
        dialect.TableName(target.Schema ?? (table.Schema is null ? null : dialect.Live.DefaultSchema), target.Name);

    // Where whole values do not fit a plain index, it holds their starts. A unique one has to hold them whole.
    protected override IEnumerable<string> IndexTerms(Table table, TableIndex index)
    {
        var fits = index.Columns.Sum(c => ColumnTypes.HasLength(c) ? (long)Length(c) * ColumnTypes.Width(c) : 36) <= ColumnTypes.IndexBytes;
        var share = ColumnTypes.Share(index.Columns, _ => true);
        return index.Columns.Select(c => fits || index.IsUnique || !ColumnTypes.HasLength(c) || Length(c) <= share / ColumnTypes.Width(c)
            ? dialect.Quote(c.Name)
            : $"{dialect.Quote(c.Name)}({share / ColumnTypes.Width(c)})");
    }

    private int Length(Column column) =>
        (dialect.Live.Find(column)?.Detail is NativeType native ? (native.IsLong ? null : native.Length ?? 1) : ColumnTypes.Length(column, dialect.Server)) ?? int.MaxValue;
}
