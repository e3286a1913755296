using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;

namespace Portolan.Files;

/// <summary>Text in XML. A character that XML 1.0 cannot hold at all is written as Office writes it: <c>_x001B_</c>.</summary>
internal static partial class XmlText
{
    public static string Unescape(string text) =>
        Escaped().Replace(text, match => ((char)int.Parse(match.Groups[1].ValueSpan, NumberStyles.HexNumber, CultureInfo.InvariantCulture)).ToString());

    public static StringBuilder AppendEscaped(this StringBuilder output, string text, bool inAttribute, bool asciiOnly)
    {
        var held = NeedsEscape().Replace(text, match => string.Create(CultureInfo.InvariantCulture, $"_x{(int)match.ValueSpan[0]:X4}_"));
        Span<char> units = stackalloc char[2];
        foreach (var rune in held.EnumerateRunes())
        {
            _ = rune.Value switch
            {
                '&' => output.Append("&amp;"),
                '<' => output.Append("&lt;"),
                '>' => output.Append("&gt;"),
                '"' when inAttribute => output.Append("&quot;"),

                // A reader would turn these into line feeds or spaces.
                var c when c == '\r' || (inAttribute && c is '\n' or '\t') || (asciiOnly && !rune.IsAscii) => output.Append(CultureInfo.InvariantCulture, $"&#x{c:X};"),
                _ => output.Append(units[..rune.EncodeToUtf16(units)]),
            };
        }

        return output;
    }

    [GeneratedRegex("_x(00[01][0-9A-F]|005F|FFF[EF])_")]
    private static partial Regex Escaped();

    // An underscore is escaped wherever it could start an escape, whatever follows the digits.
    [GeneratedRegex(@"[\x01-\x08\x0B\x0C\x0E-\x1F\uFFFE\uFFFF]|_(?=x(00[01][0-9A-F]|005F|FFF[EF]))")]
    private static partial Regex NeedsEscape();
}
