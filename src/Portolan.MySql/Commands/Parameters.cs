using System.Globalization;
using System.Text;

namespace Portolan.MySql;

/// <summary>Values as the driver takes them.</summary>
internal static class Parameters
{
    /// <summary>The <see cref="SqlSlot.Part"/> of a list that is sent as one JSON array of rows.</summary>
    public const int AsJson = -2;

    private static readonly string[] Names = [.. Enumerable.Range(0, 128).Select(n => $"@p{n}")];

    public static string Name(int number) => number < Names.Length ? Names[number] : $"@p{number}";

    public static object Of(in SqlSlot slot, in Value value, MySqlDialect dialect) =>
        slot.IsList ? Json(value.List) : Of(slot.Target is { } column && !value.IsNull ? dialect.Form(column).Fit(value) : value);

    public static object Of(in Value value) => value.Kind switch
    {
        ValueKind.Null => DBNull.Value,
        ValueKind.Guid => value.Guid.ToString(),
        ValueKind.Duration => value.Low / TimeSpan.TicksPerMicrosecond,
        _ => value.ToObject()!,
    };

    /// <summary>The fewest bytes that the value takes in a statement.</summary>
    public static long LeastBytes(in Value value) => value.Kind switch
    {
        ValueKind.Text => value.Text.Length < 1024 ? value.Text.Length : Encoding.UTF8.GetByteCount(value.Text),
        ValueKind.Binary => value.Binary.Length,
        ValueKind.Guid => 36,
        ValueKind.List => value.List.Sum(item => LeastBytes(item) + 2),
        _ => 1,
    };

    /// <summary>The most bytes that the value takes in a statement.</summary>
    public static long MostBytes(in Value value) => 48 + value.Kind switch
    {
        ValueKind.Text => 3L * value.Text.Length,
        ValueKind.Binary => 2L * value.Binary.Length,
        _ => 0,
    };

    /// <summary>A value that is not null as the text that the server reads as its type; bytes in hexadecimal.</summary>
    public static string Text(in Value value) => value.Kind switch
    {
        ValueKind.Boolean => value.Boolean ? "1" : "0",
        ValueKind.Binary => Convert.ToHexString(value.Binary),
        ValueKind.DateTime => value.DateTime.ToString("yyyy-MM-dd HH:mm:ss.ffffff", CultureInfo.InvariantCulture),
        ValueKind.Date => value.Date.ToString("yyyy-MM-dd", CultureInfo.InvariantCulture),
        ValueKind.Time => value.Time.ToString("HH:mm:ss.ffffff", CultureInfo.InvariantCulture),
        _ => Convert.ToString(Of(value), CultureInfo.InvariantCulture)!,
    };

    // Each row is the item's position and then its values, all as JSON strings, which keeps every digit of a number.
    private static string Json(Value[] items)
    {
        var json = new StringBuilder("[");
        for (var i = 0; i < items.Length; i++)
        {
            json.Append(i == 0 ? "[" : ",[").Append(i);
            foreach (ref readonly var value in items[i].Kind == ValueKind.List ? items[i].List : items.AsSpan(i, 1))
            {
                json.Append(",\"").Append(System.Text.Json.JsonEncodedText.Encode(Text(value)).Value).Append('"');
            }

            json.Append(']');
        }

        return json.Append(']').ToString();
    }
}
