using System.Collections.Concurrent;

namespace Portolan.MySql;

/// <summary>The SQL of MariaDB and MySQL. A Guid is computed as its text, and a duration as its microseconds.</summary>
internal sealed class MySqlDialect : Dialect
{
    private const int SortedLength = 1024;

    private readonly ConcurrentDictionary<Column, ColumnForm> _forms = [];
    private readonly Comparisons _comparisons;

    public MySqlDialect(LiveSchema live, ServerTraits server, IReadOnlyList<Table> tables)
        : base(live)
    {
        (Server, Text, Schema) = (server, new TextSql(this), new MySqlSchemaWriter(this));
        _comparisons = new Comparisons(this);
        HasZonedColumns = tables.SelectMany(t => t.Columns).Any(c => Form(c).IsZoned);
    }

    public ServerTraits Server { get; }

    public TextSql Text { get; }

    /// <summary>A mapped column is a TIMESTAMP, so statements have to run in UTC.</summary>
    public bool HasZonedColumns { get; }

    public override SqlSyntax Syntax => Server.EscapesBackslashes ? SqlSyntax.Backslashes : SqlSyntax.Standard;

    public override SchemaWriter Schema { get; }

    // The driver puts values into the text, so only the size of a packet limits them.
    public override int MaxParameters => int.MaxValue;

    public override string DefaultRow => "() VALUES ()";

    public override string NoLimit => "18446744073709551615";

    public ColumnForm Form(Column column) => _forms.GetOrAdd(column, static (c, dialect) => new ColumnForm(c, dialect.Live, dialect.Server), this);

    public override string Quote(string name) => $"`{name.Replace("`", "``", StringComparison.Ordinal)}`";

    public override string Parameter(int number, SqlSlot slot) => slot.IsList || slot.Target is not null ? Parameters.Name(number) : slot.Type.Kind switch
    {
        // The driver writes 0.1, which the server takes for a decimal, and gives a date a time.
        ValueKind.Real => $"CAST({Parameters.Name(number)} AS DOUBLE)",
        ValueKind.Date => $"CAST({Parameters.Name(number)} AS DATE)",
        _ => Parameters.Name(number),
    };

    public override string Literal(in Value value, ColumnType type) => value.Kind switch
    {
        ValueKind.Null => "NULL",
        ValueKind.Boolean => value.Boolean ? "TRUE" : "FALSE",
        ValueKind.Text or ValueKind.Guid => Text.Literal(Parameters.Text(value)),
        ValueKind.Binary => $"X'{Parameters.Text(value)}'",
        ValueKind.Real => $"CAST({Number(value.Real)} AS DOUBLE)",
        ValueKind.DateTime => $"TIMESTAMP'{Parameters.Text(value)}'",
        ValueKind.Date => $"DATE'{Parameters.Text(value)}'",
        ValueKind.Time => $"TIME'{Parameters.Text(value)}'",
        _ => Number((IFormattable)Parameters.Of(value)),
    };

    public override string Read(Column column, string stored) => Form(column).Read(stored);

    public override string WriteParameter(Column column, string parameter) => Form(column).Store(parameter);

    public override string Write(Column column, Operand value)
    {
        var (type, form) = (column.Type, Form(column));
        var scale = Math.Min(type.Precision is null ? 28 : type.Scale, form.Scale ?? 28);
        var misfit = type.Kind switch
        {
            _ when value.Node is Literal { IsNullable: true } => null,
            _ when column.Range is { } range => $"{value.Sql} NOT BETWEEN {Number(range.Least)} AND {Number(range.Most)}",
            ValueKind.Text when type.MaxLength is { } length => $"{TextSql.Length(value.Sql)} > {length}",
            ValueKind.Binary when type.MaxLength is { } length => $"LENGTH({value.Sql}) > {length}",
            ValueKind.Decimal when scale < 28 => $"ROUND({value.Sql}, {scale}) <> {value.Sql}",
            ValueKind.Duration => $"ABS({value.Sql}) > {Number(long.MaxValue / TimeSpan.TicksPerMicrosecond)}",
            ValueKind.Decimal => $"ABS({value.Sql}) > {Number(decimal.MaxValue)}",
            _ => null,
        };
        return form.Store(misfit is null ? value.Sql : Failing.Refuse(column.Ordinal, misfit, value.Sql));
    }

    public override string Exact(Operand value) => value.Kind != ValueKind.Text || value.UsesStoreCollation ? value.Sql : Text.Ordinal(value);

    // MariaDB cuts a long value by itself. MySQL fails, or sorts wrongly, when one does not fit its sort buffer.
    public override string SortKey(Operand value)
    {
        var key = value.Column is { } column && Form(column).SortsAsStored ? value.Bare : Exact(value);
        var isShort = value.Kind is not (ValueKind.Text or ValueKind.Binary) || (Operand.Origin(value.Node) is { } origin && Form(origin).MaxLength <= ColumnTypes.IndexBytes);
        return Server.IsMariaDb || isShort ? key : $"LEFT({key}, {SortedLength})";
    }

    public override string GroupKey(Operand value) => Exact(value);

