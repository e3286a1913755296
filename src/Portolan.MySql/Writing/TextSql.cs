using System.Text;

namespace Portolan.MySql;

/// <summary>Text functions with .NET's meaning. Each works on ordinal text and gives ordinal text.</summary>
internal sealed class TextSql(MySqlDialect dialect)
{
    private const string LeadingSpaces = @"\A[\x{9}-\x{D} \x{85}\x{A0}\x{1680}\x{2000}-\x{200A}\x{2028}\x{2029}\x{202F}\x{205F}\x{3000}]+";

    // The most characters that an index holds.
    private const int LongestKey = 768;

    public static string Length(string text) => $"(LENGTH(CONVERT({text} USING utf16)) DIV 2)";

    public static string Literal(string text, bool escapesBackslashes) =>
        $"'{text.Replace(@"\", escapesBackslashes ? @"\\" : @"\", StringComparison.Ordinal).Replace("'", "''", StringComparison.Ordinal)}'";

    public string Literal(string text) => Literal(text, dialect.Server.EscapesBackslashes);

    /// <summary>The text under the ordinal collation, whatever its member asks for.</summary>
    public string Ordinal(Operand text) =>
        text.Node is Call || (text.Column is { } column && dialect.Form(column).Collation == dialect.Server.Ordinal && dialect.Form(column).IsOrdinal) ? text.Sql : Ordinal(text.Sql);

    public string Match(TextMatchKind kind, Operand text, Operand part)
    {
        var form = text.Column is { } column ? dialect.Form(column) : null;

        // On an index with a binary collation, MariaDB's LIKE misses rows that go on with a character beyond U+FFFF.
        var isBinary = form?.Collation is { } collation && collation.StartsWith("utf8mb4", StringComparison.Ordinal) && collation.EndsWith("_bin", StringComparison.Ordinal);
        var (whole, sought) = (Ordinal(text), Ordinal(part));
        if (text.UsesStoreCollation && !isBinary)
        {
            return Like(kind, text.Sql, form is null ? part.Sql : form.Seek(part.Sql));
        }

        var test = kind switch
        {
            TextMatchKind.Contains => $"LOCATE({sought}, {whole}) > 0",
            TextMatchKind.StartsWith => $"LEFT({whole}, CHAR_LENGTH({part.Sql})) = {sought}",
            TextMatchKind.EndsWith => $"RIGHT({whole}, CHAR_LENGTH({part.Sql})) = {sought}",
            _ => Like(kind, $"CONCAT({whole})", sought),
        };
        return kind != TextMatchKind.StartsWith || !part.IsConstant || form is not { IsIndexed: true, Collation: not null } ? test
            : !isBinary ? $"{Like(kind, text.Bare, form.Seek(part.Sql))} AND {test}"
            : form.IsOrdinal ? $"{text.Bare} BETWEEN {part.Sql} AND CONCAT({part.Sql}, REPEAT({Hex("\U0010FFFF")}, {LongestKey})) AND {test}"
            : test;
    }

    /// <summary>Null for a function that is not about text.</summary>
    public string? Call(Function function, IReadOnlyList<Operand> operands) => function switch
    {
        Function.Length => operands[0].Kind == ValueKind.Binary ? $"OCTET_LENGTH({operands[0].Sql})" : Length(operands[0].Sql),
        Function.ToUpper => Case("UPPER", operands[0], "\u0131\u017F".Where(c => char.ToUpperInvariant(c) == c)),
        Function.ToLower => Case("LOWER", operands[0], "\u0130"),
        Function.Trim => TrimEnd(TrimStart(Ordinal(operands[0]))),
        Function.TrimStart => TrimStart(Ordinal(operands[0])),
        Function.TrimEnd => TrimEnd(Ordinal(operands[0])),
        Function.Concat => $"CONCAT({string.Join(", ", operands.Select(Ordinal))})",
        Function.Replace => $"REPLACE({string.Join(", ", operands.Select(Ordinal))})",

        // Adding zero drops the padding of a ZEROFILL column.
        Function.Spell => Ordinal(operands[0].Kind == ValueKind.Guid ? $"LOWER({operands[0].Sql})" : $"({operands[0].Sql} + 0)"),
        Function.Substring => Substring(operands),
        Function.IndexOf => IndexOf(Ordinal(operands[0]), Ordinal(operands[1])),
        _ => null,
    };

    private static string Hex(string text) => $"_utf8mb4 X'{Convert.ToHexString(Encoding.UTF8.GetBytes(text))}'";

    private static string IndexOf(string text, string part) =>
        $"IF(LOCATE({part}, {text}) = 0, -1, {Length($"LEFT({text}, LOCATE({part}, {text}) - 1)")})";

    private string Ordinal(string sql) => $"(CONVERT({sql} USING utf8mb4) COLLATE {dialect.Server.Ordinal})";

    private string Like(TextMatchKind kind, string text, string part)
    {
        var plain = $"REPLACE(REPLACE(REPLACE({part}, '!', '!!'), '%', '!%'), '_', '!_')";
        return kind switch
        {
            TextMatchKind.Contains => $"{text} LIKE CONCAT('%', {plain}, '%') ESCAPE '!'",
            TextMatchKind.StartsWith => $"{text} LIKE CONCAT({plain}, '%') ESCAPE '!'",
            TextMatchKind.EndsWith => $"{text} LIKE CONCAT('%', {plain}) ESCAPE '!'",
            _ => $"{text} LIKE {part} ESCAPE {Literal(@"\")}",
        };
    }

    // Invariant casing leaves the Turkish i's alone, and without ICU the long s too. They hide behind a NUL, which no stored text holds.
    private string Case(string function, Operand text, IEnumerable<char> kept)
    {
        var hidden = kept.Index().Aggregate(Ordinal(text), (sql, c) => $"REPLACE({sql}, {Hex($"{c.Item}")}, {Hex($"\0{c.Index}")})");
        var (characterSet, collation) = dialect.Server.Casing;
        var cased = Ordinal($"{function}(CONVERT({hidden} USING {characterSet}) COLLATE {collation})");
        return kept.Index().Aggregate(cased, (sql, c) => $"REPLACE({sql}, {Hex($"\0{c.Index}")}, {Hex($"{c.Item}")})");
    }

    private string TrimStart(string text) => $"REGEXP_REPLACE({text}, {Literal(LeadingSpaces)}, '')";

    // A pattern for the end is tried at every character, and on a long text MySQL gives up. So patterns here match only at the start.
    private string TrimEnd(string text) => $"REVERSE({TrimStart($"REVERSE({text})")})";

    // As hexadecimal UTF-16, each unit is four digits, and half a pair at either end is easy to find.
    private string Substring(IReadOnlyList<Operand> operands)
    {
        static string Digits(Operand units) => $"4 * LEAST(GREATEST({units.Sql}, 0), 500000000)";
        var digits = $"SUBSTRING(HEX(CONVERT({operands[0].Sql} USING utf16)), {Digits(operands[1])} + 1{(operands.Count > 2 ? $", {Digits(operands[2])}" : "")})";
        var mended = $"REVERSE(REGEXP_REPLACE(REVERSE(REGEXP_REPLACE({digits}, '^D[C-F]..', 'FFFD')), '^..[89AB]D', 'DFFF'))";
        return Ordinal($"CONVERT(UNHEX({mended}) USING utf16)");
    }
}
