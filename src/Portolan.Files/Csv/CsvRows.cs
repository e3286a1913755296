using Portolan.Storage;

namespace Portolan.Files;

/// <summary>Reads a CSV file.</summary>
internal static class CsvRows
{
    public static CsvLayout Read(RowReader reader)
    {
        var (source, text) = (reader.Source, reader.Source.Text);
        if (text.Length == 0)
        {
            return CsvLayout.Blank(source, reader.Table);
        }

        var header = CsvHeader.Find(reader);
        var scanner = new CsvScanner(text, header.Separator, header.Start);
        Next(scanner, source);
        var columns = MapFields(reader, scanner.Fields, header.Start);
        var named = scanner.Fields.FindLastIndex(f => f.Text.Length > 0) + 1;
        var layout = new CsvLayout(source, reader.Table, header.Separator, columns, named) { Head = text[..scanner.End], HeadAppendAt = scanner.Fields[named - 1].End };
        reader.AssumesPoint = header.Separator != ';';

        var end = scanner.End;
        while (Next(scanner, source))
        {
            var fields = scanner.Fields;
            if (IsEmpty(fields, columns, reader.Table))
            {
                continue;
            }

            var surplus = fields.Count > columns.Length ? fields.FindIndex(columns.Length, f => f.Text.Length > 0) : -1;
            if (fields.Count < named || surplus >= 0)
            {
                throw source.Error(
                    surplus < 0 ? scanner.End : fields[surplus].Start,
                    $"This row has {fields.Count} {(fields.Count == 1 ? "field" : "fields")}, and the header has {named}. "
                    + (surplus < 0 ? "Add the missing ones, or restore the file if it is cut off." : "Put quotes around each value that holds the separator."),
                    surplus < 0 ? columns[fields.Count]?.Name : null,
                    (surplus < 0 ? fields.Count : surplus) + 1);
            }

            for (var i = 0; i < named; i++)
            {
                if (columns[i] is { } column)
                {
                    reader.Put(column, fields[i] with { Text = FormulaGuard.Remove(fields[i].Text) });
                }
            }

            reader.EndRow(new(end, scanner.Start, fields[named - 1].End, end = scanner.End));
        }

        layout.Tail = text[end..];
        return layout;
    }

    private static bool Next(CsvScanner scanner, SourceText source) =>
        scanner.Read() && (scanner.Fault is { } fault ? throw source.Error(scanner.End, fault, field: scanner.Fields.Count + 1) : true);

    private static Column?[] MapFields(RowReader reader, List<Cell> names, int start)
    {
        var columns = new Column?[names.Count];
        for (var i = 0; i < names.Count; i++)
        {
            if (reader.Names.Find(names[i].Text) is { } column)
            {
                reader.Number(column, i + 1);
                columns[i] = columns.Contains(column) ? throw reader.Error(start, column, "The header names this column twice. Rename or remove one of the two.") : column;
            }
        }

        return reader.Table.Columns.Find(c => c is { IsNullable: false, Formula: null } && reader.Members.Missing(c).IsNull && !columns.Contains(c)) is { } missing
            ? throw reader.Source.Error(start, $"The header lacks the column {missing.Name}, which {missing.Label} requires. Add it, or name the file's column in the map.", field: names.Count + 1)
            : columns;
    }

    // A row of nothing can still be stored, if its key is empty text.
    private static bool IsEmpty(List<Cell> fields, Column?[] columns, Table table) =>
        fields.TrueForAll(f => f.Text.Length == 0)
        && !(table.Key.Length > 0 && Array.TrueForAll(table.Key, key =>
            key.Type.Kind is ValueKind.Text or ValueKind.Binary && Array.IndexOf(columns, key) is var at && at >= 0 && at < fields.Count && fields[at].Kind == CellKind.Text));
}
