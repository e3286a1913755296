using System.Text;

namespace Portolan.Identity;

internal sealed class Argon2Hashing : PasswordHashing
{
    private readonly int _memoryKiB;
    private readonly int _passes;

    public Argon2Hashing(int memoryMiB, int passes)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(memoryMiB, 19);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(memoryMiB, Argon2Hash.MaxMemoryMiB);
        ArgumentOutOfRangeException.ThrowIfLessThan(passes, 2);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(passes, Argon2Hash.MaxPasses);
        (_memoryKiB, _passes) = (memoryMiB * 1024, passes);
    }

    public override string Hash(string password)
    {
        Span<char> hash = stackalloc char[Geralt.Argon2id.HashSize];
        Geralt.Argon2id.ComputeHash(hash, Encoding.UTF8.GetBytes(password), _passes, _memoryKiB * 1024);
        return hash.TrimEnd('\0').ToString();
    }

    public override bool IsCurrent(string hash) => Argon2Hash.Read(hash) is { } read && read.MemoryKiB >= _memoryKiB && read.Passes >= _passes;
}
