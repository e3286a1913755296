namespace Portolan.Storage;

/// <summary>The values of an integer type that has no column type of its own size, and so is stored in a wider one.</summary>
internal sealed record IntegerRange(TypeCode Type, long Least, ulong Most)
{
    private static readonly IntegerRange[] All =
    [
        new(TypeCode.Byte, 0, byte.MaxValue),
        new(TypeCode.SByte, sbyte.MinValue, (ulong)sbyte.MaxValue),
        new(TypeCode.UInt16, 0, ushort.MaxValue),
        new(TypeCode.UInt32, 0, uint.MaxValue),
        new(TypeCode.UInt64, 0, ulong.MaxValue),
    ];

    public static IntegerRange? Of(TypeCode type) => Array.Find(All, range => range.Type == type);

    /// <summary>Why a value does not fit; null if it does.</summary>
    public string? Problem(in Value value) => !value.IsNull && (value.Kind == ValueKind.Decimal ? value.Decimal : value.Integer) is var number && (number < Least || number > Most)
        ? $"It is out of the range of {Type}. Use a wider type."
        : null;
}
