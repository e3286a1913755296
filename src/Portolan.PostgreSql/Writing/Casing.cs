using System.Text;

namespace Portolan.PostgreSql;

/// <summary>
/// .NET's simple invariant casing, whatever the database's locale. No collation has it, so a table of letters decides. That is
/// slow, and text on which C or ICU gives the same answer is left to them.
/// </summary>
internal sealed class Casing
{
    // No letter with a case lies beyond this.
    private const int LastCased = 0x1EFFF;

    // Common scripts whose casing is long settled, without the letters that ICU lengthens, cases by context or ties to ASCII.
    private const string Settled = @"\\x01-\\xDE\\xE0-\\u012F\\u0132-\\u0148\\u014A-\\u017E\\u0386-\\u038F\\u0391-\\u03A1\\u03A4-\\u03AF\\u03B1-\\u03CE"
        + @"\\u0400-\\u04FF\\u0590-\\u06FF\\u0900-\\u0E7F\\u1EA0-\\u1EF9\\u2000-\\u20CF\\u3000-\\u9FFF\\uAC00-\\uD7A3";

    private static readonly Lazy<Casing> LazyUpper = new(() => new("upper", TextRules.ToUpper));
    private static readonly Lazy<Casing> LazyLower = new(() => new("lower", TextRules.ToLower));

    private readonly string _function;
    private readonly string _table;

    private Casing(string function, Func<string, string> change)
    {
        var (from, to) = (new StringBuilder(), new StringBuilder());
        foreach (var letter in Enumerable.Range(128, LastCased - 127).Where(Rune.IsValid).Select(char.ConvertFromUtf32))
        {
            if (change(letter) is var changed && changed != letter)
            {
                from.Append(letter);
                to.Append(changed);
            }
        }

        (_function, _table) = (function, $"'{from}', '{to}'");
    }

    public static Casing Upper => LazyUpper.Value;

    public static Casing Lower => LazyLower.Value;

    /// <summary>Changes the case of a text that has no explicit collation of its own but C.</summary>
    public string Of(string text, bool hasIcu)
    {
        var inC = TextSql.InC(text);
        var settled = hasIcu ? $" WHEN {inC} !~ E'[^{Settled}]' THEN {TextSql.InC($"{_function}({text} COLLATE \"und-x-icu\")")}" : "";
        return $"CASE WHEN octet_length({text}) = length({text}) THEN {_function}{inC}{settled} ELSE translate({_function}{inC}, {_table}) END";
    }
}
