using System.Globalization;

namespace Portolan.PostgreSql;

/// <summary>
/// Text functions with .NET's meaning, over operands that are in the C collation. PostgreSQL counts code points, so where UTF-16
/// units matter, each character beyond the first plane is first made two.
/// </summary>
internal static class TextSql
{
    private const string Wide = @"[\\U00010000-\\U0010FFFF]";
    private const string Replacement = @"\uFFFD";

    private static readonly Lazy<string> Spaces = new(() =>
        $"E'{string.Concat(Enumerable.Range(1, char.MaxValue).Where(c => char.IsWhiteSpace((char)c)).Select(c => $"\\u{c.ToString("X4", CultureInfo.InvariantCulture)}"))}'");

    public static string InC(string text) => $"({text} COLLATE \"C\")";

    public static string Length(string text) => $"length({Doubled(text)})";

    public static string IndexOf(string text, string part) => $"(strpos({Doubled(text)}, {Doubled(part)}) - 1)";

    public static string Trim(string function, string text) => $"{function}({text}, {Spaces.Value})";

    /// <summary>The second unit of each pair is U+FFFD while the text is cut. A first unit that has lost it becomes one too.</summary>
    public static string Substring(string text, string start, string? length)
    {
        var cut = $@"substr(regexp_replace({text}, E'{Wide}', E'\\&{Replacement}', 'g'), {start} + 1{(length is null ? "" : $", {length}")})";
        return $@"regexp_replace(regexp_replace({cut}, E'{Wide}$', E'{Replacement}'), E'({Wide}){Replacement}', E'\\1', 'g')";
    }

    public static string Match(TextMatchKind kind, string text, string part) => kind switch
    {
        TextMatchKind.Contains => $"strpos({text}, {part}) > 0",
        TextMatchKind.StartsWith => $"starts_with({text}, {part})",
        TextMatchKind.EndsWith => $"right({text}, length({part})) = {part}",

        // PostgreSQL refuses a pattern that ends in a lone backslash. That one is doubled.
        _ => $@"{text} LIKE regexp_replace({part}, E'(?<!\\\\)((?:\\\\\\\\)*\\\\)$', E'\\1\\\\')",
    };

    private static string Doubled(string text) => $@"regexp_replace({text}, E'{Wide}', E'\\&\\&', 'g')";
}
