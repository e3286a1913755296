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
        nameof(DateTime.Millisecond) =>
            ScalarOperand.Of(Durations.Rest(Durations.Whole(Durations.Microseconds(translation, time), TimeSpan.MicrosecondsPerMillisecond), TimeSpan.MillisecondsPerSecond), term.Type),
        nameof(DateTime.Ticks) or nameof(DateTimeOffset.UtcTicks) => ScalarOperand.Of(Durations.Ticks(Durations.Microseconds(translation, time)), term.Type),
        nameof(DateTime.TimeOfDay) => Durations.Of(Durations.Rest(Durations.Microseconds(translation, time), TimeSpan.MicrosecondsPerDay)),
        nameof(DateOnly.DayNumber) => ScalarOperand.Of(Durations.Whole(Durations.Microseconds(translation, time), TimeSpan.MicrosecondsPerDay), term.Type),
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
        (nameof(DateOnly.ToDateTime), [var day, var time]) => Add(translation, Function.AddMicroseconds, CapturedOperand.Fixed(DateTime.MinValue, typeof(DateTime)), ScalarOperand.Of(
            Numbers.Compute(ArithmeticOperator.Add, Durations.Microseconds(translation, day), Durations.Microseconds(translation, time)), typeof(long)), 1),
        (nameof(TimeOnly.ToTimeSpan), [var time]) => Durations.Of(Durations.Microseconds(translation, time)),
        _ when term.Owner == typeof(TimeOnly) => throw translation.Unsupported(),
        (nameof(DateTime.AddYears), [var time, var count]) => Add(translation, Function.AddMonths, time, count, 12),
        (nameof(DateTime.AddMonths), [var time, var count]) => Add(translation, Function.AddMonths, time, count, 1),
        (nameof(DateTime.AddDays), [var time, var count]) => Add(translation, Function.AddMicroseconds, time, count, TimeSpan.MicrosecondsPerDay),
        (nameof(DateTime.AddHours), [var time, var count]) => Add(translation, Function.AddMicroseconds, time, count, TimeSpan.MicrosecondsPerHour),
        (nameof(DateTime.AddMinutes), [var time, var count]) => Add(translation, Function.AddMicroseconds, time, count, TimeSpan.MicrosecondsPerMinute),
        (nameof(DateTime.AddSeconds), [var time, var count]) => Add(translation, Function.AddMicroseconds, time, count, TimeSpan.MicrosecondsPerSecond),
        (nameof(DateTime.AddMilliseconds), [var time, var count]) => Add(translation, Function.AddMicroseconds, time, count, TimeSpan.MicrosecondsPerMillisecond),
        (nameof(DateTime.Add), [var time, var span]) => AddSpan(translation, time, span, isBack: false),
        (nameof(DateTime.Subtract), [var end, var start]) when term.Type == typeof(TimeSpan) => Durations.Between(translation, end, start),
        (nameof(DateTime.Subtract), [var time, var span]) => AddSpan(translation, time, span, isBack: true),
        _ => throw translation.Unsupported(),
    };

    public static Operand Operate(Translation translation, Term term, Operand[] operands) => operands is [var time, var span] && IsTime(term.Owner)
        ? AddSpan(translation, time, span, isBack: term.Kind == ExpressionType.Subtract)
        : throw translation.Unsupported();

    /// <summary>Whether it is <c>new DateTime(year, month, day)</c>, or such a <see cref="DateOnly"/>.</summary>
    public static bool IsDay(RecordOperand record) => record.Parts.Length == 3 && record.Parts[0].Type == typeof(int) && (record.Made == typeof(DateTime) || record.Made == typeof(DateOnly));

    /// <summary>That day as one value, which is null if the month has no such day.</summary>
    public static ScalarOperand Day(Translation translation, RecordOperand record)
    {
        var parts = Array.ConvertAll(record.Parts, part => Numbers.Number(translation, part.Value));
        var months = Numbers.Compute(ArithmeticOperator.Add, Numbers.Compute(ArithmeticOperator.Multiply, Passed(parts[0]), Numbers.Integer(12)), Passed(parts[1]));
        var first = Add(translation, Function.AddMonths, CapturedOperand.Fixed(DateTime.MinValue, typeof(DateTime)), ScalarOperand.Of(months, typeof(long)), 1);
        var day = Add(translation, Function.AddMicroseconds, first, ScalarOperand.Of(Passed(parts[2]), typeof(long)), TimeSpan.MicrosecondsPerDay).Scalar;
        var exists = Logic.And(Logic.Equal(new Call(Function.Month, StoreType.Int32, day), parts[1]), Logic.Equal(new Call(Function.Day, StoreType.Int32, day), parts[2]));
        return ScalarOperand.Of(Logic.NullIf(Logic.Not(exists), record.Made == typeof(DateOnly) ? new Call(Function.DateOf, StoreType.Date, day) : day), record.Made!);

        static Scalar Passed(Scalar ordinal) => Numbers.Compute(ArithmeticOperator.Subtract, ordinal, Numbers.Integer(1));
    }

    private static ScalarOperand Part(ScalarOperand time, Term term, Function part) => ScalarOperand.Of(new Call(part, StoreType.Int32, time.Scalar), term.Type);

    private static Call StartOfDay(ScalarOperand time) => new(Function.StartOfDay, time.Scalar.Type, time.Scalar);

    private static ScalarOperand AddSpan(Translation translation, Operand time, Operand span, bool isBack)
    {
        var count = span is CapturedOperand captured
            ? Numbers.Number(translation, captured.Map(typeof(long), value => ((TimeSpan)value).Ticks / TimeSpan.TicksPerMicrosecond))
            : Durations.Microseconds(translation, span);
        return Add(translation, Function.AddMicroseconds, time, ScalarOperand.Of(isBack ? Durations.Negated(count) : count, typeof(long)), 1);
    }

    private static ScalarOperand Add(Translation translation, Function function, Operand time, Operand count, long unit)
    {
        var start = translation.Native(time);
        var number = Numbers.Number(translation, count);
        var isReal = number.Type.Kind == ValueKind.Real;
        var scaled = unit == 1 ? number : Numbers.Compute(ArithmeticOperator.Multiply, number, isReal ? Numbers.Real(unit) : Numbers.Integer(unit));
        return start.With(new Call(function, start.Scalar.Type, start.Scalar, isReal ? new Cast(scaled, StoreType.Int64) : scaled));
    }
}
