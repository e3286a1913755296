using System.Text;
using System.Text.Unicode;

namespace Portolan.PostgreSql;

/// <summary>Compares names as PostgreSQL does once they are quoted: exactly, but only their first 63 bytes.</summary>
internal sealed class Identifiers : StringComparer
{
    private const int MaxBytes = 63;

    public static Identifiers Instance { get; } = new();

    /// <summary>The name as the catalogue holds it.</summary>
    public static string? Kept(string? name)
    {
        if (name is null || Encoding.UTF8.GetByteCount(name) <= MaxBytes)
        {
            return name;
        }

        Utf8.FromUtf16(name, stackalloc byte[MaxBytes], out var length, out _);
        return name[..length];
    }

    public override int Compare(string? x, string? y) => string.CompareOrdinal(Kept(x), Kept(y));

    public override bool Equals(string? x, string? y) => Kept(x) == Kept(y);

    public override int GetHashCode(string obj) => Kept(obj)!.GetHashCode(StringComparison.Ordinal);
}
