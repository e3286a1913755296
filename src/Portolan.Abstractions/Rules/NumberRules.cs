using System.Numerics;

namespace Portolan;

/// <summary>
/// What division and rounding mean in a query, wherever it runs. Dividing by zero gives null, and a result that its type cannot
/// hold throws <see cref="OverflowException"/>.
/// </summary>
internal static class NumberRules
{
    /// <summary>The places to which a decimal quotient or average is rounded.</summary>
    public const int DecimalScale = 12;

    private const decimal HalfOfLastPlace = 0.0000000000005m;

    public static long? Divide(long left, long right) => right == 0 ? null : checked(left / right);

    // The smallest integer has no quotient by -1, but it does have a remainder.
    public static long? Remainder(long left, long right) => right switch { 0 => null, -1 => 0, _ => left % right };

    public static double? Divide(double left, double right) => right == 0 ? null : left / right;

    public static double? Remainder(double left, double right) => right == 0 ? null : left % right;

    /// <summary>The quotient, rounded half away from zero to <see cref="DecimalScale"/> places.</summary>
    public static decimal? Divide(decimal left, decimal right)
    {
        if (right == 0)
        {
            return null;
        }

        var quotient = left / right;
        var rounded = decimal.Round(quotient, DecimalScale, MidpointRounding.AwayFromZero);

        // The division has rounded once already, and may have made a tie of what lies just below one.
        return Math.Abs(rounded - quotient) == HalfOfLastPlace && IsTooLarge(quotient, left, right)
            ? decimal.Round(quotient, DecimalScale, MidpointRounding.ToZero)
            : rounded;
    }

    public static decimal? Remainder(decimal left, decimal right) => right == 0 ? null : left % right;

    /// <summary>Rounds to between 0 and 28 places.</summary>
    public static decimal Round(decimal value, long places, MidpointRounding mode = MidpointRounding.ToEven) => decimal.Round(value, (int)Math.Clamp(places, 0, 28), mode);

    private static bool IsTooLarge(decimal quotient, decimal left, decimal right) =>
        Digits(quotient) * Digits(right) * BigInteger.Pow(10, left.Scale) > Digits(left) * BigInteger.Pow(10, quotient.Scale + right.Scale);

    private static BigInteger Digits(decimal value)
    {
        Span<int> bits = stackalloc int[4];
        decimal.GetBits(value, bits);
        return new BigInteger(new decimal(bits[0], bits[1], bits[2], isNegative: false, scale: 0));
    }
}
