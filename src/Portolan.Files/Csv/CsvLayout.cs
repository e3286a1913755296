using System.Buffers;
using System.Text;
using Portolan.Storage;

namespace Portolan.Files;

/// <summary>Writes CSV. Null is an empty field, and empty text a pair of quotes.</summary>
/// <param name="source">The loaded text.</param>
/// <param name="table">The table that it holds.</param>
/// <param name="separator">The character between fields.</param>
/// <param name="fields">The column in each field of a row; null for one that is not mapped.</param>
/// <param name="named">How many fields there are up to the last with a name. New columns go after it.</param>
internal sealed class CsvLayout(SourceText source, Table table, char separator, Column?[] fields, int named) : Layout(source)
{
    // Every usual separator, since a spreadsheet may split at another than the file's.
    private static readonly SearchValues<char> Special = SearchValues.Create("\",;\t\r\n");

    public int HeadAppendAt { get; init; }

    public static CsvLayout Blank(SourceText source, Table table) => new(source, table, ',', [.. table.Columns], table.Columns.Count)
    {
        Head = string.Join(',', table.Columns.Select(c => Quote(c.Name, ',', always: c.Name.Contains('|')))),
        Tail = source.NewLine,
    };

    public override (string Head, Column[] Added) Widen(IReadOnlyList<Value[]> rows)
    {
        Column[] added = [.. table.Columns.Where(c => !fields.Contains(c) && rows.Any(row => !row[c.Ordinal].IsNull))];
        return (Head.Insert(HeadAppendAt, string.Concat(added.Select(c => separator + Quote(c.Name, separator, always: false)))), added);
    }

    public override void Replace(StringBuilder output, ReadOnlySpan<char> old, Entry entry) => output.Append(Spell(entry, isQuoted: old.StartsWith('"')));

    public override void Append(StringBuilder output, RowSpan row, Entry entry) => output.Append(separator).Append(Spell(entry, isQuoted: false));

    public override void Add(StringBuilder output, Entry[] entries, Column[] added) => output.AppendJoin(
        separator,
        fields.Take(named).Concat(added).Concat(fields.Skip(named)).Select(column => column is null ? "" : Spell(entries[column.Ordinal], isQuoted: false)));

    private static string Quote(string text, char separator, bool always) =>
        always || text.Length == 0 || char.IsWhiteSpace(text[0]) || char.IsWhiteSpace(text[^1]) || text.Contains(separator)
            || (text.AsSpan().ContainsAny(Special) && !IsDecimalComma(text))
            ? $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\""
            : text;

    private static bool IsDecimalComma(string text) => text.TrimStart('-').All(c => c == ',' || char.IsAsciiDigit(c));

    private string Spell(Entry entry, bool isQuoted) => entry.Text is not { } text ? ""
        : Quote(entry.Column.Type.Kind is ValueKind.Text or ValueKind.Binary or ValueKind.Duration ? FormulaGuard.Add(text) : text, separator, isQuoted);
}
