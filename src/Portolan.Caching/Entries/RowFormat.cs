using System.Buffers;
using System.Buffers.Binary;
using System.Runtime.InteropServices;
using Portolan.Storage;

namespace Portolan.Caching;

/// <summary>Values as bytes, for keys and entries: a kind, then its number or its length and contents, little-endian.</summary>
internal static class RowFormat
{
    public static void WriteNumber(this ArrayBufferWriter<byte> output, long number)
    {
        BinaryPrimitives.WriteInt64LittleEndian(output.GetSpan(sizeof(long)), number);
        output.Advance(sizeof(long));
    }

    public static void WriteValue(this ArrayBufferWriter<byte> output, in Value value)
    {
        output.Write([(byte)value.Kind]);
        switch (value.Kind)
        {
            case ValueKind.Null:
                break;
            case ValueKind.Text or ValueKind.Binary:
                // UTF-16 holds any string exactly, where UTF-8 would turn different broken ones into the same.
                var bytes = value.Kind == ValueKind.Text ? MemoryMarshal.AsBytes(value.Text.AsSpan()) : value.Binary;
                output.WriteNumber(bytes.Length);
                output.Write(bytes);
                break;
            case ValueKind.List:
                output.WriteNumber(value.List.Length);
                Array.ForEach(value.List, item => output.WriteValue(item));
                break;
            default:
                output.WriteNumber(value.Low);
                if (IsWide(value.Kind))
                {
                    output.WriteNumber(value.High);
                }

                break;
        }
    }

    public static long ReadNumber(ref ReadOnlySpan<byte> input) => BinaryPrimitives.ReadInt64LittleEndian(Take(ref input, sizeof(long)));

    /// <summary>Reads a value of a row, which is never a list.</summary>
    public static Value ReadValue(ref ReadOnlySpan<byte> input)
    {
        var kind = (ValueKind)Take(ref input, 1)[0];
        var number = kind == ValueKind.Null ? 0 : ReadNumber(ref input);
        return kind switch
        {
            ValueKind.Text => Value.Of(new string(MemoryMarshal.Cast<byte, char>(Take(ref input, (int)number)))),
            ValueKind.Binary => Value.Of(Take(ref input, (int)number).ToArray()),
            _ => new(kind, number, IsWide(kind) ? ReadNumber(ref input) : 0),
        };
    }

    private static bool IsWide(ValueKind kind) => kind is ValueKind.Decimal or ValueKind.Guid;

    private static ReadOnlySpan<byte> Take(ref ReadOnlySpan<byte> input, int length)
    {
        var taken = input[..length];
        input = input[length..];
        return taken;
    }
}
