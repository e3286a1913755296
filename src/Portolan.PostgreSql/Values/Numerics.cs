using System.Globalization;
using System.Text;
using static System.Buffers.Binary.BinaryPrimitives;

namespace Portolan.PostgreSql;

/// <summary>
/// Reads <c>numeric</c> as it is sent: a count, a weight, a sign and a scale, then digits in base 10,000. Npgsql refuses one with
/// more digits than a decimal has, such as a long product, where C# rounds.
/// </summary>
internal static class Numerics
{
    private const int Header = 8;
    private const int Negative = 0x4000;

    public static decimal Read(ReadOnlySpan<byte> bytes)
    {
        var (count, weight, sign, scale) = (ReadInt16BigEndian(bytes), ReadInt16BigEndian(bytes[2..]), ReadUInt16BigEndian(bytes[4..]), ReadInt16BigEndian(bytes[6..]));
        if (sign is not (0 or Negative))
        {
            throw new OverflowException("The number is not finite.");
        }

        // Four digits before and after the point together fit 64 bits.
        var (whole, fraction) = (Math.Max(weight + 1, 0), (scale + 3) / 4);
        if (whole + fraction > 4)
        {
            return ReadLong(bytes[Header..], weight, sign == Negative);
        }

        var number = 0UL;
        for (var i = weight + 1 - whole; i <= weight + fraction; i++)
        {
            number = (number * 10_000) + (i >= 0 && i < count ? ReadUInt16BigEndian(bytes[(Header + (2 * i))..]) : 0u);
        }

        number = ((4 * fraction) - scale) switch { 1 => number / 10, 2 => number / 100, 3 => number / 1000, _ => number };
        return new decimal((int)number, (int)(number >> 32), 0, sign == Negative, (byte)scale);
    }

    private static decimal ReadLong(ReadOnlySpan<byte> digits, int weight, bool isNegative)
    {
        var text = new StringBuilder(isNegative ? "-0." : "0.");
        for (var at = 0; at < digits.Length; at += 2)
        {
            text.Append(CultureInfo.InvariantCulture, $"{ReadUInt16BigEndian(digits[at..]):D4}");
        }

        return decimal.Parse(text.Append(CultureInfo.InvariantCulture, $"E{4 * (weight + 1)}").ToString(), NumberStyles.Float, CultureInfo.InvariantCulture);
    }
}
