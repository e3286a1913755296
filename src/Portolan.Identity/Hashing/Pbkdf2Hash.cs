using System.Buffers.Binary;
using System.Security.Cryptography;
using System.Text;
using System.Text.RegularExpressions;

namespace Portolan.Identity;

/// <summary>PBKDF2 in the PHC string format, or as Django or ASP.NET Core Identity write it.</summary>
internal sealed partial class Pbkdf2Hash(HashAlgorithmName algorithm, int iterations, byte[] salt, byte[] key) : StoredHash
{
    public const int MaxIterations = 5_000_000;
    public const string Prefix = "$pbkdf2-sha256$";

    public int Iterations { get; } = iterations;

    [GeneratedRegex(@"^\$pbkdf2-sha256\$i=([0-9]{1,9})\$([A-Za-z0-9+/]+)\$([A-Za-z0-9+/]+)\z")]
    private static partial Regex Phc { get; }

    [GeneratedRegex(@"^pbkdf2_sha256\$([0-9]{1,9})\$([^$]+)\$([A-Za-z0-9+/=]+)\z")]
    private static partial Regex Django { get; }

    public static Pbkdf2Hash? Read(string text)
    {
        if (Phc.Match(text) is { Success: true, Groups: var phc })
        {
            return Capped(HashAlgorithmName.SHA256, Number(phc[1]), FromBase64(phc[2].Value), FromBase64(phc[3].Value));
        }

        if (Django.Match(text) is { Success: true, Groups: var django })
        {
            return Capped(HashAlgorithmName.SHA256, Number(django[1]), Encoding.UTF8.GetBytes(django[2].Value), FromBase64(django[3].Value));
        }

        return FromBase64(text) switch
        {
            [0, ..] and { Length: 49 } v2 => Capped(HashAlgorithmName.SHA1, 1000, v2[1..17], v2[17..]),
            [1, ..] and { Length: > 13 } v3 => ReadAspNetV3(v3),
            _ => null,
        };
    }

    public static string Write(string password, int iterations)
    {
        var salt = RandomNumberGenerator.GetBytes(16);
        var key = Rfc2898DeriveBytes.Pbkdf2(password, salt, iterations, HashAlgorithmName.SHA256, 32);
        return FormattableString.Invariant($"{Prefix}i={iterations}${Convert.ToBase64String(salt).TrimEnd('=')}${Convert.ToBase64String(key).TrimEnd('=')}");
    }

    public override bool Matches(string password) =>
        CryptographicOperations.FixedTimeEquals(Rfc2898DeriveBytes.Pbkdf2(password, salt, Iterations, algorithm, key.Length), key);

    /// <summary>A marker byte; the function, the iterations and the salt's length as big-endian integers; the salt; the key.</summary>
    private static Pbkdf2Hash? ReadAspNetV3(byte[] bytes)
    {
        int Field(int index) => BinaryPrimitives.ReadInt32BigEndian(bytes.AsSpan(1 + (4 * index)));
        HashAlgorithmName[] functions = [HashAlgorithmName.SHA1, HashAlgorithmName.SHA256, HashAlgorithmName.SHA512];
        var (function, saltLength, rest) = (Field(0), Field(2), bytes[13..]);
        return function is >= 0 and <= 2 && saltLength >= 16 && saltLength <= rest.Length
            ? Capped(functions[function], Field(1), rest[..saltLength], rest[saltLength..])
            : null;
    }

    // A short key would fit many passwords, and a long one multiplies the work.
    private static Pbkdf2Hash? Capped(HashAlgorithmName algorithm, int iterations, byte[]? salt, byte[]? key) =>
        iterations is >= 1 and <= MaxIterations && salt is not null && key is { Length: >= 16 and <= 64 } ? new(algorithm, iterations, salt, key) : null;
}
