namespace Portolan.Files;

/// <summary>
/// Keeps a spreadsheet from running text as a formula, by putting an apostrophe before it. Text that already looks guarded gets one
/// too, so that taking one away always gives the original.
/// </summary>
internal static class FormulaGuard
{
    public static string Add(string text) => LooksLikeFormula(text) ? "'" + text : text;

    public static string Remove(string text) => text.StartsWith('\'') && LooksLikeFormula(text) ? text[1..] : text;

    private static bool LooksLikeFormula(string text) =>
        text.AsSpan().TrimStart('\'') is var rest && (rest is ['\t' or '\r' or '\n', ..] || rest.TrimStart() is ['=' or '+' or '-' or '@' or '＝' or '＋' or '－' or '＠', ..]);
}
