using System.Runtime.CompilerServices;

namespace Portolan.Storage;

/// <summary>
/// One stored value, with no boxing. The default is null. Times hold whole microseconds, and arrays inside are never changed.
/// An accessor trusts its caller to know the kind.
/// </summary>
internal readonly struct Value : IEquatable<Value>
{
    public Value(ValueKind kind, long low, long high = 0, object? reference = null) =>
        (Kind, Low, High, Reference) = (kind, low, high, reference);

    public static Value Null => default;

    public object? Reference { get; }

    public long Low { get; }

    public long High { get; }

    public ValueKind Kind { get; }

    public bool IsNull => Kind == ValueKind.Null;

    public bool Boolean => Low != 0;

    public long Integer => Low;

    public double Real => BitConverter.Int64BitsToDouble(Low);

    public decimal Decimal => Unsafe.BitCast<Halves, decimal>(new(Low, High));

    public string Text => (string)Reference!;

    public byte[] Binary => (byte[])Reference!;

    public Guid Guid => Unsafe.BitCast<Halves, Guid>(new(Low, High));

    /// <summary>Of unspecified kind. In an <see cref="StoreType.Instant"/> column it is UTC.</summary>
    public DateTime DateTime => new(Low);

    public DateOnly Date => DateOnly.FromDayNumber((int)Low);

    public TimeOnly Time => new(Low);

    public TimeSpan Duration => new(Low);

    public Value[] List => (Value[])Reference!;

    public static Value Of(bool value) => new(ValueKind.Boolean, value ? 1 : 0);

    public static Value Of(long value) => new(ValueKind.Integer, value);

    // Adding zero turns -0.0 into 0.0, which not every store tells apart.
    public static Value Of(double value) => new(ValueKind.Real, BitConverter.DoubleToInt64Bits(value + 0.0));

    public static Value Of(decimal value) => Wide(ValueKind.Decimal, Unsafe.BitCast<decimal, Halves>(value));

    public static Value Of(string? value) => value is null ? default : new(ValueKind.Text, 0, 0, value);

    public static Value Of(byte[]? value) => value is null ? default : new(ValueKind.Binary, 0, 0, value);

    public static Value Of(Guid value) => Wide(ValueKind.Guid, Unsafe.BitCast<Guid, Halves>(value));

    public static Value Of(DateTime value) => new(ValueKind.DateTime, Cut(value.Ticks));

    public static Value Of(DateOnly value) => new(ValueKind.Date, value.DayNumber);

    public static Value Of(TimeOnly value) => new(ValueKind.Time, Cut(value.Ticks));

    public static Value Of(TimeSpan value) => new(ValueKind.Duration, Cut(value.Ticks));

    public static Value OfList(Value[] items) => new(ValueKind.List, 0, 0, items);

    public static bool operator ==(in Value left, in Value right) => left.Same(right);

    public static bool operator !=(in Value left, in Value right) => !left.Same(right);

    public bool Equals(Value other) => Same(other);

    public override bool Equals(object? obj) => obj is Value other && Same(other);

    public override int GetHashCode() => Kind == ValueKind.Integer ? Low.GetHashCode() : HashContents();

    /// <summary>The value as the .NET type of its kind, for drivers and logs.</summary>
    public object? ToObject() => Kind switch
    {
        ValueKind.Boolean => Boolean,
        ValueKind.Integer => Integer,
        ValueKind.Real => Real,
        ValueKind.Decimal => Decimal,
        ValueKind.Guid => Guid,
        ValueKind.DateTime => DateTime,
        ValueKind.Date => Date,
        ValueKind.Time => Time,
        ValueKind.Duration => Duration,
        ValueKind.List => Array.ConvertAll(List, item => item.ToObject()),
        _ => Reference,
    };

    private static long Cut(long ticks) => ticks - (ticks % TimeSpan.TicksPerMicrosecond);

    private static Value Wide(ValueKind kind, Halves bits) => new(kind, bits.Low, bits.High);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Same(in Value other) =>
        Kind == other.Kind && ((Low == other.Low && High == other.High && Reference == other.Reference) || SameContents(other));

    private bool SameContents(in Value other) => Kind switch
    {
        ValueKind.Decimal => Decimal == other.Decimal,
        ValueKind.Text => Text == other.Text,
        ValueKind.Binary => Binary.AsSpan().SequenceEqual(other.Binary),
        ValueKind.List => List.AsSpan().SequenceEqual(other.List),
        _ => false,
    };

    private int HashContents()
    {
        var hash = default(HashCode);
        switch (Kind)
        {
            case ValueKind.Decimal:
                return Decimal.GetHashCode();
            case ValueKind.Text:
                return Text.GetHashCode(StringComparison.Ordinal);
            case ValueKind.Binary:
                hash.AddBytes(Binary);
                return hash.ToHashCode();
            case ValueKind.List:
                foreach (var item in List)
                {
                    hash.Add(item);
                }

                return hash.ToHashCode();
            default:
                return HashCode.Combine(Low, High, RuntimeHelpers.GetHashCode(Reference));
        }
    }

    private readonly record struct Halves(long Low, long High);
}
