using System.Globalization;
using System.Runtime.CompilerServices;
using Portolan.Storage;

namespace Portolan.Mapping;

/// <summary>An enum as its number. <typeparamref name="T"/> is the enum, or <c>object</c> where it is known only at run time.</summary>
internal sealed class EnumCodec<T>(Type type) : Codec<T>(type, StoreTypeOf(type), CodecForm.Enum)
{
    private readonly TypeCode _code = System.Type.GetTypeCode(type);

    public override Value Encode(T value)
    {
        if (!typeof(T).IsValueType)
        {
            return Value.Of(value is Enum && _code == TypeCode.UInt64
                ? unchecked((long)Convert.ToUInt64(value, CultureInfo.InvariantCulture))
                : Convert.ToInt64(value, CultureInfo.InvariantCulture));
        }

        return Value.Of(_code switch
        {
            TypeCode.Byte => Unsafe.As<T, byte>(ref value),
            TypeCode.SByte => Unsafe.As<T, sbyte>(ref value),
            TypeCode.Int16 => Unsafe.As<T, short>(ref value),
            TypeCode.UInt16 => Unsafe.As<T, ushort>(ref value),
            TypeCode.Int32 => Unsafe.As<T, int>(ref value),
            TypeCode.UInt32 => Unsafe.As<T, uint>(ref value),
            _ => Unsafe.As<T, long>(ref value),
        });
    }

    public override T Decode(in Value value)
    {
        var number = value.Integer;
        var result = !typeof(T).IsValueType ? (T)Enum.ToObject(ClrType, number)
            : Unsafe.SizeOf<T>() == 1 ? Unsafe.BitCast<byte, T>((byte)number)
            : Unsafe.SizeOf<T>() == 2 ? Unsafe.BitCast<short, T>((short)number)
            : Unsafe.SizeOf<T>() == 4 ? Unsafe.BitCast<int, T>((int)number)
            : Unsafe.BitCast<long, T>(number);
        return Encode(result).Integer == number ? result : throw new OverflowException();
    }

    private static StoreType StoreTypeOf(Type type) => System.Type.GetTypeCode(type) switch
    {
        TypeCode.Byte or TypeCode.SByte or TypeCode.Int16 => StoreType.Int16,
        TypeCode.UInt16 or TypeCode.Int32 => StoreType.Int32,
        _ => StoreType.Int64,
    };
}

/// <summary>An enum as its name. A value with no name is its number, and flags are names joined by commas.</summary>
internal sealed class EnumTextCodec<T>() : Codec<T>(typeof(T), StoreType.Text, CodecForm.EnumText)
    where T : struct, Enum
{
    public override Value Encode(T value) => Value.Of(value.ToString());

    public override T Decode(in Value value) =>
        Enum.TryParse<T>(value.Text, out var result) ? result : throw new FormatException($"The text names no member of {typeof(T).Name}.");
}
