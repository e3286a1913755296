using System.Buffers.Binary;

namespace Portolan.Sqlite;

/// <summary>
/// A decimal as bytes that compare as it does, for use inside a statement; they are never stored. They hold its magnitude, its
/// digits padded to 29, and the count of those that matter. A negative number has them inverted.
/// </summary>
internal static class DecimalKey
{
    public const int Length = 16;

    private const int MaxDigits = 29;
    private const int Zero = 0x80;

    private static readonly UInt128[] Powers = PowersOfTen();

    public static void Write(decimal value, Span<byte> key)
    {
        var (digits, bits) = (DecimalNumbers.Digits(value), (UInt128)Zero << 120);
        if (digits != 0)
        {
            var count = 1;
            while (digits >= Powers[count])
            {
                count++;
            }

            bits = ((UInt128)(Zero + MaxDigits + count - value.Scale) << 120) | ((digits * Powers[MaxDigits - count]) << 8);
            for (; digits % 10 == 0; digits /= 10)
            {
                count--;
            }

            bits |= (uint)count;
        }

        BinaryPrimitives.WriteUInt128BigEndian(key, value < 0 ? ~bits : bits);
    }

    public static bool TryRead(ReadOnlySpan<byte> key, out decimal value)
    {
        value = 0;
        if (key.Length != Length)
        {
            return false;
        }

        var isNegative = key[0] < Zero;
        var bits = BinaryPrimitives.ReadUInt128BigEndian(key) ^ (isNegative ? UInt128.MaxValue : 0);
        var wholeDigits = (int)(bits >> 120) - Zero - MaxDigits;
        var count = Math.Max((byte)bits, wholeDigits);
        if (count is 0 or > MaxDigits || count - wholeDigits >= MaxDigits)
        {
            return bits == (UInt128)Zero << 120;
        }

        var digits = (bits << 8 >> 16) / Powers[MaxDigits - count];
        value = new decimal((int)digits, (int)(digits >> 32), (int)(digits >> 64), isNegative, (byte)(count - wholeDigits));
        return digits >> 96 == 0;
    }

    private static UInt128[] PowersOfTen()
    {
        var powers = new UInt128[MaxDigits + 1];
        for (var i = 0; i < powers.Length; i++)
        {
            powers[i] = i == 0 ? 1 : powers[i - 1] * 10;
        }

        return powers;
    }
}
