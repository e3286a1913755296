using System.Globalization;
using static System.FormattableString;

namespace Portolan.PostgreSql;

/// <summary>Constants, spelled so that no setting of the session changes their meaning.</summary>
internal static class Literals
{
    public static string Of(in Value value, StoreType type) => value.Kind switch
    {
        ValueKind.Null => $"NULL::{NativeTypes.Computed(type)}",
        ValueKind.Boolean => value.Boolean ? "TRUE" : "FALSE",
        ValueKind.Integer => value.Integer < 0 ? Invariant($"({value.Integer})") : value.Integer.ToString(CultureInfo.InvariantCulture),
        _ => $"{Text(Spelling(value, type))}::{NativeTypes.Computed(type)}",
    };

    /// <summary>A string constant. One with a backslash is an escape string, which standard_conforming_strings does not touch.</summary>
    public static string Text(string text) =>
        (text.Contains('\\', StringComparison.Ordinal) ? "E'" : "'") + text.Replace("\\", "\\\\", StringComparison.Ordinal).Replace("'", "''", StringComparison.Ordinal) + "'";

    private static string Spelling(in Value value, StoreType type) => value.Kind switch
    {
        ValueKind.Real => value.Real.ToString("R", CultureInfo.InvariantCulture),
        ValueKind.Decimal => value.Decimal.ToString(CultureInfo.InvariantCulture),
        ValueKind.Binary => $"\\x{Convert.ToHexStringLower(value.Binary)}",
        ValueKind.Guid => value.Guid.ToString(),
        ValueKind.DateTime => Invariant($"{value.DateTime:yyyy-MM-dd HH:mm:ss.FFFFFF}{(type == StoreType.Instant ? "+00" : "")}"),
        ValueKind.Date => Invariant($"{value.Date:yyyy-MM-dd}"),
        ValueKind.Time => Invariant($"{value.Time:HH:mm:ss.FFFFFF}"),
        ValueKind.Duration => (value.Low < 0 ? "-" : "") + Invariant($"{Math.Abs(value.Low / TimeSpan.TicksPerHour)}:{value.Duration:mm\\:ss\\.ffffff}"),
        _ => value.Text,
    };
}
