using System.Text;
using System.Text.RegularExpressions;

namespace Portolan.Tool;

/// <summary>Draws tables as a Mermaid entity-relationship diagram.</summary>
internal static partial class Mermaid
{
    public static string Draw(LiveSchema schema)
    {
        var text = new StringBuilder("erDiagram\n");
        foreach (var table in schema.Tables)
        {
            text.Append("    ").Append(Quoted(table.ToString())).Append(" {\n");
            table.Columns.ForEach(column => text.Append("        ").Append(Attribute(table, column, schema.ColumnNames)).Append('\n'));
            text.Append("    }\n");
        }

        foreach (var table in schema.Tables)
        {
            foreach (var key in table.ForeignKeys.OrderBy(k => table.Columns.FindIndex(c => schema.ColumnNames.Equals(c.Name, k.Columns[0]))))
            {
                var target = schema.Find(key.TargetSchema, key.Target)?.ToString() ?? key.Target;
                var parents = key.Columns.Any(c => schema.Find(table, c) is { IsNullable: true }) ? "|o" : "||";
                var children = table.IsUniqueOn(key.Columns, schema.ColumnNames) ? "o|" : "o{";
                text.Append("    ").AppendJoin(' ', Quoted(target), $"{parents}--{children}", Quoted(table.ToString()), ":", Quoted(string.Join(", ", key.Columns))).Append('\n');
            }
        }

        return text.ToString();
    }

    private static string Attribute(LiveTable table, LiveColumn column, StringComparer names)
    {
        var isKey = table.Key.Contains(column.Name, names);
        string?[] marks =
        [
            isKey ? "PK" : null,
            table.ForeignKeys.Exists(k => k.Columns.Contains(column.Name, names)) ? "FK" : null,
            !isKey && table.IsUniqueOn([column.Name], names) ? "UK" : null,
        ];
        var (name, type) = (Word(column.Name), column.Labels is not null ? "enum" : column.NativeType.Length == 0 ? "any" : Word(column.NativeType));
        var remark = string.Join(", ", new[] { name == column.Name ? null : column.Name, column.IsNullable && !isKey ? "null" : null }.OfType<string>());
        return string.Join(' ', new[] { type, name, string.Join(", ", marks.OfType<string>()), remark.Length == 0 ? "" : Quoted(remark) }.Where(part => part.Length > 0));
    }

    // An attribute takes one plain word, which must not be one of the marks.
    private static string Word(string text) =>
        NotInWord().Replace(text, "_") is var word && (char.IsAsciiLetter(word[0]) || word[0] == '_') && !Mark().IsMatch(word) ? word : $"_{word}";

    private static string Quoted(string text) => $"\"{NotInQuotes().Replace(text, "_")}\"";

    [GeneratedRegex(@"[^A-Za-z0-9_()\[\]]+")]
    private static partial Regex NotInWord();

    [GeneratedRegex(@"^(PK|FK|UK)\b", RegexOptions.IgnoreCase)]
    private static partial Regex Mark();

    [GeneratedRegex(@"[""%\\`<>~\p{Cc}]")]
    private static partial Regex NotInQuotes();
}
