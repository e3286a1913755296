using System.Security.Cryptography;
using System.Text;

namespace Portolan;

/// <summary>One numbered SQL file.</summary>
public sealed class Migration
{
    internal Migration(int number, string name, string sql) => (Number, Name, Sql) = (number, name, sql.Replace("\r\n", "\n", StringComparison.Ordinal));

    /// <summary>The number that its name starts with.</summary>
    public int Number { get; }

    /// <summary>The file's name, such as <c>0002_add_notes.sql</c>.</summary>
    public string Name { get; }

    /// <summary>The file's text, with line feeds whichever line ends it was checked out with.</summary>
    public string Sql { get; }

    internal string Checksum => ChecksumOf(Sql);

    /// <summary>The file's name.</summary>
    public override string ToString() => Name;

    internal static string ChecksumOf(string text) => Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(text)));
}
