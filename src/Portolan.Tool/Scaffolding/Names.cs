using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using Humanizer;

namespace Portolan.Tool;

/// <summary>Turns a database's names into C# names. They start with a capital, so none is a keyword.</summary>
internal static partial class Names
{
    private static readonly HashSet<string> Keywords =
    [
        .. ("abstract as base bool break byte case catch char checked class const continue decimal default delegate do double else enum event explicit extern false "
            + "finally fixed float for foreach goto if implicit in int interface internal is lock long namespace new null object operator out override params private "
            + "protected public readonly ref return sbyte sealed short sizeof stackalloc static string struct switch this throw true try typeof uint ulong unchecked "
            + "unsafe ushort using virtual void volatile while").Split(' '),
    ];

    public static bool IsNamespace(string name) => name.Split('.').All(part => Identifier().IsMatch(part) && !Keywords.Contains(part));

    /// <summary><c>order line</c> and <c>ORDER_LINE</c> become <c>OrderLine</c>. A name that does not start with a letter gets <paramref name="noun"/> before it.</summary>
    public static string Pascal(string name, string noun)
    {
        var words = Word().Matches(name.Normalize(NormalizationForm.FormC)).Select(m => m.Value).Select(w => w.Any(char.IsLower) ? w : w.ToLowerInvariant());
        var joined = string.Concat(words.Select(w => char.ToUpperInvariant(w[0]) + w[1..]));
        joined = joined.Length > 2 && joined.EndsWith("ID", StringComparison.Ordinal) && char.IsLower(joined[^3]) ? $"{joined[..^1]}d" : joined;
        return joined.Length > 0 && char.IsLetter(joined[0]) ? joined : noun + joined;
    }

    public static string Singular(string name) => OfLastWord(name, word => word switch
    {
        // Humanizer would make Taxis of Taxes, and Wafe of Waves.
        "Taxes" or "Faxes" or "Bonuses" => word[..^2],
        "Cookies" or "Calories" or "Caches" or "Menus" or "Skus" or "Movies" or "Valves" or "Bases" or "Databases" or "Slices" => word[..^1],
        [.., not 'l', 'v', 'e', 's'] and not ("Leaves" or "Knives" or "Lives" or "Wives" or "Thieves") => word[..^1],
        "Settings" or "Sms" or "Dns" or "Gas" or "Canvas" or "Lens" => word,

        // Only what looks plural is changed, or Quota would become Quotum.
        "People" or "Children" or "Men" or "Women" or "Mice" or "Geese" or "Criteria" or [.., 's'] => word.Singularize(inputIsKnownToBePlural: false),
        _ => word,
    });

    public static string Plural(string name) => OfLastWord(name, word => word.Pluralize(inputIsKnownToBeSingular: false));

    /// <summary>The name without a last <c>Id</c>; null if it has none, or nothing else.</summary>
    public static string? Stem(string name) => name is [_, .., 'I', 'd'] ? name[..^2] : null;

    /// <summary>Takes the first of the names that is free, or else the last with a number.</summary>
    public static string Claim(HashSet<string> taken, params string[] wanted) =>
        wanted.Concat(Enumerable.Range(2, int.MaxValue - 2).Select(n => $"{wanted[^1]}{n}")).First(taken.Add);

    /// <summary>The text as a C# literal.</summary>
    public static string Literal(string text) => $"\"{string.Concat(text.Select(c => c switch
    {
        '"' or '\\' => $"\\{c}",
        _ when char.GetUnicodeCategory(c) is UnicodeCategory.Control or UnicodeCategory.Format or UnicodeCategory.LineSeparator or UnicodeCategory.ParagraphSeparator => $"\\u{(int)c:X4}",
        _ => $"{c}",
    }))}\"";

    private static string OfLastWord(string name, Func<string, string> change) =>
        LastWord().Match(name) is { Success: true } last && change(last.Value) is { Length: > 1 } changed ? name[..last.Index] + changed : name;

    [GeneratedRegex(@"^[\p{L}_][\p{L}\p{Nd}_]*\z")]
    private static partial Regex Identifier();

    [GeneratedRegex(@"[\p{L}\p{Nd}][\p{L}\p{Nd}\p{Mn}\p{Mc}]*")]
    private static partial Regex Word();

    [GeneratedRegex("[A-Z][a-z]+$")]
    private static partial Regex LastWord();
}
