using System.Globalization;
using System.Text.RegularExpressions;

namespace Portolan.MySql;

/// <summary>
/// Expressions that fail their statement where the server would round, cut or give null. SQL has no way here to raise an error,
/// so they overflow an integer on purpose. The error quotes that integer, which tells the column.
/// </summary>
internal static partial class Failing
{
    /// <summary>The highest place that can be refused. A table has at most 4096 columns.</summary>
    public const int LastPlace = 9999;

    /// <summary>The value, unless <paramref name="misfit"/> is true.</summary>
    public static string Refuse(int column, string misfit, string value) =>
        $"CASE WHEN {ulong.MaxValue - (ulong)column} + {LastPlace + 1} * (({misfit}) IS TRUE) THEN {value} END";

    /// <summary>The column that an error's message was raised for by <see cref="Refuse"/>.</summary>
    public static int? Refused(string message) =>
        Marker().Match(message) is { Success: true } marker && ulong.TryParse(marker.Groups[1].ValueSpan, CultureInfo.InvariantCulture, out var number)
            ? (int)(ulong.MaxValue - number)
            : null;

    /// <summary>A date that the server makes null when it leaves the calendar, as an overflow.</summary>
    public static string UnlessNull(string date, string operandsArePresent) =>
        $"COALESCE({date}, IF({long.MaxValue} + ({operandsArePresent}), NULL, NULL))";

    [GeneratedRegex(@"out of range in '\(?(184467440737095\d{5}) \+")]
    private static partial Regex Marker();
}
