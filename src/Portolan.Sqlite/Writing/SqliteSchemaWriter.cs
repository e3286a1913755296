namespace Portolan.Sqlite;

/// <summary>Writes tables that need nothing of ours, so that any program can read and write them.</summary>
internal sealed class SqliteSchemaWriter(SqliteDialect dialect) : SchemaWriter(dialect)
{
    public override bool DeclaresForeignKeys => true;

    public override ChangeWriter Changes => new SqliteChangeWriter(Dialect);

    public override bool EnforcesLimits => false;

    // Without AUTOINCREMENT, the key of a deleted last row would be given out again.
    protected override string Identity => " PRIMARY KEY AUTOINCREMENT";

    public override string TypeName(Column column) => column.Type.Kind switch
    {
        // Only this spelling makes the key the row's own number.
        ValueKind.Integer when column.Table.Key is [var key] && key == column => "INTEGER",
        ValueKind.Guid => $"{SqliteTypes.Name(column.Type)} COLLATE NOCASE",
        _ => SqliteTypes.Name(column.Type),
    };

    // A column keeps whatever it is given, so only one that would change the value, or that is meant for another kind, is wrong.
    public override bool CanHold(Column column, LiveColumn live) => base.CanHold(column, live) || (dialect.Forms.AffinityOf(column), column.Type.Kind) switch
    {
        (Affinity.None, _) => live.Type?.Kind != ValueKind.Binary || column.Type.Kind == ValueKind.Text,
        (Affinity.Numeric, _) => live.Type?.Kind is ValueKind.Text,
        (Affinity.Text, var kind) => kind is not (ValueKind.Integer or ValueKind.Real or ValueKind.Binary or ValueKind.Boolean) && live.Type?.Kind == ValueKind.Text,
        (_, var kind) => kind is ValueKind.DateTime or ValueKind.Date,
    };

    public override string? RowsFit(Column column)
    {
        var (own, readable) = column.Type.Kind switch
        {
            ValueKind.Text => ("text", "'integer', 'real'"),
            ValueKind.Real => ("real", "'integer'"),
            ValueKind.Integer => ("integer", "'integer'"),
            ValueKind.Binary => ("blob", "'blob'"),
            _ => default,
        };
        var type = $"typeof({dialect.Quote(column.Name)})";
        return own is null ? null : $"SELECT max({type} = '{own}') AND min({type} IN ('null', '{own}', {readable})) FROM {dialect.TableName(column.Table)}";
    }

    public override string? SortProblem(Column column, LiveColumn live) => dialect.Forms.Of(column) switch
    {
        ColumnForm.Plain or ColumnForm.DecimalNumber or ColumnForm.DecimalReal => base.SortProblem(column, live),
        ColumnForm.DecimalMixed when dialect.Forms.Traits(column).HasWholeIndex || column.Table.Key.Contains(column) => null,
        _ => $"its type ({live.NativeType}) lets values be stored in forms that sort differently. If you sort by it, change the column to {TypeName(column)}.",
    };

    public override string? CreateNamespace(string schema) => null;

    /// <summary>A computed column whose formula needs our functions is left out, and each query works it out.</summary>
    public override bool Stores(Column column) =>
        column is not { Fill: ColumnFill.Computed, Formula: not null, NativeFormula: null } || Dialect.Live.Find(column) is not null || !NeedsFunctions(base.Formula(column));

    public override string? Formula(Column column) => base.Formula(column) is var formula && column.NativeFormula is null && NeedsFunctions(formula)
        ? throw new MappingException($"The default of {column.Label} needs a function that SQLite does not have. Use a constant, or set the value in the constructor.")
        : formula;

    public override IEnumerable<string> AddColumn(Column column, string? fill)
    {
        var definition = ColumnDefinition(column, fill);
        if (column.Fill == ColumnFill.Computed && definition.EndsWith(" STORED", StringComparison.Ordinal))
        {
            // SQLite cannot add a stored one.
            definition = $"{definition[..^"STORED".Length]}VIRTUAL";
        }

        var key = column.Table.ForeignKeys.Find(k => k.Columns is [var only] && only == column && !k.Target.IsView);
        var reference = key is null || fill is not null ? "" : $" REFERENCES {Dialect.TableName(key.Target)} ({Names(key.Target.Key)})";
        return [$"ALTER TABLE {Dialect.TableName(column.Table)} ADD COLUMN {definition}{reference}"];
    }

    protected override IEnumerable<string> IndexTerms(Table table, TableIndex index) => index.Columns.Select(column =>
        dialect.Forms.Of(column) == ColumnForm.DecimalMixed ? $"{SqliteComparisons.Whole(Dialect.Quote(column.Name))}, {Dialect.Quote(column.Name)}" : Dialect.Quote(column.Name));

    protected override string? PrimaryKey(Table table) => table.Key is [{ Fill: ColumnFill.Identity }] ? null : base.PrimaryKey(table);

    private static bool NeedsFunctions(string? sql) =>
        sql is not null && SqlTokens.Of(sql, SqlSyntax.Brackets).Any(t => t.Text.StartsWith("portolan_", StringComparison.Ordinal));
}
