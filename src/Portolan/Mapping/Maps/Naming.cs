using System.Text;

namespace Portolan;

/// <summary>How the names of tables and columns are spelled in the store. It applies to the names that maps give, too.</summary>
/// <param name="spell">Turns a name such as <c>InvoiceLine</c> into the store's.</param>
public sealed class Naming(Func<string, string> spell)
{
    // No store allows this character in a name.
    private const char ExactMark = '\0';

    /// <summary>Names stay as they are. This is the default.</summary>
    public static Naming AsWritten { get; } = new(name => name);

    /// <summary><c>InvoiceLine</c> becomes <c>invoice_line</c>, and <c>HTMLBody</c> becomes <c>html_body</c>.</summary>
    public static Naming SnakeCase { get; } = new(ToSnakeCase);

    /// <summary>Marks a name in a map as one that no naming changes: <c>Column(Naming.Exact("legacyID"))</c>.</summary>
    public static string Exact(string name) => ExactMark + name;

    /// <summary>The name without the mark of <see cref="Exact"/>.</summary>
    internal static string Unmarked(string name) => name.TrimStart(ExactMark);

    internal string Apply(string name) => name.StartsWith(ExactMark) ? Unmarked(name) : spell(name);

    private static string ToSnakeCase(string name)
    {
        var text = new StringBuilder(name.Length + 4);
        for (var i = 0; i < name.Length; i++)
        {
            var startsWord = i > 0 && char.IsUpper(name[i]) && char.IsLetterOrDigit(name[i - 1])
                && (!char.IsUpper(name[i - 1]) || (i + 1 < name.Length && char.IsLower(name[i + 1])));
            text.Append(startsWord ? "_" : "").Append(char.ToLowerInvariant(name[i]));
        }

        return text.ToString();
    }
}