    // HAVING, and under ONLY_FULL_GROUP_BY any larger expression, cannot see a key that is more than a column.
    public override string GroupedValue(string key) => key.Contains('(', StringComparison.Ordinal) ? $"MIN({key})" : key;

    public override string Compare(ComparisonOperator op, Operand left, Operand right) =>
        op == ComparisonOperator.Equal ? _comparisons.Equal(left, right, "=") : _comparisons.Compare(left, right, Symbol(op));

    public override string EqualOrBothNull(Operand left, Operand right) => _comparisons.Equal(left, right, "<=>");

    public override string KeyMatch(Operand left, Operand right) => _comparisons.KeyMatch(left, right);

    public override string? InValues(Operand value, IReadOnlyList<Operand> constants) =>
        _comparisons.In(value, seeks => string.Join(", ", constants.Select(c => seeks is null ? c.Sql : Form(seeks).Seek(c.Sql))));

    public override string InList(Operand value, int argument, SqlScope scope) =>
        _comparisons.In(value, seeks => scope.Parameter(new SqlSlot(argument, value.Type.Store) { IsList = true, Target = seeks }));

    // A limit is allowed only one level further down.
    public override string InQuery(IReadOnlyList<Operand> values, Select query, SqlScope scope)
    {
        var rows = scope.Selects.Write(query, Exact, named: true);
        return $"({string.Join(", ", values.Select(Exact))}) IN ({(query.Take is null && query.Skip is null ? rows : $"SELECT * FROM ({rows}) AS page")})";
    }

    public override string ListSource(ListSource source, string alias, SqlScope scope)
    {
        var json = scope.Parameter(new SqlSlot(source.Argument, StoreType.Json) { IsList = true, Part = Parameters.AsJson });
        var columns = source.Types.Select((type, i) => $", c{i + 1} {ItemType(type)} PATH '$[{i + 1}]'");
        var rows = $"JSON_TABLE({json}, '$[*]' COLUMNS (c0 INT PATH '$[0]'{string.Concat(columns)})) AS {alias}";
        return source.Types.All(t => t.Kind != ValueKind.Binary)
            ? rows
            : $"(SELECT c0{string.Concat(source.Types.Select((t, i) => t.Kind == ValueKind.Binary ? $", UNHEX(c{i + 1}) AS c{i + 1}" : $", c{i + 1}"))} FROM {rows}) AS {alias}";
    }

    public override string TextMatch(TextMatchKind kind, Operand text, Operand part) => Text.Match(kind, text, part);

    public override string Arithmetic(Arithmetic node, Operand left, Operand right) => NumberSql.Arithmetic(node, left.Sql, Symbol(node.Operator), right.Sql, Server);

    public override string Cast(Operand value, ColumnType type) => NumberSql.Cast(value, type);

    public override string Call(Call node, IReadOnlyList<Operand> operands) =>
        Text.Call(node.Function, operands) ?? NumberSql.Call(node.Function, operands) ?? DateSql.Call(node, operands);

    public override string Aggregate(Aggregate node, Operand? operand) => (node.Kind, operand) switch
    {
        (AggregateKind.Average, { Kind: not ValueKind.Real } value) => NumberSql.Average(value, node.IsDistinct),
        (AggregateKind.Min, { } value) => $"min({Exact(value)})",
        (AggregateKind.Max, { } value) => $"max({Exact(value)})",
        _ => base.Aggregate(node, operand),
    };

    // MariaDB has no OF, and locks no row that it reads through a nested query.
    public override string Lock(RowLock mode, string alias) =>
        Server.IsMariaDb ? base.Lock(mode, alias).Replace($" OF {alias}", "", StringComparison.Ordinal) : base.Lock(mode, alias);

    public override string Unlocked(Table table) => Server.IsMariaDb ? $"(SELECT * FROM {TableName(table)})" : TableName(table);

    public override string Delete(DeleteRows write, string where, SqlScope scope) =>
        $"DELETE {scope.Alias(write.Target)} FROM {TableName(write.Table)} AS {scope.Alias(write.Target)}{where}";

    public override string Returning(WriteShape shape, string outputs) => Server.HasReturning && shape.Kind == WriteKind.Insert ? base.Returning(shape, outputs) : "";

    // ON DUPLICATE KEY settles a race, but only where any duplicate is this very link.
    public override string LinkRow(WriteShape shape, string values, string existing)
    {
        var columns = shape.Set.Select(c => c.Column.Name).ToHashSet<string?>(Live.ColumnNames);
        return Live.Find(shape.Table) is { } table && columns.SetEquals(table.Key) && !table.Indexes.Exists(i => i.IsUnique && !columns.SetEquals(i.Columns))
            ? $"VALUES ({values}) ON DUPLICATE KEY UPDATE {Quote(table.Key[0])} = {Quote(table.Key[0])}"
            : $"SELECT {values} FROM DUAL WHERE NOT EXISTS ({existing})";
    }

    private string ItemType(ColumnType type) => type.Kind switch
    {
        ValueKind.Text or ValueKind.Binary => $"LONGTEXT CHARACTER SET utf8mb4 COLLATE {Server.Ordinal}",
        ValueKind.Integer => "BIGINT",
        ValueKind.Real => "DOUBLE",
        _ => ColumnTypes.Fixed(type.Store),
    };
}
