using System.Collections.Concurrent;
using static System.FormattableString;

namespace Portolan.PostgreSql;

internal sealed class PostgreSqlDialect : Dialect
{
    private readonly ConcurrentDictionary<Column, ColumnForm> _forms = [];
    private readonly Comparisons _comparisons;

    public PostgreSqlDialect(LiveSchema live)
        : base(live) => (_comparisons, Schema) = (new Comparisons(this), new PostgreSqlSchemaWriter(this));

    public override SqlSyntax Syntax => SqlSyntax.DollarQuotes;

    public override SchemaWriter Schema { get; }

    /// <summary>Lists are joined, which suits long ones, and not searched for each row.</summary>
    public bool JoinsLists { get; init; }

    public ColumnForm Form(Column column) => _forms.GetOrAdd(column, static (c, live) => new ColumnForm(c, live.Find(c)), Live);

    public override string Parameter(int number, SqlSlot slot) => Invariant($"${number}");

    public override string Literal(in Value value, ColumnType type) => Literals.Of(value, type.Store);

    public override string Read(Column column, string stored) => Form(column).Read(stored);

    public override string Output(Operand value) => _comparisons.Form(value) is { KeepsOrder: true } ? value.Bare : value.Sql;

    public override string Write(Column column, Operand value) => Form(column).Write(Guards.Checked(Form(column), DateSql.Zoned(value, column.Type.Store)));

    public override string WriteParameter(Column column, string parameter) => Form(column).Write(parameter);

    public override string Exact(Operand value) =>
        value.Kind != ValueKind.Text ? value.Sql : value.UsesStoreCollation ? _comparisons.Collated(value) : _comparisons.Ordinal(value);

    public override string Branch(Operand value, ColumnType type) => value.Kind == ValueKind.Text ? TextSql.InC(value.Sql) : DateSql.Zoned(value, type.Store);

    public override string SortKey(Operand value) => _comparisons.Form(value) is { KeepsOrder: true } ? value.Bare : Exact(value);

    public override string GroupKey(Operand value) => Exact(value);

    public override string NullOrder(bool descending) => descending ? " NULLS LAST" : " NULLS FIRST";

    public override string Compare(ComparisonOperator op, Operand left, Operand right) => _comparisons.Compare(left, Symbol(op), right);

    public override string KeyMatch(Operand left, Operand right) => _comparisons.KeyMatch(left, right);

    public override string? InValues(Operand value, IReadOnlyList<Operand> constants) =>
        _comparisons.InList(value, $"ARRAY[{string.Join(", ", constants.Select(c => DateSql.Zoned(c, value.Type.Store)))}]");

    public override string InList(Operand value, int argument, SqlScope scope) =>
        _comparisons.InList(value, scope.Parameter(new SqlSlot(argument, value.Type.Store) { IsList = true }));

    public override string InQuery(IReadOnlyList<Operand> values, Select query, SqlScope scope) =>
        $"({string.Join(", ", values.Select(Exact))}) IN ({scope.Selects.Write(query, Exact)})";

    public override string ListSource(ListSource source, string alias, SqlScope scope)
    {
        var arrays = source.Types.Select((type, i) => scope.Parameter(new SqlSlot(source.Argument, type.Store) { IsList = true, Part = source.Types.Count > 1 ? i : -1 }));
        var names = string.Join(", ", source.Types.Select((_, i) => Invariant($"c{i + 1}")));
        return $"(SELECT n - 1 AS c0, {names} FROM unnest({string.Join(", ", arrays)}) WITH ORDINALITY AS l({names}, n)) AS {alias}";
    }

    public override string TextMatch(TextMatchKind kind, Operand text, Operand part) =>
        TextSql.Match(kind, part.IsConstant ? _comparisons.Ordinal(text) : TextSql.InC(text.Sql), part.IsConstant ? part.Sql : TextSql.InC(part.Sql));

    public override string Arithmetic(Arithmetic node, Operand left, Operand right) => node.Operator switch
    {
        ArithmeticOperator.Divide => NumberSql.Divide(node.Type.Kind, NumberSql.Wide(left), NumberSql.Wide(right)),
        ArithmeticOperator.Remainder => NumberSql.Remainder(node.Type.Kind, NumberSql.Wide(left), NumberSql.Wide(right)),
        _ => $"({NumberSql.Wide(left)} {Symbol(node.Operator)} {(right.Node is Literal ? right.Sql : NumberSql.Wide(right))})",
    };

    public override string Cast(Operand value, ColumnType type) => NumberSql.Cast(value, type);

