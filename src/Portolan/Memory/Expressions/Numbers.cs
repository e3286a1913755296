using System.Diagnostics;
using Portolan.Storage;

namespace Portolan.Memory;

/// <summary>Arithmetic on values that are not null. A result that its kind cannot hold throws <see cref="OverflowException"/>.</summary>
internal static class Numbers
{
    public static Func<Value, Value, Value> Operation(Arithmetic arithmetic) => Operation(arithmetic.Type.Kind, arithmetic.Operator);

    public static Func<Value, Value, Value> Operation(ValueKind kind, ArithmeticOperator op) => (kind, op) switch
    {
        (ValueKind.Real, ArithmeticOperator.Add) => static (a, b) => Value.Of(a.Real + b.Real),
        (ValueKind.Real, ArithmeticOperator.Subtract) => static (a, b) => Value.Of(a.Real - b.Real),
        (ValueKind.Real, ArithmeticOperator.Multiply) => static (a, b) => Value.Of(a.Real * b.Real),
        (ValueKind.Real, ArithmeticOperator.Divide) => static (a, b) => NumberRules.Divide(a.Real, b.Real) is { } r ? Value.Of(r) : default,
        (ValueKind.Real, ArithmeticOperator.Remainder) => static (a, b) => NumberRules.Remainder(a.Real, b.Real) is { } r ? Value.Of(r) : default,
        (ValueKind.Decimal, ArithmeticOperator.Add) => static (a, b) => Value.Of(a.Decimal + b.Decimal),
        (ValueKind.Decimal, ArithmeticOperator.Subtract) => static (a, b) => Value.Of(a.Decimal - b.Decimal),
        (ValueKind.Decimal, ArithmeticOperator.Multiply) => static (a, b) => Value.Of(a.Decimal * b.Decimal),
        (ValueKind.Decimal, ArithmeticOperator.Divide) => static (a, b) => NumberRules.Divide(a.Decimal, b.Decimal) is { } r ? Value.Of(r) : default,
        (ValueKind.Decimal, ArithmeticOperator.Remainder) => static (a, b) => NumberRules.Remainder(a.Decimal, b.Decimal) is { } r ? Value.Of(r) : default,

        // Integers, and the kinds that are held as one, such as durations.
        (_, ArithmeticOperator.Add) => (a, b) => new(kind, checked(a.Low + b.Low)),
        (_, ArithmeticOperator.Subtract) => (a, b) => new(kind, checked(a.Low - b.Low)),
        (_, ArithmeticOperator.Multiply) => (a, b) => new(kind, checked(a.Low * b.Low)),
        (_, ArithmeticOperator.Divide) => (a, b) => NumberRules.Divide(a.Low, b.Low) is { } r ? new(kind, r) : default,
        (_, ArithmeticOperator.Remainder) => (a, b) => NumberRules.Remainder(a.Low, b.Low) is { } r ? new(kind, r) : default,
        (_, ArithmeticOperator.BitAnd) => (a, b) => new(kind, a.Low & b.Low),
        (_, ArithmeticOperator.BitOr) => (a, b) => new(kind, a.Low | b.Low),
        _ => throw new UnreachableException(),
    };

    public static Func<Value, Value> Conversion(ColumnType from, ColumnType to) => (from.Kind, to.Kind) switch
    {
        (ValueKind.Real, ValueKind.Real) when to.Store == StoreType.Single => static v => Value.Of((float)v.Real),
        (ValueKind.Real, ValueKind.Integer) => static v => Value.Of(checked((long)v.Real)),
        (ValueKind.Real, ValueKind.Decimal) when from.Store == StoreType.Single => static v => Value.Of((decimal)(float)v.Real),
        (ValueKind.Real, ValueKind.Decimal) => static v => Value.Of((decimal)v.Real),
        (ValueKind.Decimal, ValueKind.Integer) => static v => Value.Of((long)v.Decimal),
        (ValueKind.Decimal, ValueKind.Real) when to.Store == StoreType.Single => static v => Value.Of((float)v.Decimal),
        (ValueKind.Decimal, ValueKind.Real) => static v => Value.Of((double)v.Decimal),
        (ValueKind.Integer, ValueKind.Real) when to.Store == StoreType.Single => static v => Value.Of((float)v.Integer),
        (ValueKind.Integer, ValueKind.Real) => static v => Value.Of((double)v.Integer),
        (ValueKind.Integer, ValueKind.Decimal) => static v => Value.Of((decimal)v.Integer),
        (ValueKind.Boolean, ValueKind.Integer) => static v => Value.Of(v.Low),
        _ => static v => v,
    };

    public static Value Abs(Value value) => value.Kind switch
    {
        ValueKind.Real => Value.Of(Math.Abs(value.Real)),
        ValueKind.Decimal => Value.Of(Math.Abs(value.Decimal)),
        _ => new(value.Kind, Math.Abs(value.Low)),
    };

    /// <summary>A whole number, in the direction of <paramref name="mode"/>.</summary>
    public static Value Whole(Value value, MidpointRounding mode) => value.Kind switch
    {
        ValueKind.Real => Value.Of(Math.Round(value.Real, mode)),
        ValueKind.Decimal => Value.Of(Math.Round(value.Decimal, mode)),
        _ => value,
    };
}
