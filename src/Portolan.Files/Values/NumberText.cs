using System.Globalization;
using System.Text.RegularExpressions;
using Portolan.Storage;

namespace Portolan.Files;

/// <summary>Numbers as people write them: with either decimal mark, grouped, with a currency sign, or negative in brackets.</summary>
internal static partial class NumberText
{
    private const int MaxLength = 400;
    private const NumberStyles Plain = NumberStyles.AllowLeadingSign | NumberStyles.AllowDecimalPoint | NumberStyles.AllowExponent;
    private static readonly CultureInfo Invariant = CultureInfo.InvariantCulture;

    public static Reading Read(string text, StoreType type)
    {
        if (!text.AsSpan().ContainsAnyExceptInRange('0', '9'))
        {
            return Reading.Of(Parse(text, type));
        }

        var (sign, digits) = text.Length > MaxLength ? ("", "") : Unwrap(text);
        return new(Under('.', ','), Under(',', '.'), digits.Contains(',') ? ',' : '.');

        Value Under(char point, char group)
        {
            // With a point as the first habit's mark, one pattern serves both.
            var usual = point == '.' ? digits : digits.Replace(group, '\0').Replace(point, '.').Replace('\0', ',');
            return !digits.Contains('\0') && Unsigned().IsMatch(usual) ? Parse(sign + Groups().Replace(usual, ""), type) : default;
        }
    }

    /// <summary>Reads a number as programs write it. A decimal is never rounded.</summary>
    public static Value Parse(string text, StoreType type) => type switch
    {
        _ when text.Length > MaxLength => default,
        StoreType.Single => float.TryParse(text, Plain, Invariant, out var single) ? Value.Of(single) : default,
        StoreType.Double => double.TryParse(text, Plain, Invariant, out var real) ? Value.Of(real) : default,
        _ => decimal.TryParse(text, Plain, Invariant, out var exact) && IsExact(text, exact) ? Value.Of(exact) : default,
    };

    /// <summary>Gives a number a decimal comma if asked, and a further zero where three decimals could pass for a group of thousands.</summary>
    public static string Respell(string text, bool withComma, bool mustBePlain)
    {
        var padded = mustBePlain && LooksGrouped().IsMatch(text) ? text + "0" : text;
        return withComma ? padded.Replace('.', ',') : padded;
    }

    private static bool IsExact(string text, decimal value) =>
        (text.Length <= 28 && !text.AsSpan().ContainsAny('e', 'E')) || Significant(text) == Significant(value.ToString(Invariant));

    private static string Significant(string number) => string.Concat(number.TakeWhile(c => c is not ('e' or 'E')).Where(char.IsAsciiDigit)).Trim('0');

    private static (string Sign, string Digits) Unwrap(string text)
    {
        var inner = WithoutCurrency(text.Replace('\u2212', '-'));
        return inner switch
        {
            ['(', .., ')'] => ("-", WithoutCurrency(inner[1..^1])),
            ['-', ..] => ("-", WithoutCurrency(inner[1..])),
            [.., '-'] => ("-", WithoutCurrency(inner[..^1])),
            ['+', ..] => ("", WithoutCurrency(inner[1..])),
            _ => ("", inner),
        };
    }

    private static string WithoutCurrency(string text) => text switch
    {
        [var first, ..] when char.GetUnicodeCategory(first) == UnicodeCategory.CurrencySymbol => text[1..].TrimStart(),
        [.., var last] when char.GetUnicodeCategory(last) == UnicodeCategory.CurrencySymbol => text[..^1].TrimEnd(),
        _ => text,
    };

    // Plain, or in groups of three, or in India's groups of two before the last.
    [GeneratedRegex(@"^(([0-9]+(\.[0-9]*)?|\.[0-9]+)([eE][+-]?[0-9]{1,4})?|([1-9][0-9]{0,2}(?<mark>[, '\u2019\u00A0\u2009\u202F])([0-9]{3}\k<mark>)*|[1-9][0-9]?,([0-9]{2},)+)[0-9]{3}(\.[0-9]*)?)\z", RegexOptions.ExplicitCapture)]
    private static partial Regex Unsigned();

    [GeneratedRegex(@"[, '\u2019\u00A0\u2009\u202F]")]
    private static partial Regex Groups();

    [GeneratedRegex(@"^-?[1-9][0-9]{0,2}\.[0-9]{3}\z")]
    private static partial Regex LooksGrouped();
}
