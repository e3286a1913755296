using System.Data.Common;
using System.Globalization;
using System.Text;
using MySqlConnector;

namespace Portolan.MySql;

/// <summary>Turns what the driver reads into values, whichever of its options are on.</summary>
internal static class Results
{
    private static readonly UTF8Encoding Utf8 = new(encoderShouldEmitUTF8Identifier: false, throwOnInvalidBytes: true);

    public static Value Read(DbDataReader reader, int ordinal, in SqlOutput output)
    {
        try
        {
            // This is the one number that the driver reads unboxed. It would cut a decimal to fit, so the column's own type decides.
            if (output.Type.Kind == ValueKind.Integer && reader.GetFieldType(ordinal) == typeof(int))
            {
                return reader.IsDBNull(ordinal) ? default : Value.Of(reader.GetInt32(ordinal));
            }

            var stored = reader.GetValue(ordinal);
            return stored is DBNull ? default : output.Type.Kind switch
            {
                ValueKind.Integer => Value.Of(Integer(stored)),
                ValueKind.Text => Value.Of(stored as string ?? Text(stored)),
                ValueKind.Decimal => Value.Of(stored is decimal number ? number : Convert.ToDecimal(stored, CultureInfo.InvariantCulture)),
                ValueKind.Real => Value.Of(Convert.ToDouble(stored, CultureInfo.InvariantCulture)),
                ValueKind.Boolean => Value.Of(Integer(stored) != 0),
                ValueKind.DateTime => Value.Of(Moment(stored)),
                ValueKind.Date => Value.Of(Moment(stored) is { TimeOfDay.Ticks: 0 } day ? DateOnly.FromDateTime(day) : throw new InvalidCastException()),
                ValueKind.Time => Value.Of(TimeOnly.FromTimeSpan((TimeSpan)stored)),
                ValueKind.Duration => Value.Of(stored as TimeSpan? ?? new TimeSpan(checked(Integer(stored) * TimeSpan.TicksPerMicrosecond))),
                ValueKind.Guid => Value.Of(stored as Guid? ?? (stored is byte[] bytes ? new Guid(bytes, bigEndian: true) : Guid.Parse((string)stored))),
                _ => Value.Of(stored as byte[] ?? (stored is string text ? Utf8.GetBytes(text) : Bytes(reader, ordinal))),
            };
        }
        catch (Exception error) when (error is InvalidCastException or FormatException or OverflowException or ArgumentException or MySqlConversionException)
        {
            // The driver's message may quote the value, so it is left behind.
            var isTooLarge = output.Column is null && (error is OverflowException || reader.GetFieldType(ordinal) == typeof(decimal)) && error is not InvalidCastException;
            throw isTooLarge ? StoreErrors.Overflow() : StoreErrors.Unreadable(output.Label, output.Type);
        }
    }

    private static long Integer(object stored) => stored switch
    {
        int number => number,
        long number => number,
        decimal number when !decimal.IsInteger(number) => throw new InvalidCastException(),
        double or float when !double.IsInteger(Convert.ToDouble(stored, CultureInfo.InvariantCulture)) => throw new InvalidCastException(),
        _ => Convert.ToInt64(stored, CultureInfo.InvariantCulture),
    };

    private static string Text(object stored) => stored switch
    {
        byte[] bytes => Utf8.GetString(bytes),
        Guid id => id.ToString(),
        _ => throw new InvalidCastException(),
    };

    private static DateTime Moment(object stored) => stored switch
    {
        DateTime time => time,
        MySqlDateTime time => time.GetDateTime(),
        _ => DateTime.Parse((string)stored, CultureInfo.InvariantCulture, DateTimeStyles.AdjustToUniversal),
    };

    // With some options the driver takes sixteen bytes for a Guid.
    private static byte[] Bytes(DbDataReader reader, int ordinal)
    {
        var bytes = new byte[reader.GetBytes(ordinal, 0, null, 0, 0)];
        reader.GetBytes(ordinal, 0, bytes, 0, bytes.Length);
        return bytes;
    }
}
