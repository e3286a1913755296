using System.Buffers.Binary;
using System.Buffers.Text;
using System.Security.Cryptography;
using System.Text;
using Portolan.Storage;

namespace Portolan.Criteria;

/// <summary>What a plan needs to know of a cursor: its sort, and one character for the <see cref="ValueKind"/> of each value.</summary>
internal sealed record CursorShape(long SortHash, string Kinds);

/// <summary>The position after a slice, as text. docs/paging.md describes the format.</summary>
internal static class Cursor
{
    private const byte Version = 1;

    private static readonly UTF8Encoding Utf8 = new(encoderShouldEmitUTF8Identifier: false, throwOnInvalidBytes: true);

    public static long Hash(string sort) => Hash(Encoding.UTF8.GetBytes(sort));

    public static QueryException OtherSort() =>
        new("The cursor belongs to a query with another sort. Keep the sort while you page, or start again with no cursor.") { Parameter = FilterRules.After };

    public static string Write(long sortHash, IEnumerable<Value> position)
    {
        using var bytes = new MemoryStream();
        using var writer = new BinaryWriter(bytes);
        writer.Write(Version);
        writer.Write(sortHash);
        foreach (var value in position)
        {
            writer.Write((byte)value.Kind);
            Write(writer, value);
        }

        writer.Write(Hash(bytes.ToArray()));
        return Base64Url.EncodeToString(bytes.ToArray());
    }

    /// <exception cref="QueryException">It is not a cursor that <see cref="Write(long, IEnumerable{Value})"/> made.</exception>
    public static (CursorShape Shape, Value[] Position) Read(string cursor)
    {
        try
        {
            var bytes = Base64Url.DecodeFromChars(cursor);
            var end = bytes.Length - sizeof(long);
            if (end <= sizeof(long) || bytes[0] != Version || Hash(bytes.AsSpan(0, end)) != BinaryPrimitives.ReadInt64LittleEndian(bytes.AsSpan(end)))
            {
                throw new FormatException();
            }

            using var reader = new BinaryReader(new MemoryStream(bytes, 1, end - 1), Utf8);
            var sortHash = reader.ReadInt64();
            List<Value> position = [];
            while (reader.BaseStream.Position < reader.BaseStream.Length)
            {
                position.Add(Read(reader) is var value && ValueCheck.Problem(StoreType.Int64, value) is null ? value : throw new FormatException());
            }

            return (new(sortHash, string.Concat(position.Select(value => (char)value.Kind))), [.. position]);
        }
        catch (Exception error) when (error is FormatException or IOException or ArgumentException)
        {
            throw new QueryException("The cursor is damaged, or is not one that a slice gave. Pass a slice's Next as it is, or null for the first slice.") { Parameter = FilterRules.After };
        }
    }

    private static long Hash(ReadOnlySpan<byte> bytes) => BinaryPrimitives.ReadInt64LittleEndian(SHA256.HashData(bytes));

    private static void Write(BinaryWriter writer, in Value value)
    {
        switch (value.Kind)
        {
            case ValueKind.Text:
                writer.Write(value.Text);
                break;
            case ValueKind.Decimal:
                writer.Write(value.Decimal);
                break;
            case ValueKind.Binary or ValueKind.Guid:
                var bytes = value.Kind == ValueKind.Guid ? value.Guid.ToByteArray(bigEndian: true) : value.Binary;
                writer.Write7BitEncodedInt(bytes.Length);
                writer.Write(bytes);
                break;
            case not ValueKind.Null:
                writer.Write7BitEncodedInt64(value.Low);
                break;
        }
    }

    // The checksum has no secret, so each value is checked as any input is.
    private static Value Read(BinaryReader reader) => (ValueKind)reader.ReadByte() switch
    {
        ValueKind.Null => default,
        ValueKind.Boolean => Value.Of(reader.Read7BitEncodedInt64() != 0),
        ValueKind.Integer => Value.Of(reader.Read7BitEncodedInt64()),
        ValueKind.Real => Value.Of(BitConverter.Int64BitsToDouble(reader.Read7BitEncodedInt64())),
        ValueKind.Decimal => Value.Of(reader.ReadDecimal()),
        ValueKind.Text => Value.Of(Utf8.GetString(ReadBytes(reader))),
        ValueKind.Binary => Value.Of(ReadBytes(reader)),
        ValueKind.Guid => Value.Of(new Guid(ReadBytes(reader), bigEndian: true)),
        ValueKind.DateTime => Value.Of(new DateTime(reader.Read7BitEncodedInt64())),
        ValueKind.Date => Value.Of(DateOnly.FromDayNumber(reader.Read7BitEncodedInt())),
        ValueKind.Time => Value.Of(new TimeOnly(reader.Read7BitEncodedInt64())),
        ValueKind.Duration => Value.Of(new TimeSpan(reader.Read7BitEncodedInt64())),
        _ => throw new FormatException(),
    };

    private static byte[] ReadBytes(BinaryReader reader) =>
        reader.Read7BitEncodedInt() is var length && length <= reader.BaseStream.Length - reader.BaseStream.Position ? reader.ReadBytes(length) : throw new FormatException();
}
