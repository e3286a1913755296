using System.Globalization;

namespace Portolan;

/// <summary>The methods of <see cref="string"/> on objects: never by the culture, and never failing on a null.</summary>
internal static class ObjectText
{
    public static string Format(object? value) => Convert.ToString(value, CultureInfo.InvariantCulture) ?? "";

    public static bool IgnoresCase(StringComparison comparison) =>
        comparison is StringComparison.OrdinalIgnoreCase or StringComparison.InvariantCultureIgnoreCase or StringComparison.CurrentCultureIgnoreCase;

    public static object? Run(string name, object?[] values)
    {
        if (name is nameof(string.Format) && values is [string format, .. var holes])
        {
            return string.Format(CultureInfo.InvariantCulture, format, holes is [object?[] all] ? all : holes);
        }

        var folds = false;
        if (values is [.., StringComparison comparison] && name is not nameof(string.Replace))
        {
            (folds, values) = (IgnoresCase(comparison), values[..^1]);
        }

        values = Array.ConvertAll(values, value => value is string or char ? (folds ? TextRules.ToUpper(Format(value)) : Format(value)) : value);
        return (name, values) switch
        {
            (nameof(string.Equals), [var a, var b]) => Equals(a, b),
            (nameof(string.Compare) or nameof(string.CompareOrdinal) or nameof(string.CompareTo), [var a, var b]) => ObjectOrder.Compare(a, b),
            (nameof(string.Contains) or nameof(string.StartsWith) or nameof(string.EndsWith), [null, _] or [_, null]) => false,
            (nameof(string.Contains), [string text, string part]) => TextRules.Contains(text, part),
            (nameof(string.StartsWith), [string text, string part]) => TextRules.StartsWith(text, part),
            (nameof(string.EndsWith), [string text, string part]) => TextRules.EndsWith(text, part),
            (nameof(string.IndexOf) or nameof(string.Replace), [_, null, ..]) => null,
            (nameof(string.IndexOf), [string text, string part]) => TextRules.IndexOf(text, part),
            (nameof(string.Replace), [string text, string old, var replacement]) => TextRules.Replace(text, old, Format(replacement)),
            (nameof(string.ToUpper), [string text]) => TextRules.ToUpper(text),
            (nameof(string.ToLower), [string text]) => TextRules.ToLower(text),
            (nameof(string.Substring), [string text, { } start]) => TextRules.Substring(text, ObjectOrder.ToLong(start)),
            (nameof(string.Substring), [string text, { } start, { } length]) => TextRules.Substring(text, ObjectOrder.ToLong(start), ObjectOrder.ToLong(length)),
            ("get_Chars", [string text, { } index]) => TextRules.Substring(text, ObjectOrder.ToLong(index), 1) is [var unit] ? unit : null,
            _ => ObjectCalls.NoRule,
        };
    }
}
