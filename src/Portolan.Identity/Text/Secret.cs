using System.Buffers;
using System.Security.Cryptography;
using System.Text;

namespace Portolan.Identity;

/// <summary>
/// A token, cookie or single-use login: 128 random bits that find its row and 192 that prove it. Both are stored as SHA-256 hashes,
/// which is enough for values that cannot be guessed.
/// </summary>
internal sealed class Secret(string selector, string key)
{
    public const int HashLength = 64;

    private const int SelectorLength = 32;
    private const int KeyLength = 48;

    private static readonly SearchValues<char> Digits = SearchValues.Create("0123456789abcdef");

    public string Selector { get; } = selector;

    public string Key { get; } = key;

    public string Text => Selector + Key;

    public static Secret Create() => new(Random(SelectorLength), Random(KeyLength));

    public static string CreateSalt() => Random(HashLength);

    public static Secret? Parse(string? text) =>
        IsHex(text, SelectorLength + KeyLength) ? new(text![..SelectorLength], text[SelectorLength..]) : null;

    public static bool IsSelector(string? text) => IsHex(text, SelectorLength);

    public static bool IsKey(string? text) => IsHex(text, KeyLength);

    /// <summary>The kind is part of the hash, so a secret proves nothing for another purpose.</summary>
    public static string Hash(string kind, string text) => Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes($"{kind}:{text}")));

    public bool Matches(string kind, string? hash) =>
        hash is not null && CryptographicOperations.FixedTimeEquals(Encoding.ASCII.GetBytes(Hash(kind, Key)), Encoding.ASCII.GetBytes(hash));

    /// <summary>The key that follows this one. It takes both the old key, which only the client has, and the salt, which only the store has.</summary>
    public Secret Rotate(string salt) =>
        new(Selector, Convert.ToHexStringLower(HMACSHA256.HashData(Encoding.ASCII.GetBytes(Key), Encoding.ASCII.GetBytes(salt)))[..KeyLength]);

    private static string Random(int length) => RandomNumberGenerator.GetHexString(length, lowercase: true);

    private static bool IsHex(string? text, int length) => text?.Length == length && !text.AsSpan().ContainsAnyExcept(Digits);
}
