using System.Text.Json;
using System.Text.Json.Serialization.Metadata;
using Portolan.Storage;

namespace Portolan.Mapping;

/// <summary>The codec of another type, under this one's name.</summary>
internal abstract class AdapterCodec<T> : Codec<T>
{
    protected AdapterCodec(Codec inner)
        : base(inner.ClrType, inner.Type, inner.Form) => (Wrapped, RoundTrips, StoresNull) = (inner.Wrapped, inner.RoundTrips, inner.StoresNull);
}

internal sealed class NullableCodec<T>(Codec<T> inner) : AdapterCodec<T?>(inner)
    where T : struct
{
    public override Value Encode(T? value) => inner.Encode(value.GetValueOrDefault());

    public override T? Decode(in Value value) => value.IsNull ? null : inner.Decode(value);
}

/// <summary>For a field whose type is not the one its codec names, such as a <c>List</c> behind an <c>IReadOnlyList</c>.</summary>
internal sealed class CastCodec<T>(Codec inner, Func<object?, T> cast) : AdapterCodec<T>(inner)
{
    private readonly Codec _inner = inner;

    public override Value Encode(T value) => _inner.EncodeBoxed(value);

    public override T Decode(in Value value) => cast(_inner.DecodeBoxed(value));
}

internal sealed class ConvertedCodec<T, TStored> : Codec<T>
{
    private readonly Func<T, TStored> _toStored;
    private readonly Func<TStored, T> _fromStored;
    private readonly Codec<TStored> _stored;

    public ConvertedCodec(Func<T, TStored> toStored, Func<TStored, T> fromStored, Codec stored)
        : base(Nullable.GetUnderlyingType(typeof(T)) ?? typeof(T), stored.Type, CodecForm.Converted)
    {
        (_toStored, _fromStored) = (toStored, fromStored);
        _stored = stored as Codec<TStored> ?? new CastCodec<TStored>(stored, value => (TStored)value!);
        RoundTrips = false;
        StoresNull = Nullable.GetUnderlyingType(typeof(TStored)) is not null;
    }

    public override Value Encode(T value) => _toStored(value) is { } stored ? _stored.Encode(stored) : default;

    public override T Decode(in Value value) => _fromStored(value.IsNull ? default! : _stored.Decode(value));
}

internal sealed class JsonCodec(JsonTypeInfo typeInfo) : Codec<object>(typeInfo.Type, StoreType.Json, CodecForm.Json)
{
    public override Value Encode(object value) => Value.Of(JsonSerializer.Serialize(value, typeInfo));

    public override object Decode(in Value value) => JsonSerializer.Deserialize(value.Text, typeInfo)!;
}

/// <summary>A struct or record around one value. <typeparamref name="TOwner"/> is the struct, or <c>object</c> for a class.</summary>
internal sealed class WrapperCodec<TOwner, TField>(Type type, Func<TOwner> create, CompilerServices.FieldAccessor<TOwner, TField> field, Codec<TField> inner)
    : Codec<TOwner>(type, inner.Type, CodecForm.Wrapper)
{
    public override Value Encode(TOwner value) => field(ref value) is { } content ? inner.Encode(content) : default;

    public override TOwner Decode(in Value value)
    {
        var owner = create();
        field(ref owner) = inner.Decode(value);
        return owner;
    }
}
