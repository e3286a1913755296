using System.Globalization;

namespace Portolan.Sqlite;

/// <summary>
/// SQLite's differences. Dates, times and GUIDs are computed as the text that <see cref="ValueWriter"/> gives them. A decimal may
/// be in any of its forms, and becomes a <see cref="DecimalKey"/> where it is compared.
/// </summary>
internal sealed class SqliteDialect : Dialect
{
    private readonly SqliteComparisons _comparisons;
    private readonly SqliteSchemaWriter _schema;

    public SqliteDialect(LiveSchema live)
        : base(live) => (Forms, _comparisons, _schema) = (new ColumnForms(live), new SqliteComparisons(this), new SqliteSchemaWriter(this));

    public ColumnForms Forms { get; }

    public override SchemaWriter Schema => _schema;

    public override SqlSyntax Syntax => SqlSyntax.Brackets;

    public override int MaxParameters => 32766;

    public override string NoLimit => "-1";

    /// <summary>The form in which each parameter of a statement is bound.</summary>
    public static ColumnForm[] ParameterForms(SqlText sql) =>
        sql.Prepared as ColumnForm[] ?? (ColumnForm[])(sql.Prepared = ((SqliteDialect)sql.Dialect).FormsOf(sql.Parameters));

    public override string TableName(string? schema, string name) => Quote(name);

    public override string Parameter(int number, SqlSlot slot) => $"?{number}";

    public override string Literal(in Value value, ColumnType type) => value.Kind switch
    {
        ValueKind.Null => "NULL",
        ValueKind.Boolean or ValueKind.Integer or ValueKind.Duration => Number(value.Low),
        ValueKind.Real => Real(value.Real),
        ValueKind.Decimal when DecimalNumbers.TryToInteger(value.Decimal, out var integer) => Number(integer),
        ValueKind.Decimal => DecimalNumbers.TryToDouble(value.Decimal, out var real) ? Real(real) : $"'{DecimalNumbers.Spell(value.Decimal)}'",
        ValueKind.Text when value.Text.Contains('\0') => $"({string.Join(" || char(0) || ", value.Text.Split('\0').Select(part => Literal(Value.Of(part), type)))})",
        ValueKind.Text => $"'{value.Text.Replace("'", "''", StringComparison.Ordinal)}'",
        ValueKind.Binary => $"x'{Convert.ToHexString(value.Binary)}'",
        _ => $"'{ValueWriter.Spell(value)}'",
    };

    public override string Read(Column column, string stored) => (column.Type.Kind, Forms.Of(column)) switch
    {
        (_, ColumnForm.Plain) or (ValueKind.Decimal, _) => stored,
        (ValueKind.Text, _) => $"CAST({stored} AS TEXT)",
        (ValueKind.Integer, _) => $"CAST({stored} AS INTEGER)",
        _ => $"{FunctionTable.Name(column.Type.Store)}({stored})",
    };

    public override bool Inlines(Column column) => !_schema.Stores(column);

    public override string Output(Operand value) => value.Bare;

    public override string Write(Column column, Operand value) => SqliteFunctions.Fitted(value.Sql, column, Forms.Of(column));

    // A subquery would see the rows that are already changed. With a FROM, SQLite works out every new value before it writes one.
    public override string Update(UpdateRows write, string assignments, string where, SqlScope scope) =>
        base.Update(write, assignments, scope.TablesRead.Contains(write.Table) ? $" FROM (SELECT 1){where}" : where, scope);

    public override string Exact(Operand value) => value.Kind switch
    {
        ValueKind.Decimal => value.Node is Storage.Arithmetic or Storage.Call ? value.Sql : $"portolan_decimal({value.Sql})",
        ValueKind.Text when _comparisons.MayHaveCollation(value) && !value.UsesStoreCollation => $"{value.Sql} COLLATE BINARY",
        _ => value.Sql,
    };

    public override string SortKey(Operand value) =>
        _comparisons.IsNumberColumn(value) ? value.Sql
        : value.Kind == ValueKind.Text && Live.Encoding is not null && !value.UsesStoreCollation ? $"{value.Sql} COLLATE {SqliteFunctions.CodePointOrder}"
        : Exact(value);

    public override string? LeadingSortKey(Operand value) => value.Column is { } column && Forms.Traits(column).HasWholeIndex ? SqliteComparisons.Whole(value.Bare) : null;

