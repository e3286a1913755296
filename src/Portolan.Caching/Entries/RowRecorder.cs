using System.Buffers;
using System.Buffers.Binary;
using System.Security.Cryptography;
using Portolan.Storage;

namespace Portolan.Caching;

/// <summary>Passes rows on, and keeps them for the cache unless they grow too large.</summary>
internal sealed class RowRecorder(IRowSink sink, DateTimeOffset expiresAt, int maxBytes) : IRowSink
{
    private ArrayBufferWriter<byte>? _rows = new();

    public void Accept(ReadOnlySpan<Value> row)
    {
        foreach (ref readonly var value in row)
        {
            _rows?.WriteValue(value);
        }

        if (_rows?.WrittenCount > maxBytes - CachedRows.HeaderLength)
        {
            _rows = null;
        }

        sink.Accept(row);
    }

    public CachedRows? Finish()
    {
        if (_rows is null)
        {
            return null;
        }

        var bytes = new byte[CachedRows.HeaderLength + _rows.WrittenCount];
        SHA256.HashData(_rows.WrittenSpan, bytes);
        BinaryPrimitives.WriteInt64LittleEndian(bytes.AsSpan(SHA256.HashSizeInBytes), expiresAt.UtcTicks);
        _rows.WrittenSpan.CopyTo(bytes.AsSpan(CachedRows.HeaderLength));
        return new(bytes);
    }
}
