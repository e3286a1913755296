using System.Linq.Expressions;
using System.Reflection;
using Portolan.Storage;

namespace Portolan.Criteria;

/// <summary><see cref="TimeSpan"/>, and the time between two others. All of it is integer arithmetic on microseconds.</summary>
internal static class Durations
{
    public static Operand Member(Translation translation, Operand span, Term term)
    {
        var count = Microseconds(translation, span);
        return ScalarOperand.Of(term.Name switch
        {
            nameof(TimeSpan.Ticks) => Ticks(count),
            nameof(TimeSpan.Days) => Whole(count, TimeSpan.MicrosecondsPerDay),
            nameof(TimeSpan.Hours) => Rest(Whole(count, TimeSpan.MicrosecondsPerHour), TimeSpan.HoursPerDay),
            nameof(TimeSpan.Minutes) => Rest(Whole(count, TimeSpan.MicrosecondsPerMinute), TimeSpan.MinutesPerHour),
            nameof(TimeSpan.Seconds) => Rest(Whole(count, TimeSpan.MicrosecondsPerSecond), TimeSpan.SecondsPerMinute),
            nameof(TimeSpan.Milliseconds) => Rest(Whole(count, TimeSpan.MicrosecondsPerMillisecond), TimeSpan.MillisecondsPerSecond),

            // .NET divides the ticks, and the last digit depends on that.
            _ when TicksPer(term.Name, "Total") is { } unit => Numbers.Compute(ArithmeticOperator.Divide, new Cast(Ticks(count), StoreType.Double), Numbers.Real(unit)),
            _ => throw translation.Unsupported(),
        }, term.Type);
    }

    public static Operand Call(Translation translation, Term term, Operand[] operands) => (term.Name, operands) switch
    {
        (nameof(TimeSpan.Add), [var left, var right]) => Add(translation, left, right),
        (nameof(TimeSpan.Subtract), [var left, var right]) => Between(translation, left, right),
        (nameof(TimeSpan.Negate), [var span]) => Of(Negated(Microseconds(translation, span))),
        (nameof(TimeSpan.Duration), [var span]) => Of(new Call(Function.Abs, StoreType.Int64, Microseconds(translation, span))),
        (_, [var count]) when TicksPer(term.Name, "From") is { } unit => Of(Scaled(Numbers.Number(translation, count), unit)),
        _ => throw translation.Unsupported(),
    };

    public static Operand Operate(Translation translation, Term term, Operand[] operands) => (term.Kind, operands) switch
    {
        (ExpressionType.Add, [var left, var right]) => Add(translation, left, right),

        // Going from one time of day to another may pass midnight.
        (ExpressionType.Subtract, [var left, var right]) when term.Owner == typeof(TimeOnly) => Of(Rest(
            Numbers.Compute(ArithmeticOperator.Add, Microseconds(translation, Between(translation, left, right)), Numbers.Integer(TimeSpan.MicrosecondsPerDay)), TimeSpan.MicrosecondsPerDay)),
        (ExpressionType.Subtract, [var left, var right]) => Between(translation, left, right),
        (ExpressionType.Negate, [var span]) => Of(Negated(Microseconds(translation, span))),
        _ => throw translation.Unsupported(),
    };

    /// <summary>A call of a constructor. Its parts carry over, so 25 hours have a day and one hour.</summary>
    public static ScalarOperand Make(Translation translation, Term term, Operand[] operands) => Of(((ConstructorInfo)term.Detail!).GetParameters()
        .Zip(operands, (part, operand) => (Unit: part.Name!, Count: Numbers.Number(translation, operand)))
        .Select(part => part.Unit switch
        {
            "ticks" => Whole(part.Count, TimeSpan.TicksPerMicrosecond),
            "microseconds" => part.Count,
            _ => Scaled(part.Count, TicksPer(char.ToUpperInvariant(part.Unit[0]) + part.Unit[1..], "")!.Value),
        })
        .Aggregate((sum, part) => Numbers.Compute(ArithmeticOperator.Add, sum, part)));

    /// <summary>One time or duration less another.</summary>
    public static ScalarOperand Between(Translation translation, Operand end, Operand start)
    {
        // A captured time is converted as the member beside it is, just as in a comparison.
        var (last, first) = Comparisons.Pair(translation, end is CapturedOperand ? end : translation.Native(end), start is CapturedOperand ? start : translation.Native(start));
        return Of(Numbers.Compute(ArithmeticOperator.Subtract, Microseconds(translation, last), Microseconds(translation, first)));
    }

    /// <summary>The length of a duration, or how far a date or time lies from the least of its type.</summary>
    public static Scalar Microseconds(Translation translation, Operand time) => translation.Native(time).Scalar switch
    {
        Call { Function: Function.Duration, Operands: [var count] } => count,
        Literal { Value.IsNull: true } => Logic.Null(StoreType.Int64),
        var value => new Call(Function.Microseconds, StoreType.Int64, value),
    };

    public static ScalarOperand Of(Scalar microseconds) => ScalarOperand.Of(new Call(Function.Duration, StoreType.Duration, microseconds), typeof(TimeSpan));

    public static Scalar Negated(Scalar count) => Numbers.Compute(ArithmeticOperator.Subtract, Numbers.Integer(0), count);

    public static Scalar Ticks(Scalar microseconds) => Numbers.Compute(ArithmeticOperator.Multiply, microseconds, Numbers.Integer(TimeSpan.TicksPerMicrosecond));

    public static Scalar Whole(Scalar count, long unit) => Numbers.Compute(ArithmeticOperator.Divide, count, Numbers.Integer(unit));

    public static Scalar Rest(Scalar count, long unit) => Numbers.Compute(ArithmeticOperator.Remainder, count, Numbers.Integer(unit));

    private static ScalarOperand Add(Translation translation, Operand left, Operand right) =>
        Of(Numbers.Compute(ArithmeticOperator.Add, Microseconds(translation, left), Microseconds(translation, right)));

    private static Scalar Scaled(Scalar count, long ticks) => count.Type.Kind == ValueKind.Real
        ? Whole(new Cast(Numbers.Compute(ArithmeticOperator.Multiply, count, Numbers.Real(ticks)), StoreType.Int64), TimeSpan.TicksPerMicrosecond)
        : Numbers.Compute(ArithmeticOperator.Multiply, count, Numbers.Integer(ticks / TimeSpan.TicksPerMicrosecond));

    private static long? TicksPer(string member, string prefix) => !member.StartsWith(prefix, StringComparison.Ordinal) ? null : member[prefix.Length..] switch
    {
        nameof(TimeSpan.Days) => TimeSpan.TicksPerDay,
        nameof(TimeSpan.Hours) => TimeSpan.TicksPerHour,
        nameof(TimeSpan.Minutes) => TimeSpan.TicksPerMinute,
        nameof(TimeSpan.Seconds) => TimeSpan.TicksPerSecond,
        nameof(TimeSpan.Milliseconds) => TimeSpan.TicksPerMillisecond,
        _ => null,
    };
}
