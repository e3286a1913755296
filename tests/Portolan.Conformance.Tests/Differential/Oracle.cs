using System.Collections;
using System.Globalization;
using System.Text;

namespace Portolan.Conformance.Tests.Differential;

/// <summary>
/// The documented rules for where C# would use the culture, round or throw. It shares no code with Portolan. Where a result lies
/// beyond its type, it throws <see cref="OverflowException"/> and the query is not asked.
/// </summary>
internal static class Oracle
{
    /// <summary>Nulls first, and text by code point, which is the order of its UTF-8 bytes.</summary>
    public static readonly Comparer<object?> Order = Comparer<object?>.Create((left, right) => (left, right) is (string a, string b)
        ? Encoding.UTF8.GetBytes(a).AsSpan().SequenceCompareTo(Encoding.UTF8.GetBytes(b))
        : Comparer<object?>.Default.Compare(left, right));

    // Encoding turns half of a surrogate pair into U+FFFD.
    public static string Substring(string text, int start, int length) => Encoding.UTF8.GetString(Encoding.UTF8.GetBytes([.. text.Skip(start).Take(length)]));

    public static decimal Sum(decimal left, decimal right) => left + right is var sum && sum.Scale == Math.Max(left.Scale, right.Scale) ? sum : throw new OverflowException();

    public static decimal Product(decimal left, decimal right) =>
        left * right is var product && (left == 0 || right == 0 || product.Scale == left.Scale + right.Scale) ? product : throw new OverflowException();

    public static decimal? Quotient(decimal left, decimal right) =>
        right == 0 ? null : Math.Abs(left / right) < 1e15m ? decimal.Round(left / right, 12, MidpointRounding.AwayFromZero) : throw new OverflowException();

    /// <summary>A result that has neither overflowed nor vanished.</summary>
    public static double Ordinary(double result, bool mayBeZero) => double.IsNormal(result) || (result == 0 && mayBeZero) ? result : throw new OverflowException();

    public static string Show(object? value) => value switch
    {
        null => "null",
        string text => $"\"{string.Concat(text.Select(c => c is < ' ' or > '~' ? $"\\u{(int)c:X4}" : $"{c}"))}\"",
        IEnumerable items => $"[{string.Join(", ", items.Cast<object?>().Select(Show))}]",
        DateTime or DateTimeOffset or TimeOnly => ((IFormattable)value).ToString("O", CultureInfo.InvariantCulture),
        _ => Convert.ToString(value, CultureInfo.InvariantCulture)!,
    };
}