    public override string Compare(ComparisonOperator op, Operand left, Operand right) => _comparisons.Compare(op, left, right);

    public override string EqualOrBothNull(Operand left, Operand right) =>
        Compare(ComparisonOperator.Equal, left, right) == $"{left.Bare} = {right.Bare}" ? $"{left.Bare} IS {right.Bare}" : base.EqualOrBothNull(left, right);

    public override string KeyMatch(Operand left, Operand right) => _comparisons.KeyMatch(left, right);

    public override string? InValues(Operand value, IReadOnlyList<Operand> constants) =>
        _comparisons.In(value, spell => constants.Select(c => spell(c.Sql)), ", ");

    public override string InList(Operand value, int argument, SqlScope scope)
    {
        var list = scope.Parameter(new SqlSlot(argument, value.Type.Store) { IsList = true });
        return _comparisons.In(value, spell => [$"SELECT {spell(JsonList.Item("value", value.Type))} FROM json_each({list})"], " UNION ALL ");
    }

    // The left side's collation would win over one that the query's outputs name.
    public override string InQuery(IReadOnlyList<Operand> values, Select query, SqlScope scope) =>
        $"({string.Join(", ", values.Select(Exact))}) IN ({scope.Selects.Write(query, Exact)})";

    public override string ListSource(ListSource source, string alias, SqlScope scope)
    {
        var items = source.Types.Select((type, i) => $"{JsonList.Item(source.Types.Count == 1 ? "value" : $"value ->> {i}", type)} AS c{i + 1}");
        return $"(SELECT key AS c0, {string.Join(", ", items)} FROM json_each({scope.Parameter(new SqlSlot(source.Argument, source.Types[0]) { IsList = true })})) AS {alias}";
    }

    public override string TextMatch(TextMatchKind kind, Operand text, Operand part) => _comparisons.TextMatch(kind, text, part);

    public override string Arithmetic(Arithmetic node, Operand left, Operand right) => SqliteExpressions.Arithmetic(node, left, Symbol(node.Operator), right);

    public override string Cast(Operand value, ColumnType type) => SqliteExpressions.Cast(value, type);

    public override string Call(Call node, IReadOnlyList<Operand> operands) => SqliteExpressions.Call(node, operands);

    public override string Aggregate(Aggregate node, Operand? operand) =>
        node is { Kind: AggregateKind.Sum or AggregateKind.Average, Type.Kind: ValueKind.Decimal } && operand is { } value
            ? $"portolan_{(node.Kind == AggregateKind.Sum ? "sum" : "average")}({(node.IsDistinct ? $"DISTINCT {Exact(value)}" : value.Sql)})"
            : base.Aggregate(node, operand);

    // A transaction holds the whole database from its start.
    public override string Lock(RowLock mode, string alias) => "";

    // Asking for the last row number is much cheaper than RETURNING.
    public override string Returning(WriteShape shape, string outputs) =>
        shape is { Kind: WriteKind.Insert, Returned: [var only] } && Live.Find(only.Column) is { IsIdentity: true } ? "" : base.Returning(shape, outputs);

    public override string ConflictTerm(Column column) =>
        Forms.Traits(column).HasWholeIndex && !column.Table.Key.Contains(column) ? $"{SqliteComparisons.Whole(Quote(column.Name))}, {Quote(column.Name)}" : Quote(column.Name);

    internal static string Operator(ComparisonOperator op) => Symbol(op);

    private static string Real(double number) =>
        double.IsNaN(number) ? "NULL"
        : double.IsInfinity(number) ? (number > 0 ? "9e999" : "(-9e999)")
        : double.IsInteger(number) && Math.Abs(number) < 1e15 ? $"({number.ToString("0.0", CultureInfo.InvariantCulture)})"
        : $"({number.ToString(Math.Abs(number) < 1e15 ? "R" : "E16", CultureInfo.InvariantCulture)})";

    private ColumnForm[] FormsOf(SqlSlot[] slots)
    {
        var forms = new ColumnForm[slots.Length];
        for (var i = 0; i < forms.Length; i++)
        {
            forms[i] = slots[i].Target is { } column ? Forms.Of(column) : ColumnForm.Plain;
        }

        return forms;
    }
}
