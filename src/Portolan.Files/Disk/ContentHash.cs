using System.Security.Cryptography;

namespace Portolan.Files;

/// <summary>Tells one content of a file from another.</summary>
internal static class ContentHash
{
    /// <summary>Stands for a file that does not exist.</summary>
    public const string Absent = "-";

    public static string Of(byte[] content) => Convert.ToHexStringLower(SHA256.HashData(content));

    public static string OfFile(string path)
    {
        using var stream = File.Exists(path) ? File.OpenRead(path) : null;
        return stream is null ? Absent : Convert.ToHexStringLower(SHA256.HashData(stream));
    }
}
