namespace Portolan.MySql;

/// <summary>Arithmetic with C#'s meaning.</summary>
internal static class NumberSql
{
    /// <summary>Holds every <c>decimal</c>: 29 digits before the point, or 28 after it.</summary>
    public const string AnyDecimal = "DECIMAL(57, 28)";

    // In a write, the server fails on a division by zero in place of giving null.
    public static string Arithmetic(Arithmetic node, string left, string symbol, string right, ServerTraits server) => (node.Operator, node.Type.Kind) switch
    {
        (ArithmeticOperator.Divide, ValueKind.Decimal) => Quotient(left, right),

        // MySQL's division of two integers overflows where it should give the least one.
        (ArithmeticOperator.Divide, not ValueKind.Real) when !server.IsMariaDb => $"(CAST({left} AS DECIMAL(19, 0)) DIV NULLIF({right}, 0))",
        (ArithmeticOperator.Divide, not ValueKind.Real) => $"({left} DIV NULLIF({right}, 0))",

        // MariaDB leaves the dividend's sign on a remainder of zero, and takes -0.00 for less than 0. An addition clears it.
        (ArithmeticOperator.Remainder, ValueKind.Decimal) => $"({left} % NULLIF({right}, 0) + 0)",
        (ArithmeticOperator.Divide or ArithmeticOperator.Remainder, _) => $"({left} {symbol} NULLIF({right}, 0))",
        (ArithmeticOperator.BitAnd or ArithmeticOperator.BitOr, _) => $"CAST({left} {symbol} {right} AS SIGNED)",
        _ => $"({left} {symbol} {right})",
    };

    public static string Cast(Operand value, ColumnType type) => (value.Kind, type.Kind) switch
    {
        (_, ValueKind.Real) when type.Store == StoreType.Single => $"CAST(CAST({value.Sql} AS FLOAT) AS DOUBLE)",
        (not ValueKind.Real, ValueKind.Real) => $"CAST({value.Sql} AS DOUBLE)",
        (ValueKind.Integer, ValueKind.Decimal) => $"CAST({value.Sql} AS DECIMAL(19, 0))",
        (ValueKind.Decimal, ValueKind.Integer) => $"({value.Sql} DIV 1)",

        // A cast is exact but stops at the largest integer, and a division fails there.
        (ValueKind.Real, ValueKind.Integer) => $"IF(ABS({value.Sql}) < 9.223372036854775807e18, CAST(TRUNCATE({value.Sql}, 0) AS SIGNED), {value.Sql} DIV 1)",

        // C# keeps 15 digits of a double, and 7 of a float.
        (ValueKind.Real, ValueKind.Decimal) =>
            $"ROUND(CAST({value.Sql} AS DECIMAL(65, 30)), LEAST({(value.Type.Store == StoreType.Single ? 6 : 14)} - FLOOR(LOG10(GREATEST(ABS({value.Sql}), 1e-30))), 28))",
        _ => value.Sql,
    };

    /// <summary>Null for a function that is not about numbers.</summary>
    public static string? Call(Function function, IReadOnlyList<Operand> operands) => function switch
    {
        Function.Abs => $"ABS({operands[0].Sql})",
        Function.Floor => Whole("FLOOR", operands[0]),
        Function.Ceiling => Whole("CEILING", operands[0]),
        Function.Round when operands is [var real] => $"ROUND({real.Sql})",
        Function.Round => RoundToEven(operands[0].Sql, Places(operands[1])),
        Function.RoundAway => $"ROUND({operands[0].Sql}, {Places(operands[1])})",
        _ => null,
    };

    // The server's own average keeps only four more places than its operand.
    public static string Average(Operand value, bool isDistinct)
    {
        var operand = isDistinct ? $"DISTINCT {value.Sql}" : value.Sql;
        return value.Kind == ValueKind.Decimal ? Quotient($"sum({operand})", $"count({operand})") : $"(CAST(sum({operand}) AS DOUBLE) / NULLIF(count({operand}), 0))";
    }

    private static string Places(Operand count) => $"LEAST(GREATEST({count.Sql}, 0), 28)";

    private static string Quotient(string left, string right) => $"ROUND(CAST({left} AS DECIMAL(65, 30)) / NULLIF({right}, 0), {Storage.Arithmetic.DecimalScale})";

    // The whole part of a short decimal is an integer to the server, and would overflow as one.
    private static string Whole(string function, Operand value) => value.Kind == ValueKind.Decimal ? $"({function}({value.Sql}) + 0.0)" : $"{function}({value.Sql})";

    // The server rounds a tie away from zero, which is wrong only where the digit before it is even.
    private static string RoundToEven(string value, string places) =>
        $"IF(MOD(ABS({value}) * CAST(RPAD('1', {places} + 1, '0') AS DECIMAL(29, 0)), 2) = 0.5, TRUNCATE({value}, {places}), ROUND({value}, {places}))";
}
