using System.Text.RegularExpressions;
using Portolan.Storage;

namespace Portolan.Files;

/// <summary>A file's header: the line, and the separator, that name the most columns. Whatever stands above it is a title.</summary>
/// <param name="Separator">The character between fields.</param>
/// <param name="Start">Where its line starts.</param>
/// <param name="Matches">How many of the table's columns it names.</param>
/// <param name="Width">How many fields it has.</param>
internal sealed partial record CsvHeader(char Separator, int Start, int Matches, int Width)
{
    private const int MaxLines = 100;

    public static CsvHeader Find(RowReader reader)
    {
        var text = reader.Source.Text;
        var hint = Hint().Match(text);
        CsvHeader? best = null;
        foreach (var start in reader.Source.LineStarts().Take(MaxLines).Skip(hint.Success ? 1 : 0))
        {
            foreach (var separator in hint.Success ? hint.Groups[1].Value : ",;\t|")
            {
                var scanner = new CsvScanner(text, separator, start);
                var matches = scanner.Read() ? scanner.Fields.Select(f => reader.Names.Find(f.Text)).OfType<Column>().Distinct().Count() : 0;
                if (matches > (best?.Matches ?? 0) || (start == best?.Start && matches == best.Matches && scanner.Fields.Count > best.Width))
                {
                    best = new(separator, start, matches, scanner.Fields.Count);
                }
            }

            if (best?.Matches == reader.Table.Columns.Count)
            {
                break;
            }
        }

        return best ?? throw reader.Source.Error(
            0, $"None of the first {MaxLines} lines is a header. Add a line that names the columns: {string.Join(", ", reader.Table.Columns.Select(c => c.Name))}.");
    }

    [GeneratedRegex("^\"?sep=([^\r\n\"])\"?[,;\t ]*[\r\n]", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Hint();
}
