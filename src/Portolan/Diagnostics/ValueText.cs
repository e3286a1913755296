using System.Globalization;
using Portolan.Storage;

namespace Portolan.Diagnostics;

/// <summary>Values as they appear in logs and traces, cut to a size that those can take.</summary>
internal static class ValueText
{
    private const int MaxValues = 64;
    private const int MaxLength = 256;

    public static string[] Of(ReadOnlySpan<Value> values)
    {
        var texts = new string[Math.Min(values.Length, MaxValues)];
        for (var i = 0; i < texts.Length; i++)
        {
            var text = Spell(values[i]);
            texts[i] = (text.Length > MaxLength ? text[..MaxLength] + "…" : text).ReplaceLineEndings("\\n");
        }

        return texts;
    }

    private static string Spell(in Value value) => value.Kind switch
    {
        ValueKind.Null => "NULL",
        ValueKind.Binary => $"({value.Binary.Length} bytes)",
        ValueKind.List => $"({string.Join(", ", Of(value.List))})",
        ValueKind.DateTime or ValueKind.Date or ValueKind.Time => ((IFormattable)value.ToObject()!).ToString("O", CultureInfo.InvariantCulture),
        _ => Convert.ToString(value.ToObject(), CultureInfo.InvariantCulture)!,
    };
}
