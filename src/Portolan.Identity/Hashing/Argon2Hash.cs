using System.Text;
using System.Text.RegularExpressions;

namespace Portolan.Identity;

/// <summary>Argon2id in the PHC string format, as libsodium and PHP write it.</summary>
internal sealed partial class Argon2Hash(string text, int memoryKiB, int passes) : StoredHash
{
    public const int MaxMemoryMiB = 256;
    public const int MaxPasses = 10;

    private const int MaxLanes = 16;

    public int MemoryKiB { get; } = memoryKiB;

    public int Passes { get; } = passes;

    [GeneratedRegex(@"^\$argon2id\$v=19\$m=([0-9]{1,9}),t=([0-9]{1,9}),p=([0-9]{1,9})\$[A-Za-z0-9+/]{22}\$[A-Za-z0-9+/]{43}\z")]
    private static partial Regex Format { get; }

    public static Argon2Hash? Read(string text)
    {
        if (Format.Match(text) is not { Success: true, Groups: var parts })
        {
            return null;
        }

        var (memory, passes, lanes) = (Number(parts[1]), Number(parts[2]), Number(parts[3]));
        return lanes is >= 1 and <= MaxLanes && passes is >= 1 and <= MaxPasses && memory >= 8 * lanes && memory <= MaxMemoryMiB * 1024
            ? new(text, memory, passes)
            : null;
    }

    public override bool Matches(string password) => Geralt.Argon2id.VerifyHash(text, Encoding.UTF8.GetBytes(password));
}
