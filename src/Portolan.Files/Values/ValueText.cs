using System.Buffers.Text;
using System.Globalization;
using System.Text;
using System.Text.Json;
using Portolan.Storage;

namespace Portolan.Files;

/// <summary>Each type as text: the one spelling that is written, and the many that are read.</summary>
internal static class ValueText
{
    private static readonly CultureInfo Invariant = CultureInfo.InvariantCulture;
    private static readonly HashSet<string> Yes = new(["true", "t", "yes", "y", "on", "1", "1.0", "-1", "wahr", "ja", "vrai", "oui", "verdadero", "sí", "si"], StringComparer.OrdinalIgnoreCase);
    private static readonly HashSet<string> No = new(["false", "f", "no", "n", "off", "0", "0.0", "falsch", "nein", "faux", "non", "falso"], StringComparer.OrdinalIgnoreCase);

    public static string? Write(StoreType type, in Value value) => value.IsNull ? null : type switch
    {
        StoreType.Boolean => value.Boolean ? "true" : "false",
        StoreType.Int16 or StoreType.Int32 or StoreType.Int64 => value.Integer.ToString(Invariant),
        StoreType.Single => ((float)value.Real).ToString(Invariant),
        StoreType.Double => value.Real.ToString(Invariant),
        StoreType.Decimal => value.Decimal.ToString(Invariant),
        StoreType.Binary => Convert.ToBase64String(value.Binary),
        StoreType.Guid => value.Guid.ToString(),
        StoreType.DateTime => value.DateTime.ToString("yyyy-MM-dd'T'HH:mm:ss.FFFFFF", Invariant),
        StoreType.Instant => value.DateTime.ToString("yyyy-MM-dd'T'HH:mm:ss.FFFFFF'Z'", Invariant),
        StoreType.Date => value.Date.ToString("yyyy-MM-dd", Invariant),
        StoreType.Time => value.Time.ToString("HH:mm:ss.FFFFFF", Invariant),
        StoreType.Duration => value.Duration.ToString("c", Invariant),
        _ => value.Text,
    };

    public static bool IsNull(Column column, Cell cell) => cell.Kind switch
    {
        CellKind.Absent or CellKind.Null => true,
        _ when column.Type.Store is StoreType.Text or StoreType.Binary => cell.Kind == CellKind.Blank && column.IsNullable,
        _ when column.Type.Store == StoreType.Json => cell.Text.AsSpan().IsWhiteSpace(),
        _ => cell.Text.AsSpan().Trim() is "" or "NULL" or "null" or @"\N",
    };

    /// <summary>Numbers come back as decimals or doubles, and dates with a time: see <see cref="Narrow"/>.</summary>
    public static Reading Read(StoreType type, Cell cell, int? twoDigitYearMax)
    {
        var text = type is StoreType.Text or StoreType.Json ? cell.Text : InHalfWidth(cell.Text.Trim());
        return type switch
        {
            StoreType.Text => Reading.Of(Value.Of(text)),
            StoreType.Json => Reading.Of(IsJson(text, int.MaxValue) ? Value.Of(text) : default),
            StoreType.Boolean => Reading.Of(Yes.Contains(text) ? Value.Of(true) : No.Contains(text) ? Value.Of(false) : default),
            StoreType.Binary => Reading.Of(Base64.IsValid(text) ? Value.Of(Convert.FromBase64String(text)) : default),
            StoreType.Guid => Reading.Of(Guid.TryParse(text, out var guid) ? Value.Of(guid) : default),
            StoreType.DateTime or StoreType.Instant or StoreType.Date => DateText.Read(text, twoDigitYearMax, keepsClock: type == StoreType.Date),
            StoreType.Time => Reading.Of(TimeText.ReadTime(text)),
            StoreType.Duration => Reading.Of(TimeText.ReadDuration(text)),
            _ => cell.Kind == CellKind.Number ? Reading.Of(NumberText.Parse(text, type)) : NumberText.Read(text, type),
        };
    }

    /// <summary>What was read, as the column's kind; null if that would lose something.</summary>
    public static Value Narrow(StoreType type, Value value) => (((ColumnType)type).Kind, value.Kind) switch
    {
        (ValueKind.Integer, ValueKind.Decimal) => decimal.IsInteger(value.Decimal) && value.Decimal is >= long.MinValue and <= long.MaxValue ? Value.Of((long)value.Decimal) : default,
        (ValueKind.Date, ValueKind.DateTime) => value.DateTime.TimeOfDay == TimeSpan.Zero ? Value.Of(DateOnly.FromDateTime(value.DateTime)) : default,
        _ => value,
    };

    /// <summary>What to say about text that a column cannot read.</summary>
    public static string Expectation(Column column, string text) => column.Type.Kind is ValueKind.Date or ValueKind.DateTime && DateText.HasShortYear(text.Trim())
        ? "This date is ambiguous or impossible: its year has two digits. Set FileStoreOptions.TwoDigitYearMax, or write the year in full."
        : column.Type.Kind is ValueKind.Date or ValueKind.DateTime && double.TryParse(text, Invariant, out _)
        ? "This is a number, and programs count days and seconds from different dates. Format the column as dates, and save the file again."
        : $"{column.Label} needs " + column.Type.Kind switch
        {
            ValueKind.Boolean => "true or false",
            ValueKind.Integer => $"a whole number that fits an {column.Type.Store}",
            ValueKind.Real => "a number, such as 1234.5",
            ValueKind.Decimal => "a number of at most 28 digits, such as 1234.5",
            ValueKind.Binary => "bytes in Base64",
            ValueKind.Guid => "a Guid",
            ValueKind.DateTime => "a date, such as 2024-01-31 or 2024-01-31T14:30:00",
            ValueKind.Date => "a date with no time of day, such as 2024-01-31",
            ValueKind.Time => "a time of day, such as 14:30",
            ValueKind.Duration => "a duration, such as 1.02:30:00",
            _ => "JSON",
        } + ", and this is something else. Mend the value, or change the member's type.";

    public static bool IsJson(string text, int maxDepth)
    {
        var reader = new Utf8JsonReader(Encoding.UTF8.GetBytes(text), new JsonReaderOptions { MaxDepth = maxDepth });
        try
        {
            return reader.Read() && reader.TrySkip() && !reader.Read();
        }
        catch (JsonException)
        {
            return false;
        }
    }

    // East Asian keyboards type digits and signs in full width.
    private static string InHalfWidth(string text) => text.AsSpan().ContainsAnyInRange('！', '～')
        ? string.Concat(text.Select(c => c is >= '！' and <= '～' ? (char)(c - '！' + '!') : c))
        : text;
}