    public override string Call(Call node, IReadOnlyList<Operand> operands)
    {
        string Text(int i) => TextSql.InC(operands[i].Sql);
        return node.Function switch
        {
            Function.Length => operands[0].Kind == ValueKind.Binary ? $"length({operands[0].Sql})" : TextSql.Length(Text(0)),
            Function.ToUpper => Casing.Upper.Of(operands[0].Sql, Live is PostgreSqlSchema { HasIcu: true }),
            Function.ToLower => Casing.Lower.Of(operands[0].Sql, Live is PostgreSqlSchema { HasIcu: true }),
            Function.Trim => TextSql.Trim("btrim", Text(0)),
            Function.TrimStart => TextSql.Trim("ltrim", Text(0)),
            Function.TrimEnd => TextSql.Trim("rtrim", Text(0)),
            Function.Concat => $"({string.Join(" || ", operands.Select((_, i) => Text(i)))})",
            Function.Substring => TextSql.Substring(Text(0), NumberSql.Clamp(operands[1], int.MaxValue - 1), operands.Count > 2 ? NumberSql.Clamp(operands[2], int.MaxValue) : null),
            Function.IndexOf => TextSql.IndexOf(Text(0), Text(1)),
            Function.Replace => $"replace({Text(0)}, {Text(1)}, {Text(2)})",
            Function.Spell => TextSql.InC(operands[0].Kind == ValueKind.Guid ? $"{operands[0].Sql}::text" : $"{NumberSql.Wide(operands[0])}::text"),
            Function.Abs => $"abs({NumberSql.Wide(operands[0])})",
            Function.Floor or Function.Ceiling or Function.Round when operands[0].Kind == ValueKind.Integer => operands[0].Sql,
            Function.Floor => $"floor({NumberSql.Wide(operands[0])})",
            Function.Ceiling => $"ceil({NumberSql.Wide(operands[0])})",
            Function.Round when operands[0].Kind == ValueKind.Real => $"round({NumberSql.Wide(operands[0])})",
            Function.Round => NumberSql.Round(operands[0].Sql, operands.Count > 1 ? NumberSql.Clamp(operands[1], 28) : "0"),
            Function.RoundAway => $"round({operands[0].Sql}, {NumberSql.Clamp(operands[1], 28)})",
            _ => DateSql.Call(node, operands),
        };
    }

    public override string Aggregate(Aggregate node, Operand? operand)
    {
        if (operand is not { } value || node.Kind == AggregateKind.Count)
        {
            return base.Aggregate(node, operand);
        }

        var (argument, extreme) = ((node.IsDistinct ? "DISTINCT " : "") + (value.Kind == ValueKind.Real ? NumberSql.Wide(value) : value.Sql), node.Kind == AggregateKind.Min ? "min" : "max");
        return (node.Kind, value.Kind) switch
        {
            (AggregateKind.Sum, _) => $"coalesce(sum({argument}), '0')",
            (AggregateKind.Average, ValueKind.Decimal) => NumberSql.Divide(value.Kind, $"sum({argument})", $"count({argument})"),
            (AggregateKind.Average, ValueKind.Integer) => $"(sum({argument})::float8 / count({argument}))",
            (AggregateKind.Average, _) => $"(sum({argument}) / count({argument}))",

            // These types have no min or max of their own.
            (_, ValueKind.Boolean) => $"{(node.Kind == AggregateKind.Min ? "bool_and" : "bool_or")}({value.Sql})",
            (_, ValueKind.Guid) => $"{extreme}{TextSql.InC($"{value.Sql}::text")}::uuid",
            (_, ValueKind.Binary) => $"decode({extreme}{TextSql.InC($"encode({value.Sql}, 'hex')")}, 'hex')",
            _ => _comparisons.Form(value) is { KeepsOrder: true } form ? form.Read($"{extreme}({value.Bare})") : $"{extreme}({Exact(value)})",
        };
    }

    public override string InsertOptions(Table table, IReadOnlyList<Column> columns) => columns.Any(c => Form(c).Facts is { RefusesKeys: true }) ? " OVERRIDING SYSTEM VALUE" : "";

    // The query finds a link in a table with no key, and ON CONFLICT one that another transaction is adding.
    public override string LinkRow(WriteShape shape, string values, string existing) => $"{base.LinkRow(shape, values, existing)} ON CONFLICT DO NOTHING";

    // PostgreSQL's functions take integers of one width, and find no match for a wider one.
    public override string NativeArgument(Value value, ColumnType type, List<Value> arguments, SqlScope scope) => (value.Kind, type.Store) switch
    {
        (ValueKind.Null, _) => type.Store == StoreType.Text ? "NULL" : $"NULL::{NativeTypes.Declared(type.Store)}",
        (ValueKind.List, _) when value.List.Length == 0 => $"SELECT NULL::{NativeTypes.Computed(type.Store)} WHERE false",
        (ValueKind.List, _) when value.List.Length > 1000 => $"SELECT unnest({ArrayArgument(value, type, arguments, scope)})",
        (not ValueKind.List, StoreType.Int16 or StoreType.Int32 or StoreType.Json) => $"{base.NativeArgument(value, type, arguments, scope)}::{NativeTypes.Declared(type.Store)}",
        _ => base.NativeArgument(value, type, arguments, scope),
    };

    private static string ArrayArgument(Value list, ColumnType type, List<Value> arguments, SqlScope scope)
    {
        arguments.Add(list);
        return scope.Parameter(new SqlSlot(arguments.Count - 1, type) { IsList = true });
    }
}
