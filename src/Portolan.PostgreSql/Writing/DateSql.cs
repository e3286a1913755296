namespace Portolan.PostgreSql;

/// <summary>Date functions. They work on timestamps with no zone, so the session's zone never matters.</summary>
internal static class DateSql
{
    private const string Day = "86400000000";
    private const string SecondsBefore1970 = "62135596800";

    /// <summary>A <c>timestamptz</c> as the <c>timestamp</c> that UTC shows, or the other way round.</summary>
    public static string OtherZoning(string moment) => $"({moment} AT TIME ZONE 'UTC')";

    /// <summary>A value as the wanted type, where one of them is an instant and the other has no zone.</summary>
    public static string Zoned(string value, StoreType type, StoreType wanted) =>
        (type, wanted) is (StoreType.Instant, StoreType.DateTime) ? OtherZoning(value)
        : (type, wanted) is (StoreType.DateTime, StoreType.Instant) ? OtherZoning($"{value}::timestamp")
        : value;

    public static string Zoned(Operand value, StoreType wanted) => Zoned(value.Sql, value.Type.Store, wanted);

    public static string Call(Call node, IReadOnlyList<Operand> operands)
    {
        var moment = operands is [var first, ..] ? Zoned(first, StoreType.DateTime) : OtherZoning("statement_timestamp()");
        return node.Function switch
        {
            Function.Year => Part("year", moment),
            Function.Month => Part("month", moment),
            Function.Day => Part("day", moment),
            Function.Hour => Part("hour", TimeOfDay(operands[0], moment)),
            Function.Minute => Part("minute", TimeOfDay(operands[0], moment)),
            Function.Second => $"floor(date_part('second', {TimeOfDay(operands[0], moment)}))::int4",
            Function.DayOfYear => Part("doy", moment),
            Function.DayOfWeek => Part("dow", moment),
            Function.StartOfDay => As(node, $"date_trunc('day', {moment}::timestamp)"),

            // An interval is multiplied as a double, which cannot count the microseconds of more than 285 years.
            Function.AddMicroseconds when NumberSql.Wide(operands[1]) is var count =>
                As(node, $"({moment} + {count} / {Day} * interval '1 day' + {count} % {Day} * interval '1 microsecond')"),
            Function.AddMonths => As(node, $"({moment} + {operands[1].Sql} * interval '1 month')"),
            Function.Microseconds when operands[0].Kind is ValueKind.Time or ValueKind.Duration => Microseconds($"{moment}::interval", ""),
            Function.Microseconds => Microseconds($"{moment}::timestamp", $" + {SecondsBefore1970}"),
            Function.Duration when NumberSql.Wide(operands[0]) is var count => $"({count} / {Day} * interval '24 hours' + {count} % {Day} * interval '1 microsecond')",
            _ => As(node, moment),
        };
    }

    private static string Part(string field, string moment) => $"date_part('{field}', {moment})::int4";

    // The epoch is a double, which holds whole seconds exactly but not their fractions.
    private static string Microseconds(string time, string shift) =>
        $"((date_part('epoch', date_trunc('second', {time}))::int8{shift}) * 1000000 + date_part('microseconds', {time})::int8 % 1000000)";

    private static string TimeOfDay(Operand value, string moment) => value.Kind == ValueKind.Time ? moment : $"{moment}::timestamp";

    private static string As(Call node, string timestamp) => node.Type.Kind == ValueKind.Date ? $"{timestamp}::date" : Zoned(timestamp, StoreType.DateTime, node.Type.Store);
}
