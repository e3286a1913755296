using System.Collections;
using System.Globalization;

namespace Portolan;

/// <summary>Equality and order of objects, as a store would find them for their stored forms.</summary>
internal static class ObjectOrder
{
    public static bool Same(object? left, object? right) => (left, right) switch
    {
        (null, _) or (_, null) => left == right,
        (string a, string b) => a == b,
        (byte[] a, byte[] b) => a.AsSpan().SequenceEqual(b),
        (IRef { Target: var target } a, not IRef) => target == right || (a.Key is { } key && key.Equals(KeyReaders.Read(right))),
        (not IRef, IRef) => Same(right, left),
        _ when Microseconds(left) is { } time => time == Microseconds(right),
        _ when Reflected.IsNumber(left.GetType()) && Reflected.IsNumber(right.GetType()) => Compare(left, right) == 0,
        _ when left.GetType() == right.GetType() && KeyReaders.Read(left) is { } key => key.Equals(KeyReaders.Read(right)),
        _ => left.Equals(right),
    };

    /// <summary>Nulls come first, and text goes by code point.</summary>
    public static int Compare(object? left, object? right) => (left, right) switch
    {
        (null, _) or (_, null) => (left is null ? 0 : 1) - (right is null ? 0 : 1),
        (string a, string b) => Math.Sign(TextOrder.Compare(a, b)),
        (byte[] a, byte[] b) => Math.Sign(a.AsSpan().SequenceCompareTo(b)),
        _ when Microseconds(left) is { } time => Nullable.Compare(time, Microseconds(right)),
        (double or float, _) or (_, double or float) => ToDouble(left).CompareTo(ToDouble(right)),
        _ when Reflected.IsNumber(left.GetType()) => ToDecimal(left).CompareTo(ToDecimal(right)),
        _ => Comparer.DefaultInvariant.Compare(left, right),
    };

    public static double ToDouble(object number) => number is char unit ? unit : Convert.ToDouble(number, CultureInfo.InvariantCulture);

    public static decimal ToDecimal(object number) => number is char unit ? unit : Convert.ToDecimal(number, CultureInfo.InvariantCulture);

    public static long ToLong(object number) => Convert.ToInt64(number, CultureInfo.InvariantCulture);

    /// <summary>A time without its digits beyond the microsecond, and anything else as it is.</summary>
    public static object? Cut(object? value) => value switch
    {
        DateTime time => time.AddTicks(-(time.Ticks % TimeSpan.TicksPerMicrosecond)),
        DateTimeOffset instant => instant.AddTicks(-(instant.Ticks % TimeSpan.TicksPerMicrosecond)),
        TimeOnly time => new TimeOnly(time.Ticks - (time.Ticks % TimeSpan.TicksPerMicrosecond)),
        TimeSpan duration => new TimeSpan(duration.Ticks - (duration.Ticks % TimeSpan.TicksPerMicrosecond)),
        _ => value,
    };

    public static long? Microseconds(object value) => value switch
    {
        DateTime time => time.Ticks,
        DateTimeOffset instant => instant.UtcTicks,
        TimeOnly time => time.Ticks,
        TimeSpan duration => duration.Ticks,
        _ => (long?)null,
    } / TimeSpan.TicksPerMicrosecond;
}
