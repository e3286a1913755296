using Portolan.Storage;

namespace Portolan.Mapping;

/// <summary>The one path between a .NET type and its stored form, for writes, constants, parameters, lists and bulk loads.</summary>
internal abstract class Codec(Type clrType, ColumnType type, CodecForm form)
{
    /// <summary>The .NET type, without <see cref="Nullable{T}"/>.</summary>
    public Type ClrType { get; } = clrType;

    public ColumnType Type { get; } = type;

    public CodecForm Form { get; } = form;

    /// <summary>For a wrapper, the name and codec of the value inside.</summary>
    public (string Name, Codec Codec)? Wrapped { get; init; }

    /// <summary>The range of an integer or enum that is stored in a wider type. An enum over <c>ulong</c> is stored as its bits.</summary>
    public IntegerRange? Range => Wrapped is var (_, inner) ? inner.Range
        : Form == CodecForm.Plain || (Form == CodecForm.Enum && System.Type.GetTypeCode(ClrType) != TypeCode.UInt64) ? IntegerRange.Of(System.Type.GetTypeCode(ClrType))
        : null;

    /// <summary>Whether decoding and encoding again always gives the stored value.</summary>
    public bool RoundTrips { get; init; } = true;

    /// <summary>Whether some value other than null is stored as null.</summary>
    public bool StoresNull { get; init; }

    /// <summary>Null gives null.</summary>
    public abstract Value EncodeBoxed(object? value);

    /// <summary>Null gives null, unless <see cref="StoresNull"/>.</summary>
    public abstract object? DecodeBoxed(in Value value);
}

internal abstract class Codec<T>(Type clrType, ColumnType type, CodecForm form) : Codec(clrType, type, form)
{
    /// <summary>Encodes a value that is not null.</summary>
    public abstract Value Encode(T value);

    /// <summary>Decodes a value that is not null, unless <see cref="Codec.StoresNull"/>.</summary>
    public abstract T Decode(in Value value);

    public sealed override Value EncodeBoxed(object? value) => value is null ? default : Encode((T)value);

    public sealed override object? DecodeBoxed(in Value value) => value.IsNull && !StoresNull ? null : Decode(value);
}

/// <summary>How a stored form relates to its .NET value, which decides what a query may do with it.</summary>
internal enum CodecForm
{
    /// <summary>The same value: every operator works on the stored form.</summary>
    Plain,

    /// <summary>An enum's number.</summary>
    Enum,

    /// <summary>An enum's name, which sorts differently.</summary>
    EnumText,

    /// <summary>The form of <see cref="Codec.Wrapped"/>.</summary>
    Wrapper,

    /// <summary>Text, with null for the empty text.</summary>
    EmptyAsNull,

    /// <summary>Whatever a converter gives.</summary>
    Converted,

    Json,
}
