using System.Text;

namespace Portolan.Storage;

/// <summary>Decides whether a value fits a column, so that every store refuses the same values.</summary>
internal static class ValueCheck
{
    public const string Required = "It is required. Give it a value, or declare it nullable.";

    /// <summary>Why the value does not fit, as a sentence that holds no value; null if it fits.</summary>
    public static string? Problem(Column column, in Value value) =>
        value.IsNull ? (column.IsNullable ? null : Required) : Problem(column.Type, value);

    public static string? Problem(ColumnType type, in Value value) => value.Kind switch
    {
        ValueKind.Text when value.Text.Length > type.MaxLength => $"It is longer than {type.MaxLength} characters. Shorten it, or raise MaxLength.",
        ValueKind.Text when !IsStorable(value.Text) => "It holds a NUL character or half of a surrogate pair, which not every store can keep. Remove it, or store bytes.",
        ValueKind.Binary when value.Binary.Length > type.MaxLength => $"It is longer than {type.MaxLength} bytes. Shorten it, or raise MaxLength.",
        ValueKind.Real when !double.IsFinite(value.Real) => "It is not a finite number, which not every store can keep. Use null for a missing number.",
        ValueKind.Decimal when type.Precision is { } precision && !Fits(value.Decimal, precision, type.Scale) =>
            $"It does not fit {precision - type.Scale} digits before the point and {type.Scale} after it. Round it, or raise Precision.",
        ValueKind.Integer when (type.Store == StoreType.Int32 && value.Integer != (int)value.Integer) || (type.Store == StoreType.Int16 && value.Integer != (short)value.Integer) =>
            $"It does not fit an {type.Store}. Use a wider type.",
        _ => null,
    };

    public static bool IsStorable(ReadOnlySpan<char> text)
    {
        while (text.IndexOfAnyExceptInRange('\u0001', '\uD7FF') is >= 0 and var at)
        {
            if (text[at] == '\0' || Rune.DecodeFromUtf16(text[at..], out _, out var length) != System.Buffers.OperationStatus.Done)
            {
                return false;
            }

            text = text[(at + length)..];
        }

        return true;
    }

    private static bool Fits(decimal value, int precision, int scale)
    {
        if (value.Scale > scale && decimal.Round(value, scale) != value)
        {
            return false;
        }

        var digits = precision - scale;
        return digits > 28 || Math.Abs(value) < Powers.OfTen[digits];
    }

    private static class Powers
    {
        public static readonly decimal[] OfTen = Build();

        private static decimal[] Build()
        {
            var powers = new decimal[29];
            powers[0] = 1;
            for (var i = 1; i < powers.Length; i++)
            {
                powers[i] = powers[i - 1] * 10;
            }

            return powers;
        }
    }
}
