using System.Globalization;

namespace Portolan.Sqlite;

/// <summary>
/// Decimals as SQLite's numbers. A double stands for the shortest decimal that leads back to it, so no two stand for the same
/// one, and SQLite orders them as their decimals are ordered.
/// </summary>
internal static class DecimalNumbers
{
    /// <summary>The digits that every double keeps.</summary>
    public const int SafeDigits = 15;

    private const double TwoTo53 = 9007199254740992;
    private const double TwoTo63 = 9223372036854775808;

    private static ReadOnlySpan<double> Powers =>
        [1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22];

    public static bool TryFromDouble(double number, out decimal value)
    {
        var cents = Math.Round(number * 100);
        if (Math.Abs(cents) < 1e15 && cents / 100 == number)
        {
            var digits = (long)Math.Abs(cents);
            value = new decimal((int)digits, (int)(digits >> 32), 0, cents < 0, 2);
            return true;
        }

        // SQLite compares a double with an integer by its exact value, so that is what it stands for where they can meet.
        if (Math.Abs(number) >= TwoTo53 && number is >= -TwoTo63 and < TwoTo63)
        {
            value = (long)number;
            return true;
        }

        Span<byte> text = stackalloc byte[32];
        number.TryFormat(text, out var length, default, CultureInfo.InvariantCulture);
        return TryParse(text[..length], out value);
    }

    public static bool TryParse(ReadOnlySpan<byte> text, out decimal value) => decimal.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out value);

    public static bool TryToInteger(decimal value, out long number)
    {
        var fits = decimal.IsInteger(value) && value is >= long.MinValue and <= long.MaxValue;
        number = fits ? (long)value : 0;
        return fits;
    }

    /// <summary>Gives the nearest double, and says whether that stands for the value.</summary>
    public static bool TryToDouble(decimal value, out double number)
    {
        var digits = Digits(value);
        if (digits < 1_000_000_000_000_000 && value.Scale < Powers.Length)
        {
            // Both operands are exact, so the quotient is rounded once.
            number = (value < 0 ? -(long)digits : (long)digits) / Powers[value.Scale];
            return true;
        }

        number = double.Parse(value.ToString(CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);
        return TryFromDouble(number, out var back) && back == value;
    }

    /// <summary>The nearest number that stands for no less than the value, or for no more.</summary>
    public static Value Bound(decimal value, bool above)
    {
        var whole = above ? decimal.Ceiling(value) : decimal.Floor(value);
        if ((whole == value || Math.Abs(value) >= (long)TwoTo53) && TryToInteger(whole, out var integer))
        {
            return Value.Of(integer);
        }

        TryToDouble(value, out var number);
        var excess = TryFromDouble(number, out var nearest) ? nearest.CompareTo(value) : Math.Sign(number);
        return Value.Of(above && excess < 0 ? Math.BitIncrement(number) : !above && excess > 0 ? Math.BitDecrement(number) : number);
    }

    /// <summary>The value with no exponent and no trailing zeros.</summary>
    public static string Spell(decimal value) => value.ToString("0.############################", CultureInfo.InvariantCulture);

    /// <summary>The value's digits as a whole number, without sign or scale.</summary>
    public static UInt128 Digits(decimal value)
    {
        Span<int> bits = stackalloc int[4];
        decimal.GetBits(value, bits);
        return new UInt128((uint)bits[2], ((ulong)(uint)bits[1] << 32) | (uint)bits[0]);
    }
}
