using System.Globalization;
using System.Text;
using static Portolan.Sqlite.Sqlite3;

namespace Portolan.Sqlite;

/// <summary>Reads a result's column or a function's argument. Any column can hold any class of value, so each is converted if nothing is lost.</summary>
internal static unsafe class ValueReader
{
    public static bool TryRead(nint source, StoreType type, out Value value)
    {
        switch (sqlite3_value_type(source))
        {
            case StorageClass.Integer when type is StoreType.Int32 or StoreType.Int64 or StoreType.Int16:
                value = Value.Of(sqlite3_value_int64(source));
                return true;
            case StorageClass.Text or StorageClass.Integer or StorageClass.Real when type is StoreType.Text or StoreType.Json:
                value = Value.Of(Encoding.UTF8.GetString(TextOf(source)));
                return true;
            case StorageClass.Null:
                value = default;
                return true;
            case StorageClass.Integer:
                value = FromInteger(sqlite3_value_int64(source), type);
                break;
            case StorageClass.Real:
                value = FromReal(sqlite3_value_double(source), type);
                break;
            case StorageClass.Text:
                value = FromText(TextOf(source), type);
                break;
            default:
                value = FromBlob(new ReadOnlySpan<byte>(sqlite3_value_blob(source), sqlite3_value_bytes(source)), type);
                break;
        }

        return !value.IsNull;
    }

    // The length is asked for second, since asking for the text may convert it.
    private static ReadOnlySpan<byte> TextOf(nint source) => new(sqlite3_value_text(source), sqlite3_value_bytes(source));

    // Each of these gives null for what it cannot convert.
    private static Value FromInteger(long number, StoreType type) => type switch
    {
        StoreType.Int16 or StoreType.Int32 or StoreType.Int64 => Value.Of(number),
        StoreType.Boolean => Value.Of(number != 0),
        StoreType.Decimal => Value.Of((decimal)number),
        StoreType.Duration => Value.Of(new TimeSpan(number)),
        _ => FromReal(number, type),
    };

    private static Value FromReal(double number, StoreType type) => type switch
    {
        StoreType.Decimal => DecimalNumbers.TryFromDouble(number, out var exact) ? Value.Of(exact) : default,
        StoreType.Double => Value.Of(number),
        StoreType.Single => Value.Of((float)number),
        StoreType.DateTime or StoreType.Instant or StoreType.Date => TimeText.TryFromNumber(number, out var ticks) ? Moment(ticks, type) : default,
        StoreType.Int16 or StoreType.Int32 or StoreType.Int64 or StoreType.Boolean or StoreType.Duration
            when double.IsInteger(number) && Math.Abs(number) < long.MaxValue => FromInteger((long)number, type),
        _ => default,
    };

    private static Value FromText(ReadOnlySpan<byte> text, StoreType type) => type switch
    {
        StoreType.DateTime or StoreType.Instant or StoreType.Date => TimeText.TryParseMoment(text, out var ticks) ? Moment(ticks, type) : default,
        StoreType.Time => TimeText.TryParseTime(text, out var ticks) || TimeText.TryParseMoment(text, out ticks)
            ? Value.Of(new TimeOnly((ticks + TimeSpan.TicksPerDay) % TimeSpan.TicksPerDay))
            : default,
        StoreType.Guid => Guid.TryParse(text, out var guid) ? Value.Of(guid) : default,
        StoreType.Decimal => DecimalNumbers.TryParse(text, out var exact) ? Value.Of(exact) : default,
        StoreType.Binary => Value.Of(text.ToArray()),
        StoreType.Duration => TimeSpan.TryParse(Encoding.UTF8.GetString(text), CultureInfo.InvariantCulture, out var span) ? Value.Of(span) : default,
        StoreType.Boolean when Ascii.EqualsIgnoreCase(text, "true"u8) || Ascii.EqualsIgnoreCase(text, "t"u8) => Value.Of(true),
        StoreType.Boolean when Ascii.EqualsIgnoreCase(text, "false"u8) || Ascii.EqualsIgnoreCase(text, "f"u8) => Value.Of(false),
        _ when long.TryParse(text, CultureInfo.InvariantCulture, out var integer) => FromInteger(integer, type),
        _ => double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var real) ? FromReal(real, type) : default,
    };

    private static Value FromBlob(ReadOnlySpan<byte> bytes, StoreType type) => type switch
    {
        StoreType.Binary => Value.Of(bytes.ToArray()),
        StoreType.Guid when bytes.Length == 16 => Value.Of(new Guid(bytes)),
        StoreType.Decimal when DecimalKey.TryRead(bytes, out var exact) => Value.Of(exact),
        StoreType.Text or StoreType.Json when System.Text.Unicode.Utf8.IsValid(bytes) => Value.Of(Encoding.UTF8.GetString(bytes)),
        _ => default,
    };

    private static Value Moment(long ticks, StoreType type) =>
        type == StoreType.Date ? Value.Of(DateOnly.FromDateTime(new DateTime(ticks))) : Value.Of(new DateTime(ticks));
}
