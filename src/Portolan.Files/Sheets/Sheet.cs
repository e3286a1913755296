using Portolan.Memory;
using Portolan.Storage;

namespace Portolan.Files;

/// <summary>A file as it was loaded. Every save writes the table's rows into this same frame.</summary>
internal sealed class Sheet(RowReader reader, Layout layout, FileSettings settings)
{
    private bool _wasWritten;

    public RowReader Reader => reader;

    public SourceText Source => reader.Source;

    public static Sheet Read(RowReader reader, FileSettings settings)
    {
        Layout layout = settings.Format switch
        {
            FileFormat.Csv => CsvRows.Read(reader),
            FileFormat.Json => JsonRows.Read(reader),
            _ => XmlRows.Read(reader),
        };
        reader.Settle();
        return new(reader, layout, settings);
    }

    /// <summary>The frame for a file that does not exist yet.</summary>
    public static Sheet Blank(TableFile file, FileSettings settings)
    {
        var text = settings.Format switch
        {
            FileFormat.Csv => "",
            FileFormat.Json => "[\n]\n",
            _ => "<?xml version=\"1.0\" encoding=\"utf-8\"?>\n<rows>\n</rows>\n",
        };
        return Read(new(new(file.Path, text, TextDecoder.Plain, HasMark: false), file.Table, settings.Options, new()), settings);
    }

    public byte[] Write(TableRows? rows)
    {
        _wasWritten = true;
        var bytes = TextDecoder.Encode(new SheetWriter(reader, layout).Write(InFileOrder(rows)), Source, settings) ?? throw new InvalidEntityException(
            $"Nothing was saved, because {Source.Path} is in the encoding {Source.Encoding.WebName}, which cannot hold some of the new text. Save the file as UTF-8 first.");
        return bytes.Length <= settings.Options.MaxFileSize ? bytes : throw FileErrors.TooLarge(Source.Path, settings.Options.MaxFileSize);
    }

    /// <summary>Where a row stands in the file as it is now.</summary>
    public (RowReader Reader, Origin Origin) Find(TableRows rows, Value[] row)
    {
        if (!_wasWritten)
        {
            return (reader, Origin.Of(row)!);
        }

        var ordered = InFileOrder(rows);
        var now = new RowReader(Source with { Text = new SheetWriter(reader, layout).Write(ordered) }, reader.Table, settings.Options, reader.Members);
        Read(now, settings);
        return (now, now.Rows[ordered.IndexOf(row)]);
    }

    // Loaded rows keep their places, and new ones follow them.
    private static List<Value[]> InFileOrder(TableRows? rows) => rows is null ? [] : [.. rows.All.OrderBy(row => row[rows.Layout.Mark].Integer)];
}
