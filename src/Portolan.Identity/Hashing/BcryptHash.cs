using System.Security.Cryptography;
using System.Text;
using System.Text.RegularExpressions;

namespace Portolan.Identity;

/// <summary>Plain bcrypt as PHP writes it, or bcrypt over an HMAC of the password in Passlib's bcrypt-sha256 format.</summary>
internal sealed partial class BcryptHash(int cost, string salt, string digest, bool isKeyed) : StoredHash
{
    public const int MaxCost = 15;

    private const int SaltLength = 22;
    private const int DigestLength = 31;

    public int Cost { get; } = cost;

    /// <summary>The whole password counts, where plain bcrypt reads its first 72 bytes.</summary>
    public bool IsKeyed { get; } = isKeyed;

    [GeneratedRegex(@"^\$2[aby]\$([0-9]{2})\$([./A-Za-z0-9]{22})([./A-Za-z0-9]{31})\z")]
    private static partial Regex Plain { get; }

    [GeneratedRegex(@"^\$bcrypt-sha256\$v=2,t=2b,r=([0-9]{1,2})\$([./A-Za-z0-9]{22})\$([./A-Za-z0-9]{31})\z")]
    private static partial Regex Keyed { get; }

    public static BcryptHash? Read(string text)
    {
        var isKeyed = text.StartsWith("$bcrypt", StringComparison.Ordinal);
        return (isKeyed ? Keyed : Plain).Match(text) is { Success: true, Groups: var parts } && Number(parts[1]) is >= 4 and <= MaxCost and var cost
            ? new(cost, parts[2].Value, parts[3].Value, isKeyed)
            : null;
    }

    public static string Write(string password, int cost)
    {
        var salt = BCrypt.Net.BCrypt.GenerateSalt(cost)[^SaltLength..];
        return FormattableString.Invariant($"$bcrypt-sha256$v=2,t=2b,r={cost}${salt}${Digest(Key(password, salt), cost, salt)}");
    }

    public override bool Matches(string password) => CryptographicOperations.FixedTimeEquals(
        Encoding.ASCII.GetBytes(Digest(IsKeyed ? Key(password, salt) : password, Cost, salt)), Encoding.ASCII.GetBytes(digest));

    private static string Key(string password, string salt) =>
        Convert.ToBase64String(HMACSHA256.HashData(Encoding.ASCII.GetBytes(salt), Encoding.UTF8.GetBytes(password)));

    private static string Digest(string input, int cost, string salt) =>
        BCrypt.Net.BCrypt.HashPassword(input, FormattableString.Invariant($"$2b${cost:00}${salt}"))[^DigestLength..];
}
