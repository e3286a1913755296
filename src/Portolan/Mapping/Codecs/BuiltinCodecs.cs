using System.Diagnostics.CodeAnalysis;
using Portolan.Storage;

namespace Portolan.Mapping;

/// <summary>The codecs of the types that need no converter.</summary>
internal static class BuiltinCodecs
{
    /// <summary>The codec of a scalar or enum type, nullable or not; null for any other type.</summary>
    public static Codec? For(Type type)
    {
        type = Nullable.GetUnderlyingType(type) ?? type;
        if (type.IsEnum)
        {
            return new EnumCodec<object>(type);
        }

        return Type.GetTypeCode(type) switch
        {
            TypeCode.Boolean => new StructCodec<bool>(StoreType.Boolean),
            TypeCode.Byte => new StructCodec<byte>(StoreType.Int16),
            TypeCode.SByte => new StructCodec<sbyte>(StoreType.Int16),
            TypeCode.Int16 => new StructCodec<short>(StoreType.Int16),
            TypeCode.UInt16 => new StructCodec<ushort>(StoreType.Int32),
            TypeCode.Int32 => new StructCodec<int>(StoreType.Int32),
            TypeCode.UInt32 => new StructCodec<uint>(StoreType.Int64),
            TypeCode.Int64 => new StructCodec<long>(StoreType.Int64),
            TypeCode.UInt64 => new StructCodec<ulong>(new(StoreType.Decimal, Precision: 20)),
            TypeCode.Single => new StructCodec<float>(StoreType.Single) { RoundTrips = false },
            TypeCode.Double => new StructCodec<double>(StoreType.Double),
            TypeCode.Decimal => new DecimalCodec(scale: null),
            TypeCode.Char => new StructCodec<char>(new(StoreType.Text, MaxLength: 1)),
            TypeCode.String => new TextCodec(),
            TypeCode.DateTime => new StructCodec<DateTime>(StoreType.DateTime),
            _ => ForOther(type),
        };
    }

    /// <summary>The codec of a <see cref="DateTime"/> that is mapped <c>Utc()</c>.</summary>
    public static Codec Utc() => new UtcCodec();

    public static Codec EmptyAsNull() => new EmptyAsNullCodec { StoresNull = true, RoundTrips = false };

    private static Codec? ForOther(Type type) =>
        type == typeof(Guid) ? new StructCodec<Guid>(StoreType.Guid)
        : type == typeof(DateTimeOffset) ? new StructCodec<DateTimeOffset>(StoreType.Instant)
        : type == typeof(DateOnly) ? new StructCodec<DateOnly>(StoreType.Date)
        : type == typeof(TimeOnly) ? new StructCodec<TimeOnly>(StoreType.Time)
        : type == typeof(TimeSpan) ? new StructCodec<TimeSpan>(StoreType.Duration)
        : type == typeof(byte[]) ? new BytesCodec()
        : type == typeof(Uri) ? new UriCodec()
        : null;

    private sealed class TextCodec() : Codec<string>(typeof(string), StoreType.Text, CodecForm.Plain)
    {
        public override Value Encode(string value) => Value.Of(value);

        public override string Decode(in Value value) => value.Text;
    }

    private sealed class EmptyAsNullCodec() : Codec<string>(typeof(string), StoreType.Text, CodecForm.EmptyAsNull)
    {
        public override Value Encode(string value) => value.Length == 0 ? default : Value.Of(value);

        public override string Decode(in Value value) => value.IsNull ? "" : value.Text;
    }

    // Copies both ways, since the caller can change an array and a stored value never changes.
    private sealed class BytesCodec() : Codec<byte[]>(typeof(byte[]), StoreType.Binary, CodecForm.Plain)
    {
        public override Value Encode(byte[] value) => Value.Of((byte[])value.Clone());

        public override byte[] Decode(in Value value) => (byte[])value.Binary.Clone();
    }

    private sealed class UriCodec() : Codec<Uri>(typeof(Uri), StoreType.Text, CodecForm.Converted)
    {
        public override Value Encode(Uri value) => Value.Of(value.OriginalString);

        public override Uri Decode(in Value value) => new(value.Text, UriKind.RelativeOrAbsolute);
    }

    private sealed class UtcCodec() : Codec<DateTime>(typeof(DateTime), StoreType.Instant, CodecForm.Plain)
    {
        public override Value Encode(DateTime value) => Value.Of(value.Kind == DateTimeKind.Local ? value.ToUniversalTime() : value);

        public override DateTime Decode(in Value value) => new(value.Low, DateTimeKind.Utc);
    }

    // The JIT keeps only the branch for T, and removes the casts through object.
    [SuppressMessage("Style", "IDE0046", Justification = "A flat list reads better than nested conditions.")]
    private sealed class StructCodec<T>(ColumnType type) : Codec<T>(typeof(T), type, CodecForm.Plain)
        where T : struct
    {
        public override Value Encode(T value) => value switch
        {
            int v => Value.Of(v),
            long v => Value.Of(v),
            bool v => Value.Of(v),
            short v => Value.Of(v),
            byte v => Value.Of(v),
            sbyte v => Value.Of(v),
            ushort v => Value.Of(v),
            uint v => Value.Of(v),
            ulong v => Value.Of((decimal)v),
            float v => Value.Of((double)v),
            double v => Value.Of(v),
            char v => Value.Of(v.ToString()),
            Guid v => Value.Of(v),
            DateTime v => Value.Of(v),
            DateTimeOffset v => Value.Of(v.UtcDateTime),
            DateOnly v => Value.Of(v),
            TimeOnly v => Value.Of(v),
            _ => Value.Of((TimeSpan)(object)value),
        };

        public override T Decode(in Value value) =>
            typeof(T) == typeof(int) ? (T)(object)checked((int)value.Integer)
            : typeof(T) == typeof(long) ? (T)(object)value.Integer
            : typeof(T) == typeof(bool) ? (T)(object)value.Boolean
            : typeof(T) == typeof(short) ? (T)(object)checked((short)value.Integer)
            : typeof(T) == typeof(byte) ? (T)(object)checked((byte)value.Integer)
            : typeof(T) == typeof(sbyte) ? (T)(object)checked((sbyte)value.Integer)
            : typeof(T) == typeof(ushort) ? (T)(object)checked((ushort)value.Integer)
            : typeof(T) == typeof(uint) ? (T)(object)checked((uint)value.Integer)
            : typeof(T) == typeof(ulong) ? (T)(object)(decimal.IsInteger(value.Decimal) ? (ulong)value.Decimal : throw new OverflowException())
            : typeof(T) == typeof(float) ? (T)(object)(float.IsFinite((float)value.Real) || !double.IsFinite(value.Real) ? (float)value.Real : throw new OverflowException())
            : typeof(T) == typeof(double) ? (T)(object)value.Real
            : typeof(T) == typeof(char) ? (T)(object)char.Parse(value.Text)
            : typeof(T) == typeof(Guid) ? (T)(object)value.Guid
            : typeof(T) == typeof(DateTime) ? (T)(object)value.DateTime
            : typeof(T) == typeof(DateTimeOffset) ? (T)(object)new DateTimeOffset(value.Low, TimeSpan.Zero)
            : typeof(T) == typeof(DateOnly) ? (T)(object)value.Date
            : typeof(T) == typeof(TimeOnly) ? (T)(object)value.Time
            : (T)(object)value.Duration;
    }
}
