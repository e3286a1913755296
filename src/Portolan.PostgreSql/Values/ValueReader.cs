using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text;
using System.Text.Json.Nodes;
using Npgsql;

namespace Portolan.PostgreSql;

/// <summary>Reads a result's value by the type that the server sent, and then makes it the kind that is wanted if nothing is lost.</summary>
internal static class ValueReader
{
    // Types from this id on are the database's own. Enums and citext are sent as their text.
    private const uint FirstOwnType = 16384;

    private static readonly UTF8Encoding StrictUtf8 = new(encoderShouldEmitUTF8Identifier: false, throwOnInvalidBytes: true);

    [ThreadStatic]
    private static byte[]? _scratch;

    /// <summary>Reads the values from the ordinal <paramref name="first"/> on.</summary>
    public static void Read(NpgsqlDataReader reader, int first, ReadOnlySpan<SqlOutput> outputs, Span<Value> row)
    {
        for (var i = 0; i < outputs.Length; i++)
        {
            ref readonly var output = ref outputs[i];
            try
            {
                // Asking for a null costs nearly as much as reading the value, so one that is not expected is found by its error.
                row[i] = !output.IsRequired && reader.IsDBNull(first + i) ? default : AsSent(reader, first + i, output.Type.Store);
                if (row[i].Kind != output.Type.Kind && !row[i].IsNull)
                {
                    row[i] = Convert(row[i], output.Type.Kind);
                }
            }
            catch (Exception error) when (error is InvalidCastException or OverflowException or ArgumentException or FormatException or NotSupportedException)
            {
                // The error itself is left out, since it may quote the value.
                row[i] = reader.IsDBNull(first + i) ? default : throw (output.Column is null && error is OverflowException or ArgumentOutOfRangeException
                    ? StoreErrors.Overflow()
                    : (PortolanException)StoreErrors.Unreadable(output.Label, output.Type));
            }
        }
    }

    // The ids of built-in types are the same in every version.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Value AsSent(NpgsqlDataReader reader, int ordinal, StoreType wanted) => reader.GetDataTypeOID(ordinal) switch
    {
        16 => Value.Of(reader.GetBoolean(ordinal)),
        17 => Value.Of(reader.GetFieldValue<byte[]>(ordinal)),
        18 => Value.Of(reader.GetFieldValue<char>(ordinal).ToString()),
        20 => Value.Of(reader.GetInt64(ordinal)),
        21 => Value.Of(reader.GetInt16(ordinal)),
        23 => Value.Of(reader.GetInt32(ordinal)),
        26 or 28 => Value.Of(reader.GetFieldValue<uint>(ordinal)),
        19 or 25 or 114 or 142 or 1043 or 3802 => Value.Of(reader.GetString(ordinal)),
        700 => Value.Of(reader.GetFloat(ordinal)),
        701 => Value.Of(reader.GetDouble(ordinal)),
        790 => Value.Of(reader.GetDecimal(ordinal)),
        1042 => Value.Of(reader.GetString(ordinal).TrimEnd(' ')),
        1082 => Epoch.Date(reader.GetInt32(ordinal)),
        1083 => Value.Of(reader.GetFieldValue<TimeOnly>(ordinal)),
        1114 or 1184 => Epoch.Moment(reader.GetInt64(ordinal)),
        1186 => Value.Of(reader.GetFieldValue<TimeSpan>(ordinal)),
        1700 => Value.Of(Numerics.Read(Bytes(reader, ordinal))),
        2950 => Value.Of(reader.GetGuid(ordinal)),
        >= FirstOwnType => StrictUtf8.GetString(Bytes(reader, ordinal)) is var text && ValueCheck.IsStorable(text) ? Value.Of(text) : throw new InvalidCastException(),
        _ when wanted == StoreType.Json && reader.GetValue(ordinal) is Array { Rank: 1 } items => Value.Of(new JsonArray([.. items.Cast<object?>().Select(Json)]).ToJsonString()),
        _ => throw new InvalidCastException(),
    };

    private static Value Convert(in Value value, ValueKind wanted) => (value.Kind, wanted) switch
    {
        (ValueKind.Integer, ValueKind.Decimal) => Value.Of((decimal)value.Integer),
        (ValueKind.Integer, ValueKind.Real) => Value.Of((double)value.Integer),
        (ValueKind.Integer, ValueKind.Boolean) when value.Integer is 0 or 1 => Value.Of(value.Boolean),
        (ValueKind.Boolean, ValueKind.Integer) => Value.Of(value.Low),
        (ValueKind.Decimal, ValueKind.Integer) when decimal.IsInteger(value.Decimal) => Value.Of((long)value.Decimal),
        (ValueKind.Decimal, ValueKind.Real) => Value.Of((double)value.Decimal),
        (ValueKind.Real, ValueKind.Decimal) => Value.Of((decimal)value.Real),
        (ValueKind.Real, ValueKind.Integer) when double.IsInteger(value.Real) => Value.Of(checked((long)value.Real)),
        (ValueKind.Text, ValueKind.Guid) => Value.Of(Guid.Parse(value.Text, CultureInfo.InvariantCulture)),
        (ValueKind.Guid, ValueKind.Text) => Value.Of(value.Guid.ToString()),
        (ValueKind.Date, ValueKind.DateTime) => Value.Of(value.Date.ToDateTime(default)),
        (ValueKind.DateTime, ValueKind.Date) when value.DateTime.TimeOfDay == default => Value.Of(DateOnly.FromDateTime(value.DateTime)),
        (ValueKind.Time, ValueKind.Duration) => Value.Of(value.Time.ToTimeSpan()),
        _ => throw new InvalidCastException(),
    };

    private static ReadOnlySpan<byte> Bytes(NpgsqlDataReader reader, int ordinal)
    {
        var buffer = _scratch ??= new byte[256];
        var length = (int)reader.GetBytes(ordinal, 0, buffer, 0, buffer.Length);
        if (length == buffer.Length)
        {
            buffer = new byte[reader.GetBytes(ordinal, 0, null, 0, 0)];
            length = (int)reader.GetBytes(ordinal, 0, buffer, 0, buffer.Length);
        }

        return buffer.AsSpan(0, length);
    }

    private static JsonNode? Json(object? item) => item switch
    {
        null => null,
        string text => text,
        bool flag => flag,
        short or int or long or decimal => System.Convert.ToDecimal(item, CultureInfo.InvariantCulture),
        float or double => System.Convert.ToDouble(item, CultureInfo.InvariantCulture),
        Guid id => id,
        DateTime moment => moment,
        DateOnly date => date.ToString("O", CultureInfo.InvariantCulture),
        _ => throw new InvalidCastException(),
    };
}
