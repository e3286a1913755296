using System.Buffers;
using System.Globalization;
using System.Text;

namespace Portolan.Sqlite;

/// <summary>A list as one JSON parameter, so that a statement serves lists of every length. What JSON would not keep exactly goes as text.</summary>
internal static class JsonList
{
    [ThreadStatic]
    private static ArrayBufferWriter<byte>? _spare;

    public static void Write(Destination to, Value[] items)
    {
        var json = _spare ?? new ArrayBufferWriter<byte>();
        json.ResetWrittenCount();
        Append(json, items);
        to.Text(json.WrittenSpan);
        _spare = json.Capacity <= 1 << 16 ? json : null;
    }

    /// <summary>The SQL that turns an item, as <c>json_each</c> gives it, into a value of its type.</summary>
    public static string Item(string sql, ColumnType type) => type.Kind switch
    {
        ValueKind.Real => $"portolan_double({sql})",
        ValueKind.Binary => $"unhex({sql})",
        _ => sql,
    };

    private static void Append(ArrayBufferWriter<byte> json, Value[] items)
    {
        json.Write("["u8);
        for (var i = 0; i < items.Length; i++)
        {
            ref readonly var item = ref items[i];
            json.Write(i == 0 ? default : ","u8);
            if (item.Kind is ValueKind.Integer or ValueKind.Boolean or ValueKind.Duration)
            {
                item.Low.TryFormat(json.GetSpan(20), out var length, default, CultureInfo.InvariantCulture);
                json.Advance(length);
            }
            else if (item.Kind == ValueKind.List)
            {
                Append(json, item.List);
            }
            else
            {
                Append(json, item.Kind switch
                {
                    ValueKind.Text => item.Text,
                    ValueKind.Real => item.Real.ToString(CultureInfo.InvariantCulture),
                    ValueKind.Decimal => DecimalNumbers.Spell(item.Decimal),
                    ValueKind.Binary => Convert.ToHexString(item.Binary),
                    _ => ValueWriter.Spell(item),
                });
            }
        }

        json.Write("]"u8);
    }

    private static void Append(ArrayBufferWriter<byte> json, ReadOnlySpan<char> text)
    {
        json.Write("\""u8);
        var plain = 0;
        for (var at = 0; at < text.Length; at++)
        {
            if (text[at] is < ' ' or '"' or '\\')
            {
                Encoding.UTF8.GetBytes(text[plain..at], json);
                Encoding.UTF8.GetBytes($"\\u{(int)text[at]:x4}", json);
                plain = at + 1;
            }
        }

        Encoding.UTF8.GetBytes(text[plain..], json);
        json.Write("\""u8);
    }
}
