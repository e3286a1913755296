using System.Buffers.Binary;
using System.Security.Cryptography;

namespace Portolan.Saving;

/// <summary>Version 7 keys that also rise within a millisecond, so that a list that loads in key order comes back as it was filled.</summary>
internal sealed class GuidSequence
{
    private const int RandomBits = 80;

    private readonly Lock _lock = new();
    private UInt128 _last;

    public Guid Next()
    {
        Span<byte> bytes = stackalloc byte[16];
        Guid.CreateVersion7().TryWriteBytes(bytes, bigEndian: true, out _);

        // The top bit of the last random field starts clear, which leaves room for a billion random steps.
        var fresh = BinaryPrimitives.ReadUInt128BigEndian(bytes) & ~(UInt128.One << 61);
        lock (_lock)
        {
            _last = fresh >> RandomBits > _last >> RandomBits ? fresh : _last + (uint)RandomNumberGenerator.GetInt32(1, int.MaxValue);
            BinaryPrimitives.WriteUInt128BigEndian(bytes, _last);
        }

        return new(bytes, bigEndian: true);
    }
}
