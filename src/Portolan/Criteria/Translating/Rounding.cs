using Portolan.Storage;

namespace Portolan.Criteria;

/// <summary><see cref="Math.Round(decimal, int, MidpointRounding)"/> and its kin.</summary>
internal static class Rounding
{
    // .NET leaves a double of this size alone, and takes no more places than these.
    private const double Unrounded = 1e16;
    private const int MostPlaces = 15;
    private const double JustBelowHalf = 0.49999999999999994;

    public static Scalar Round(Translation translation, Term term, Operand[] operands)
    {
        var mode = term.Operands[^1].Detail as MidpointRounding?;
        var (value, places) = (Numbers.Number(translation, operands[0]), operands.Length > (mode is null ? 1 : 2) ? operands[1] : null);
        if (mode is not (null or MidpointRounding.ToEven or MidpointRounding.AwayFromZero) || (places is not null && term[1].Type != typeof(int)) || term.Type == typeof(float))
        {
            throw translation.Unsupported();
        }

        var isAway = mode == MidpointRounding.AwayFromZero;
        if (value.Type.Kind == ValueKind.Decimal)
        {
            return new Call(isAway ? Function.RoundAway : Function.Round, StoreType.Decimal, value, places is null ? Logic.Integer(0) : Numbers.Number(translation, places));
        }

        if (places is null)
        {
            return Whole(value, isAway);
        }

        // These are .NET's own steps, so the last digit is the same.
        var power = Numbers.Number(translation, (places as CapturedOperand ?? throw translation.Unsupported()).Map(typeof(double), n => Math.Pow(10, Math.Clamp(ObjectOrder.ToLong(n), 0, MostPlaces))));
        var rounded = Numbers.Compute(ArithmeticOperator.Divide, Whole(Numbers.Compute(ArithmeticOperator.Multiply, value, power), isAway), power);
        return Logic.If(new Comparison(ComparisonOperator.Less, new Call(Function.Abs, StoreType.Double, value), Numbers.Real(Unrounded)), rounded, value, StoreType.Double);
    }

    private static Scalar Whole(Scalar value, bool isAway) => !isAway ? new Call(Function.Round, StoreType.Double, value) : Logic.If(
        new Comparison(ComparisonOperator.Less, value, Numbers.Real(0)),
        new Call(Function.Ceiling, StoreType.Double, Numbers.Compute(ArithmeticOperator.Subtract, value, Numbers.Real(JustBelowHalf))),
        new Call(Function.Floor, StoreType.Double, Numbers.Compute(ArithmeticOperator.Add, value, Numbers.Real(JustBelowHalf))),
        StoreType.Double);
}
