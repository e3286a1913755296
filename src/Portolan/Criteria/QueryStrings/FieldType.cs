using System.Globalization;
using System.Numerics;

namespace Portolan.Criteria;

/// <summary>How the values of one type are spelled in a query string, whatever the culture.</summary>
/// <param name="Expected">What a value must be, for errors and descriptions.</param>
/// <param name="Parse">Gives null for text that is no such value.</param>
/// <param name="Operators">The operators that make sense for it.</param>
internal sealed record FieldType(string Expected, Func<string, object?> Parse, IReadOnlyList<string> Operators)
{
    private const NumberStyles Fraction = NumberStyles.AllowLeadingSign | NumberStyles.AllowDecimalPoint;
    private const DateTimeStyles Universal = DateTimeStyles.AdjustToUniversal | DateTimeStyles.AssumeUniversal;
    private const string MomentExpected = "a date or time such as 2025-01-31 or 2025-01-31T18:30:00Z";

    private static readonly CultureInfo Culture = CultureInfo.InvariantCulture;
    private static readonly string[] Moments = ["yyyy-MM-dd", "yyyy-MM-dd'T'HH:mmK", "yyyy-MM-dd'T'HH:mm:ss.FFFFFFFK"];
    private static readonly string[] Times = ["HH:mm", "HH:mm:ss.FFFFFFF"];

    private static readonly Dictionary<Type, FieldType> Known = new()
    {
        [typeof(string)] = new("text", text => text, FilterOperators.All),
        [typeof(bool)] = new("true or false", text => text switch { "true" => true, "false" => false, _ => null }, FilterOperators.Unordered),
        [typeof(Guid)] = new("a GUID", text => Guid.TryParse(text, out var v) ? v : null, FilterOperators.Unordered),
        [typeof(byte)] = Integer<byte>(),
        [typeof(sbyte)] = Integer<sbyte>(),
        [typeof(short)] = Integer<short>(),
        [typeof(ushort)] = Integer<ushort>(),
        [typeof(int)] = Integer<int>(),
        [typeof(uint)] = Integer<uint>(),
        [typeof(long)] = Integer<long>(),
        [typeof(ulong)] = Integer<ulong>(),
        [typeof(float)] = Real<float>(),
        [typeof(double)] = Real<double>(),
        [typeof(decimal)] = Ordered("a number such as 0.99, of at most 28 digits", ParseDecimal),
        [typeof(DateTime)] = Ordered(MomentExpected, text => ParseMoment(text)?.UtcDateTime),
        [typeof(DateTimeOffset)] = Ordered(MomentExpected, text => ParseMoment(text)),
        [typeof(DateOnly)] = Ordered("a date such as 2025-01-31", text => DateOnly.TryParseExact(text, Moments[0], Culture, default, out var v) ? v : null),
        [typeof(TimeOnly)] = Ordered("a time such as 18:30:00", text => TimeOnly.TryParseExact(text, Times, Culture, default, out var v) ? v : null),
        [typeof(TimeSpan)] = Ordered("a duration such as 01:30:00", text => text.Contains(':') && TimeSpan.TryParseExact(text, "c", Culture, out var v) ? v : null),
    };

    /// <summary>Null for a type that has no spelling.</summary>
    public static FieldType? For(Type type) => type.IsEnum ? Named(type) : Known.GetValueOrDefault(type);

    // An enum's order depends on whether it is stored as a number or as text, so it is not offered.
    private static FieldType Named(Type type)
    {
        var names = Enum.GetNames(type);
        return new(
            $"one of {string.Join(", ", names)}",
            text => (names.Contains(text) ? text : Array.Find(names, n => n.Equals(text, StringComparison.OrdinalIgnoreCase))) is { } name ? Enum.Parse(type, name) : null,
            FilterOperators.Unordered);
    }

    private static FieldType Ordered(string expected, Func<string, object?> parse) => new(expected, parse, FilterOperators.Ordered);

    private static FieldType Integer<T>()
        where T : IBinaryInteger<T>, IMinMaxValue<T> =>
        Ordered(string.Create(Culture, $"a whole number from {T.MinValue} to {T.MaxValue}"), text => T.TryParse(text, NumberStyles.AllowLeadingSign, Culture, out var v) ? v : null);

    private static FieldType Real<T>()
        where T : IFloatingPoint<T> =>
        Ordered("a number such as 1.5", text => T.TryParse(text, Fraction | NumberStyles.AllowExponent, Culture, out var v) && T.IsFinite(v) ? v : null);

    // Parsing rounds away the digits that do not fit, which would change the comparison.
    private static object? ParseDecimal(string text)
    {
        var digits = (text.Contains('.') ? text.TrimEnd('0') : text).TrimStart('+', '-', '0').Count(char.IsAsciiDigit);
        return digits <= 28 && decimal.TryParse(text, Fraction, Culture, out var value) ? value : null;
    }

    private static DateTimeOffset? ParseMoment(string text) => DateTimeOffset.TryParseExact(text, Moments, Culture, Universal, out var value) ? value : null;
}
