namespace Portolan.MySql;

/// <summary>Date functions with .NET's meaning.</summary>
internal static class DateSql
{
    public static string Call(Call node, IReadOnlyList<Operand> operands) => node.Function switch
    {
        Function.Now => "UTC_TIMESTAMP(6)",
        Function.Year => $"CAST(YEAR({operands[0].Sql}) AS SIGNED)",
        Function.Month => $"MONTH({operands[0].Sql})",
        Function.Day => $"DAYOFMONTH({operands[0].Sql})",
        Function.Hour => $"HOUR({operands[0].Sql})",
        Function.Minute => $"MINUTE({operands[0].Sql})",
        Function.Second => $"SECOND({operands[0].Sql})",
        Function.DayOfYear => $"DAYOFYEAR({operands[0].Sql})",
        Function.DayOfWeek => $"(DAYOFWEEK({operands[0].Sql}) - 1)",
        Function.StartOfDay => $"CAST(DATE({operands[0].Sql}) AS DATETIME(6))",
        Function.DateOf => $"DATE({operands[0].Sql})",
        Function.AddMicroseconds => Add(operands[0], operands[1], "MICROSECOND"),
        Function.AddMonths => Add(operands[0], operands[1], "MONTH"),
        Function.Microseconds => Microseconds(operands[0]),
        Function.Duration => operands[0].Sql,
        _ => throw new ArgumentException($"{node.Function} is not a function of dates.", nameof(node)),
    };

    private static string Microseconds(Operand time) => time.Kind switch
    {
        ValueKind.Duration => time.Sql,
        ValueKind.Time => $"(((HOUR({time.Sql}) * 60 + MINUTE({time.Sql})) * 60 + SECOND({time.Sql})) * 1000000 + MICROSECOND({time.Sql}))",
        _ => $"TIMESTAMPDIFF(MICROSECOND, TIMESTAMP'0001-01-01 00:00:00', {time.Sql})",
    };

    private static string Add(Operand date, Operand amount, string unit)
    {
        var sum = Failing.UnlessNull($"{date.Sql} + INTERVAL {amount.Sql} {unit}", $"{date.Sql} IS NOT NULL AND {amount.Sql} IS NOT NULL");
        return date.Kind == ValueKind.Date ? $"DATE({sum})" : sum;
    }
}
