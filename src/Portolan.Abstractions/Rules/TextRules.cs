namespace Portolan;

/// <summary>What the text functions of a query mean, wherever they run. Text is ordinal and counted in UTF-16 units.</summary>
internal static class TextRules
{
    private const char Replacement = '\uFFFD';

    public static string ToUpper(string text) => text.ToUpperInvariant();

    public static string ToLower(string text) => text.ToLowerInvariant();

    public static bool Contains(string text, string part) => text.Contains(part, StringComparison.Ordinal);

    public static bool StartsWith(string text, string part) => text.StartsWith(part, StringComparison.Ordinal);

    public static bool EndsWith(string text, string part) => text.EndsWith(part, StringComparison.Ordinal);

    public static int IndexOf(string text, string part) => text.IndexOf(part, StringComparison.Ordinal);

    /// <summary>An empty <paramref name="old"/> changes nothing.</summary>
    public static string Replace(string text, string old, string replacement) =>
        old.Length == 0 ? text : text.Replace(old, replacement, StringComparison.Ordinal);

    /// <summary>Past the end it gives what is there, and half of a surrogate pair becomes U+FFFD. A negative number counts as 0.</summary>
    public static string Substring(string text, long start, long length = long.MaxValue)
    {
        var from = (int)Math.Clamp(start, 0, text.Length);
        var part = text.Substring(from, (int)Math.Clamp(length, 0, text.Length - from));
        if (part.Length > 0 && char.IsLowSurrogate(part[0]))
        {
            part = Replacement + part[1..];
        }

        return part.Length > 0 && char.IsHighSurrogate(part[^1]) ? part[..^1] + Replacement : part;
    }

    /// <summary>
    /// Whether the whole text fits a pattern, where <c>%</c> is any run, <c>_</c> one code point, and <c>\</c> makes the next
    /// character plain. A last <c>\</c> stands for itself. It never takes more steps than the product of the two lengths.
    /// </summary>
    public static bool Like(ReadOnlySpan<char> text, ReadOnlySpan<char> pattern)
    {
        int at = 0, next = 0, runEnd = 0, afterRun = -1;
        while (at < text.Length)
        {
            if (next < pattern.Length)
            {
                var symbol = pattern[next++];
                if (symbol == '%')
                {
                    (afterRun, runEnd) = (next, at);
                    continue;
                }

                if (symbol == '_')
                {
                    at += Width(text, at);
                    continue;
                }

                if (symbol == '\\' && next < pattern.Length)
                {
                    symbol = pattern[next++];
                }

                if (symbol == text[at])
                {
                    at++;
                    continue;
                }
            }

            if (afterRun < 0)
            {
                return false;
            }

            // Only the latest run need grow: whatever an earlier one could take, this one can take too.
            runEnd += Width(text, runEnd);
            (at, next) = (runEnd, afterRun);
        }

        return !pattern[next..].ContainsAnyExcept('%');
    }

    private static int Width(ReadOnlySpan<char> text, int at) => at + 1 < text.Length && char.IsSurrogatePair(text[at], text[at + 1]) ? 2 : 1;
}
