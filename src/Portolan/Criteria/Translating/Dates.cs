using System.Linq.Expressions;
using Portolan.Storage;

namespace Portolan.Criteria;

/// <summary>The members of dates and times.</summary>
internal static class Dates
{
    public static bool IsTime(Type? type) => type == typeof(DateTime) || type == typeof(DateTimeOffset) || type == typeof(DateOnly) || type == typeof(TimeOnly);

    public static Operand Member(Translation translation, ScalarOperand time, Term term) => term.Name switch
    {
        nameof(DateTime.Year) => Part(time, term, Function.Year),
        nameof(DateTime.Month) => Part(time, term, Function.Month),
        nameof(DateTime.Day) => Part(time, term, Function.Day),
        nameof(DateTime.Hour) => Part(time, term, Function.Hour),
        nameof(DateTime.Minute) => Part(time, term, Function.Minute),
        nameof(DateTime.Second) => Part(time, term, Function.Second),
        nameof(DateTime.DayOfYear) => Part(time, term, Function.DayOfYear),
        nameof(DateTime.DayOfWeek) => Part(time, term, Function.DayOfWeek),
        nameof(DateTime.Date) when term.Owner == typeof(DateTime) => time.With(StartOfDay(time)),
        nameof(DateTimeOffset.Date) => ScalarOperand.Of(StartOfDay(time), typeof(DateTime)),
        nameof(DateTimeOffset.DateTime) => ScalarOperand.Of(time.Scalar, typeof(DateTime)),
        nameof(DateTimeOffset.UtcDateTime) => new ScalarOperand(time.Scalar, Mapping.BuiltinCodecs.Utc()),
        _ => throw translation.Unsupported(),
    };

    public static Operand Call(Translation translation, Term term, Operand[] operands) => (term.Name, operands) switch
    {
        (nameof(DateOnly.FromDateTime), [var time]) when term.Owner == typeof(DateOnly) =>
            ScalarOperand.Of(new Call(Function.DateOf, StoreType.Date, translation.Native(time).Scalar), typeof(DateOnly)),
        _ when term.Owner == typeof(TimeOnly) => throw translation.Unsupported(),
        (nameof(DateTime.AddYears), [var time, var count]) => Add(translation, Function.AddMonths, time, count, 12),
        (nameof(DateTime.AddMonths), [var time, var count]) => Add(translation, Function.AddMonths, time, count, 1),
        (nameof(DateTime.AddDays), [var time, var count]) => Add(translation, Function.AddMicroseconds, time, count, TimeSpan.MicrosecondsPerDay),
        (nameof(DateTime.AddHours), [var time, var count]) => Add(translation, Function.AddMicroseconds, time, count, TimeSpan.MicrosecondsPerHour),
        (nameof(DateTime.AddMinutes), [var time, var count]) => Add(translation, Function.AddMicroseconds, time, count, TimeSpan.MicrosecondsPerMinute),
        (nameof(DateTime.AddSeconds), [var time, var count]) => Add(translation, Function.AddMicroseconds, time, count, TimeSpan.MicrosecondsPerSecond),
        (nameof(DateTime.AddMilliseconds), [var time, var count]) => Add(translation, Function.AddMicroseconds, time, count, TimeSpan.MicrosecondsPerMillisecond),
        (nameof(DateTime.Add), [var time, CapturedOperand span]) => AddSpan(translation, time, span, 1),
        (nameof(DateTime.Subtract), [var time, CapturedOperand span]) when span.Type == typeof(TimeSpan) => AddSpan(translation, time, span, -1),
        _ => throw translation.Unsupported(),
    };

    public static Operand Operate(Translation translation, Term term, Operand[] operands) => operands is [var time, CapturedOperand span]
        ? AddSpan(translation, time, span, term.Kind == ExpressionType.Add ? 1 : -1)
        : throw translation.Refuse("A query can add a captured TimeSpan to a time, but not a stored one. Store a number, and use AddSeconds or AddDays.");

    private static ScalarOperand Part(ScalarOperand time, Term term, Function part) => ScalarOperand.Of(new Call(part, StoreType.Int32, time.Scalar), term.Type);

    private static Call StartOfDay(ScalarOperand time) => new(Function.StartOfDay, time.Scalar.Type, time.Scalar);

    private static ScalarOperand AddSpan(Translation translation, Operand time, CapturedOperand span, int sign) =>
        Add(translation, Function.AddMicroseconds, time, span.Map(typeof(long), value => sign * (((TimeSpan)value).Ticks / TimeSpan.TicksPerMicrosecond)), 1);

    private static ScalarOperand Add(Translation translation, Function function, Operand time, Operand count, long unit)
    {
        var start = translation.Native(time);
        var number = Numbers.Number(translation, count);
        var isReal = number.Type.Kind == ValueKind.Real;
        var scaled = unit == 1 ? number : Numbers.Compute(ArithmeticOperator.Multiply, number, isReal ? new Literal(Value.Of((double)unit), StoreType.Double) : new Literal(Value.Of(unit), StoreType.Int64));
        return start.With(new Call(function, start.Scalar.Type, start.Scalar, isReal ? new Cast(scaled, StoreType.Int64) : scaled));
    }
}
