using Portolan.Storage;

namespace Portolan.Mapping;

/// <summary>Gives a decimal the same trailing zeros from every store: those of its stated scale, or none.</summary>
internal sealed class DecimalCodec(int? scale) : Codec<decimal>(typeof(decimal), StoreType.Decimal, CodecForm.Plain)
{
    public override Value Encode(decimal value) => Value.Of(value);

    public override decimal Decode(in Value value)
    {
        var number = value.Decimal;
        var wanted = scale ?? 0;
        if (number.Scale < wanted)
        {
            return number + new decimal(0, 0, 0, isNegative: false, (byte)wanted);
        }

        while (number.Scale > wanted && EndsInZero(number))
        {
            number = decimal.Round(number, number.Scale - 1);
        }

        return number;
    }

    private static bool EndsInZero(decimal number)
    {
        Span<int> bits = stackalloc int[4];
        decimal.GetBits(number, bits);

        // Both 2^32 and 2^64 end in 6.
        return ((ulong)(uint)bits[0] + (6UL * (uint)bits[1]) + (6UL * (uint)bits[2])) % 10 == 0;
    }
}
