using System.Diagnostics;
using System.Globalization;
using Portolan.Storage;

namespace Portolan.Memory;

/// <summary>Turns a call into a closure.</summary>
internal static class Functions
{
    public static Evaluator Compile(Call call, Evaluator[] operands) => (call.Function, operands) switch
    {
        (Function.Now, _) => Now(call.Type.Kind),
        (Function.Concat, _) => Lift(operands, static v => Value.Of(string.Concat(Array.ConvertAll(v, part => part.Text)))),
        (Function.Replace, _) => Lift(operands, static v => Value.Of(TextRules.Replace(v[0].Text, v[1].Text, v[2].Text))),
        (Function.Substring, [_, _, _]) => Lift(operands, static v => Value.Of(TextRules.Substring(v[0].Text, v[1].Integer, v[2].Integer))),
        (_, [var only]) => ScalarCompiler.Lift(only, OfOne(call.Function)),
        (_, [var first, var second]) => ScalarCompiler.Lift(first, second, OfTwo(call.Function)),
        _ => throw new UnreachableException(),
    };

    public static Func<Value, Value> OfOne(Function function) => function switch
    {
        Function.Length => static v => Value.Of(v.Kind == ValueKind.Binary ? v.Binary.Length : v.Text.Length),
        Function.ToUpper => static v => Value.Of(TextRules.ToUpper(v.Text)),
        Function.ToLower => static v => Value.Of(TextRules.ToLower(v.Text)),
        Function.Trim => static v => Value.Of(v.Text.Trim()),
        Function.TrimStart => static v => Value.Of(v.Text.TrimStart()),
        Function.TrimEnd => static v => Value.Of(v.Text.TrimEnd()),
        Function.Spell => static v => Value.Of(v.Kind == ValueKind.Guid ? v.Guid.ToString() : v.Integer.ToString(CultureInfo.InvariantCulture)),
        Function.Abs => Numbers.Abs,
        Function.Floor => static v => Numbers.Whole(v, MidpointRounding.ToNegativeInfinity),
        Function.Ceiling => static v => Numbers.Whole(v, MidpointRounding.ToPositiveInfinity),
        Function.Round => static v => Numbers.Whole(v, MidpointRounding.ToEven),
        Function.Year => static v => Value.Of(Moment(v).Year),
        Function.Month => static v => Value.Of(Moment(v).Month),
        Function.Day => static v => Value.Of(Moment(v).Day),
        Function.Hour => static v => Value.Of(Moment(v).Hour),
        Function.Minute => static v => Value.Of(Moment(v).Minute),
        Function.Second => static v => Value.Of(Moment(v).Second),
        Function.DayOfYear => static v => Value.Of(Moment(v).DayOfYear),
        Function.DayOfWeek => static v => Value.Of((long)Moment(v).DayOfWeek),
        Function.StartOfDay => static v => As(v.Kind, Moment(v).Date),
        Function.DateOf => static v => As(ValueKind.Date, Moment(v)),
        Function.Microseconds => static v => Value.Of(v.Kind == ValueKind.Date ? v.Low * TimeSpan.MicrosecondsPerDay : v.Low / TimeSpan.TicksPerMicrosecond),
        Function.Duration => static v => Value.Of(new TimeSpan(checked(v.Integer * TimeSpan.TicksPerMicrosecond))),
        _ => throw new UnreachableException(),
    };

    public static Func<Value, Value, Value> OfTwo(Function function) => function switch
    {
        Function.Substring => static (text, start) => Value.Of(TextRules.Substring(text.Text, start.Integer)),
        Function.IndexOf => static (text, part) => Value.Of(TextRules.IndexOf(text.Text, part.Text)),
        Function.Round => static (number, places) => Value.Of(NumberRules.Round(number.Decimal, places.Integer)),
        Function.RoundAway => static (number, places) => Value.Of(NumberRules.Round(number.Decimal, places.Integer, MidpointRounding.AwayFromZero)),
        Function.AddMicroseconds => static (time, count) => As(time.Kind, DateRules.AddMicroseconds(Moment(time), count.Integer)),
        Function.AddMonths => static (time, count) => As(time.Kind, DateRules.AddMonths(Moment(time), count.Integer)),
        _ => throw new UnreachableException(),
    };

    private static Evaluator Now(ValueKind kind) => frame => As(kind, frame.Time.GetUtcNow().UtcDateTime);

    private static Evaluator Lift(Evaluator[] operands, Func<Value[], Value> function) => frame =>
    {
        var values = ScalarCompiler.EvaluateAll(operands, frame);
        return Array.Exists(values, static v => v.IsNull) ? default : function(values);
    };

    private static DateTime Moment(Value value) => value.Kind == ValueKind.Date ? value.Date.ToDateTime(default) : value.DateTime;

    private static Value As(ValueKind kind, DateTime moment) => kind == ValueKind.Date ? Value.Of(DateOnly.FromDateTime(moment)) : Value.Of(moment);
}
