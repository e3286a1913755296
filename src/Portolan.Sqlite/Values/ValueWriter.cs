using System.Buffers;
using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text;

namespace Portolan.Sqlite;

/// <summary>Hands values to SQLite in the form of their column.</summary>
[SkipLocalsInit]
internal static class ValueWriter
{
    private const int MaxStackBytes = 768;

    /// <summary>Writes the value, or says why the form cannot hold it.</summary>
    public static string? Write(Destination to, in Value value, ColumnForm form)
    {
        switch (value.Kind)
        {
            case ValueKind.Duration when form == ColumnForm.DurationText:
                Text(to, value.Duration.ToString("c"));
                break;
            case ValueKind.Integer or ValueKind.Boolean or ValueKind.Duration:
                to.Integer(value.Low);
                break;
            case ValueKind.Text when form == ColumnForm.NumericText && WouldBeRespelled(value.Text):
                return "Its column would turn this text into a number and lose its spelling. Declare the column as TEXT.";
            case ValueKind.Text:
                Text(to, value.Text);
                break;
            case ValueKind.Null:
                to.Null();
                break;
            case ValueKind.Real when form == ColumnForm.Loose:
                Text(to, value.Real.ToString(CultureInfo.InvariantCulture));
                break;
            case ValueKind.Real:
                to.Real(value.Real);
                break;
            case ValueKind.Decimal:
                return Decimal(to, value.Decimal, form);
            case ValueKind.Binary:
                to.Blob(value.Binary);
                break;
            case ValueKind.Guid:
                Guid(to, value.Guid, form);
                break;
            case ValueKind.List:
                JsonList.Write(to, value.List);
                break;
            default:
                return Time(to, value, form);
        }

        return null;
    }

    /// <summary>The text of a GUID, date or time, as parameters have it.</summary>
    public static string Spell(in Value value)
    {
        Span<byte> text = stackalloc byte[TimeText.MaxLength];
        return value.Kind == ValueKind.Guid ? value.Guid.ToString().ToUpperInvariant() : Encoding.UTF8.GetString(text[..TimeText.Write(value, text)]);
    }

    private static void Text(Destination to, string text)
    {
        var rented = text.Length > MaxStackBytes / 3 ? ArrayPool<byte>.Shared.Rent(Encoding.UTF8.GetByteCount(text)) : null;
        var bytes = rented is null ? stackalloc byte[MaxStackBytes] : rented;
        to.Text(bytes[..Encoding.UTF8.GetBytes(text, bytes)]);
        if (rented is not null)
        {
            ArrayPool<byte>.Shared.Return(rented);
        }
    }

    private static bool WouldBeRespelled(string text) =>
        text.AsSpan().ContainsAnyInRange('0', '9')
        && double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
        && text != (long.TryParse(text, CultureInfo.InvariantCulture, out var integer)
            ? integer.ToString(CultureInfo.InvariantCulture)
            : Math.Abs(number) is >= 1e-4 and < 1e15 ? number.ToString("G15", CultureInfo.InvariantCulture) : null);

    private static string? Decimal(Destination to, decimal value, ColumnForm form)
    {
        if (form == ColumnForm.DecimalKey)
        {
            Span<byte> key = stackalloc byte[DecimalKey.Length];
            DecimalKey.Write(value, key);
            to.Blob(key);
        }
        else if (form == ColumnForm.DecimalText)
        {
            // Microsoft.Data.Sqlite spells whole numbers so, and a unique index sees only the spelling.
            Text(to, DecimalNumbers.Spell(value) + (decimal.IsInteger(value) ? ".0" : ""));
        }
        else if (form != ColumnForm.DecimalReal && DecimalNumbers.TryToInteger(value, out var integer))
        {
            to.Integer(integer);
        }
        else if (DecimalNumbers.TryToDouble(value, out var real))
        {
            to.Real(real);
        }
        else if (form is ColumnForm.DecimalNumber or ColumnForm.DecimalReal)
        {
            return $"Its column holds floating-point numbers, which cannot keep all its digits. Round it to {DecimalNumbers.SafeDigits} digits, or declare the column as {SqliteTypes.WideDecimal}.";
        }
        else
        {
            Text(to, DecimalNumbers.Spell(value));
        }

        return null;
    }

    private static void Guid(Destination to, Guid value, ColumnForm form)
    {
        Span<byte> bytes = stackalloc byte[36];
        if (form == ColumnForm.GuidBytes)
        {
            value.TryWriteBytes(bytes);
            to.Blob(bytes[..16]);
            return;
        }

        value.TryFormat(bytes, out _);
        if (form != ColumnForm.GuidLower)
        {
            Ascii.ToUpperInPlace(bytes, out _);
        }

        to.Text(bytes);
    }

    private static string? Time(Destination to, in Value value, ColumnForm form)
    {
        if (form is not (ColumnForm.UnixSeconds or ColumnForm.JulianDay))
        {
            Span<byte> text = stackalloc byte[TimeText.MaxLength];
            to.Text(text[..TimeText.Write(value, text)]);
            return null;
        }

        var ticks = value.Kind == ValueKind.Date ? value.Low * TimeSpan.TicksPerDay : value.Low;
        var number = form == ColumnForm.UnixSeconds
            ? (ticks - DateTime.UnixEpoch.Ticks) / TimeSpan.TicksPerSecond
            : TimeText.FirstJulianDay + ((double)ticks / TimeSpan.TicksPerDay);
        if (!TimeText.TryFromNumber(number, out var back) || back != ticks)
        {
            return $"Its column holds times as numbers, to the {(form == ColumnForm.UnixSeconds ? "second" : "millisecond")}, and cannot keep this one. Round it, or declare the column as TEXT.";
        }

        to.Real(number);
        return null;
    }
}
