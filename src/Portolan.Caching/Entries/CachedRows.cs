using System.Security.Cryptography;
using Portolan.Storage;

namespace Portolan.Caching;

/// <summary>
/// An entry: the SHA-256 of its rows, the time that it expires, then the values of its rows. It carries its own expiry because a cache
/// may start an entry's life anew when it copies it from one level to another.
/// </summary>
internal sealed class CachedRows(byte[] bytes)
{
    public const int HeaderLength = SHA256.HashSizeInBytes + sizeof(long);

    public byte[] Bytes { get; } = bytes;

    /// <summary>Equal for equal rows.</summary>
    public ReadOnlySpan<byte> Digest => Bytes.AsSpan(0, SHA256.HashSizeInBytes);

    /// <summary>Null for an entry that is missing, expired or damaged.</summary>
    public static CachedRows? Open(byte[]? bytes, DateTimeOffset now)
    {
        if (bytes is not { Length: >= HeaderLength })
        {
            return null;
        }

        var entry = new CachedRows(bytes);
        ReadOnlySpan<byte> rest = bytes.AsSpan(SHA256.HashSizeInBytes);
        return RowFormat.ReadNumber(ref rest) > now.UtcTicks && entry.Digest.SequenceEqual(SHA256.HashData(rest)) ? entry : null;
    }

    public void Replay(IRowSink sink, int width)
    {
        var row = new Value[width];
        for (ReadOnlySpan<byte> rest = Bytes.AsSpan(HeaderLength); !rest.IsEmpty;)
        {
            for (var i = 0; i < width; i++)
            {
                row[i] = RowFormat.ReadValue(ref rest);
            }

            sink.Accept(row);
        }
    }
}
