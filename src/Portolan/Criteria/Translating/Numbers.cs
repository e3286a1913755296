using System.Linq.Expressions;
using Portolan.Storage;

namespace Portolan.Criteria;

/// <summary>The arithmetic operators, and the methods of <see cref="Math"/> and of enums.</summary>
internal static class Numbers
{
    public static Operand Operate(Translation translation, Term term, Operand[] operands)
    {
        var type = Reflected.Core(term.Type);
        if (type == typeof(string))
        {
            return Texts.Concat(translation, operands);
        }

        if (Dates.IsTime(type))
        {
            return Dates.Operate(translation, term, operands);
        }

        if (type == typeof(TimeSpan) && ObjectCalls.IsLibrary(term.Owner))
        {
            return Durations.Operate(translation, term, operands);
        }

        if (!Reflected.IsNumber(type) || (term.Owner is not null && term.Owner != typeof(decimal)) || (type == typeof(ulong) && term.Kind is not (ExpressionType.Add or ExpressionType.Multiply)))
        {
            throw translation.Unsupported();
        }

        var values = Array.ConvertAll(operands, operand => Number(translation, operand));
        return ScalarOperand.Of(term.Kind switch
        {
            ExpressionType.UnaryPlus => values[0],
            ExpressionType.Negate => Compute(ArithmeticOperator.Subtract, Zero(values[0].Type), values[0]),
            ExpressionType.Add => Compute(ArithmeticOperator.Add, values[0], values[1]),
            ExpressionType.Subtract => Compute(ArithmeticOperator.Subtract, values[0], values[1]),
            ExpressionType.Multiply => Compute(ArithmeticOperator.Multiply, values[0], values[1]),
            ExpressionType.Divide => Compute(ArithmeticOperator.Divide, values[0], values[1]),
            ExpressionType.Modulo => Compute(ArithmeticOperator.Remainder, values[0], values[1]),
            ExpressionType.And => Compute(ArithmeticOperator.BitAnd, values[0], values[1]),
            _ => Compute(ArithmeticOperator.BitOr, values[0], values[1]),
        }, type);
    }

    public static Operand Call(Translation translation, Term term, Operand[] operands)
    {
        if (term.Name == nameof(Math.Round))
        {
            return ScalarOperand.Of(Rounding.Round(translation, term, operands), term.Type);
        }

        var values = Array.ConvertAll(operands, operand => Number(translation, operand));
        var type = Widest(values[0].Type);
        return ScalarOperand.Of((term.Name, values) switch
        {
            (nameof(Math.Abs), [var x]) => new Call(Function.Abs, type, x),
            (nameof(Math.Floor), [var x]) => new Call(Function.Floor, type, x),
            (nameof(Math.Ceiling), [var x]) => new Call(Function.Ceiling, type, x),
            (nameof(Math.Truncate), [var x]) => Logic.If(Less(x, Zero(type)), new Call(Function.Ceiling, type, x), new Call(Function.Floor, type, x), type),
            (nameof(Math.Min), [var x, var y]) => Logic.If(Logic.Or(Less(x, y), Logic.IsNull(x)), x, y, type),
            (nameof(Math.Max), [var x, var y]) => Logic.If(Logic.Or(Less(y, x), Logic.IsNull(x)), x, y, type),
            (nameof(Math.Clamp), [var x, var least, var most]) => Logic.NullIf(Logic.Or(Logic.IsNull(least), Logic.IsNull(most)), new Choice([(Less(x, least), least), (Less(most, x), most)], x, type)),
            (nameof(Math.Sign), [var x]) =>
                Logic.NullIf(Logic.IsNull(x), new Choice([(Less(x, Zero(type)), Logic.Integer(-1)), (Less(Zero(type), x), Logic.Integer(1))], Logic.Integer(0), StoreType.Int32)),
            _ => throw translation.Unsupported(),
        }, term.Type);
    }

    public static Scalar HasFlag(Translation translation, Operand value, Operand flag)
    {
        var (flags, wanted) = Comparisons.Pair(translation, value is CapturedOperand ? value : translation.Native(value), flag is CapturedOperand ? flag : translation.Native(flag));
        return Logic.Equal(Compute(ArithmeticOperator.BitAnd, flags.Scalar, wanted.Scalar), wanted.Scalar);
    }

    public static Arithmetic Compute(ArithmeticOperator op, Scalar left, Scalar right) => new(op, left, right, Widest(left.Type));

    public static ColumnType Widest(ColumnType type) => type.Kind switch
    {
        ValueKind.Integer => StoreType.Int64,
        ValueKind.Real => StoreType.Double,
        _ => type.Store,
    };

    /// <summary>The default of any struct that a column holds.</summary>
    public static Literal Zero(ColumnType type) => new(new(type.Kind, 0), type.Store);

    public static Literal Integer(long number) => new(Value.Of(number), StoreType.Int64);

    public static Literal Real(double number) => new(Value.Of(number), StoreType.Double);

    public static Scalar Number(Translation translation, Operand operand) =>
        translation.Native(operand).Scalar is { Type.Kind: ValueKind.Integer or ValueKind.Real or ValueKind.Decimal } number ? number : throw translation.Unsupported();

    private static Comparison Less(Scalar left, Scalar right) => new(ComparisonOperator.Less, left, right);
}
