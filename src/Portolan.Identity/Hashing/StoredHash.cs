using System.Globalization;
using System.Text.RegularExpressions;

namespace Portolan.Identity;

/// <summary>A password hash that was read from its text, and whose cost is within the caps.</summary>
internal abstract class StoredHash
{
    /// <summary>Null for an unknown format, a damaged hash, or one that would take too long or too much memory.</summary>
    public static StoredHash? Parse(string text) =>
        text.Length > IdentityRecord.MaxSecretLength ? null : Argon2Hash.Read(text) ?? BcryptHash.Read(text) ?? (StoredHash?)Pbkdf2Hash.Read(text);

    public abstract bool Matches(string password);

    protected static int Number(Group digits) => int.Parse(digits.ValueSpan, CultureInfo.InvariantCulture);

    /// <summary>Reads Base64 with or without its padding; null if it is not that.</summary>
    protected static byte[]? FromBase64(string text)
    {
        var bytes = new byte[text.Length + 3];
        return Convert.TryFromBase64String(text.PadRight((text.Length + 3) / 4 * 4, '='), bytes, out var length) ? bytes[..length] : null;
    }
}
