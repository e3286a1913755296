namespace Portolan.Sqlite;

/// <summary>Writes arithmetic, conversions and calls: in SQLite's own words where those mean what C# does, and otherwise with our functions.</summary>
internal static class SqliteExpressions
{
    public static string Arithmetic(Arithmetic node, Operand left, string symbol, Operand right) => node.Type.Kind switch
    {
        ValueKind.Decimal => Apply(StoreType.Decimal, node.Operator, left, right),
        ValueKind.Real when node.Operator == ArithmeticOperator.Remainder => Apply(StoreType.Double, node.Operator, left, right),

        // A column of reals may hold a whole one as an integer.
        ValueKind.Real => $"(CAST({left.Sql} AS REAL) {symbol} {right.Sql})",

        // SQLite answers an overflow with an inexact real.
        _ when node.Operator <= ArithmeticOperator.Divide && Bits(node) > 63 => Apply(StoreType.Int64, node.Operator, left, right),
        _ => $"({left.Sql} {symbol} {right.Sql})",
    };

    public static string Cast(Operand value, ColumnType type) => (value.Kind, type.Kind) switch
    {
        (ValueKind.Decimal, ValueKind.Integer) => Apply(StoreType.Decimal, StoreType.Int64, value),
        (ValueKind.Decimal, ValueKind.Real) => Apply(StoreType.Decimal, type.Store, value),
        (ValueKind.Real, ValueKind.Integer) => Apply(StoreType.Double, StoreType.Int64, value),
        (ValueKind.Real, ValueKind.Decimal) => Apply(value.Type.Store, StoreType.Decimal, value),
        (_, ValueKind.Real) when type.Store == StoreType.Single => $"portolan_single({value.Sql})",
        (ValueKind.Integer, ValueKind.Real) => $"CAST({value.Sql} AS REAL)",
        _ => value.Sql,
    };

    public static string Call(Call node, IReadOnlyList<Operand> operands)
    {
        if (operands is not [var first, ..])
        {
            return node.Type.Kind == ValueKind.Date ? "date('now')" : "rtrim(rtrim(strftime('%Y-%m-%d %H:%M:%f', 'now'), '0'), '.')";
        }

        var (date, hour) = ($"substr({first.Sql}, 1, 10)", first.Kind == ValueKind.Time ? 1 : 12);
        string Part(int start, int length) => $"CAST(substr({first.Sql}, {start}, {length}) AS INTEGER)";

        return node.Function switch
        {
            Function.Length when first.Kind == ValueKind.Binary => $"length({first.Sql})",
            Function.Concat => $"({string.Join(" || ", operands.Select(o => o.Sql))})",

            // SQLite gives the text back for an empty pattern without looking whether the replacement is null.
            Function.Replace when operands[2].IsNullable => $"CASE WHEN {operands[2].Sql} IS NOT NULL THEN replace({Arguments(operands)}) END",
            Function.Replace => $"replace({Arguments(operands)})",
            Function.Spell when first.Kind == ValueKind.Guid => $"lower({first.Sql})",
            Function.Spell => $"CAST({first.Sql} AS TEXT)",
            Function.Abs when first.Kind != ValueKind.Decimal => $"abs({first.Sql})",
            Function.Floor or Function.Ceiling or Function.Round when first.Kind == ValueKind.Integer => first.Sql,
            Function.Year => Part(1, 4),
            Function.Month => Part(6, 2),
            Function.Day => Part(9, 2),
            Function.Hour => Part(hour, 2),
            Function.Minute => Part(hour + 3, 2),
            Function.Second => Part(hour + 6, 2),
            Function.DayOfYear => $"CAST(strftime('%j', {date}) AS INTEGER)",
            Function.DayOfWeek => $"CAST(strftime('%w', {date}) AS INTEGER)",
            Function.StartOfDay when first.Kind != ValueKind.Date => $"({date} || ' 00:00:00')",
            Function.StartOfDay or Function.DateOf => date,
            Function.AddMicroseconds or Function.AddMonths when first.Kind == ValueKind.Date => $"substr({Apply(StoreType.DateTime, node.Function, [.. operands])}, 1, 10)",
            Function.Microseconds when first.Kind == ValueKind.Duration => $"({first.Sql} / 10)",
            Function.Duration => Apply(StoreType.Int64, node.Function, first),
            _ => Apply(first.Kind == ValueKind.Real ? StoreType.Double : first.Kind == ValueKind.Text ? StoreType.Text : first.Type.Store, node.Function, [.. operands]),
        };
    }

    private static string Apply(StoreType type, Enum operation, params Operand[] operands) => $"{FunctionTable.Name(type, operation)}({Arguments(operands)})";

    private static string Arguments(IEnumerable<Operand> operands) => string.Join(", ", operands.Select(o => o.Sql));

    // The bits, with the sign, that an integer's value can need at most. Only a leaf is bound by its type.
    private static int Bits(Scalar node, int depth = 0) => node switch
    {
        _ when depth > 8 => 64,
        Arithmetic { Operator: ArithmeticOperator.Multiply } product => Bits(product.Left, depth + 1) + Bits(product.Right, depth + 1) - 1,
        Arithmetic other => Math.Max(Bits(other.Left, depth + 1), Bits(other.Right, depth + 1)) + 1,
        ColumnRef or Argument or Literal or Storage.Call { Function: not Function.Abs } when node.Type.Store is StoreType.Int16 or StoreType.Int32 => 32,
        _ => 64,
    };
}
