using System.Text;

namespace Portolan.Files;

/// <summary>A file's text, and how it was encoded.</summary>
/// <param name="Path">The file.</param>
/// <param name="Text">Its content, without a byte-order mark.</param>
/// <param name="Encoding">Throws on what it cannot encode.</param>
/// <param name="HasMark">Whether the file starts with a byte-order mark.</param>
internal sealed record SourceText(string Path, string Text, Encoding Encoding, bool HasMark)
{
    /// <summary>The file's first line ending.</summary>
    public string NewLine { get; } = Text.AsSpan().IndexOfAny('\r', '\n') is >= 0 and var at && Text[at] == '\r'
        ? (Text.AsSpan(at).StartsWith("\r\n") ? "\r\n" : "\r")
        : "\n";

    public bool IsUnicode => Encoding is UTF8Encoding or UnicodeEncoding or UTF32Encoding;

    /// <summary>Where each line starts. Any line ending counts.</summary>
    public IEnumerable<int> LineStarts()
    {
        for (var start = 0; ;)
        {
            yield return start;
            var length = Text.AsSpan(start).IndexOfAny('\r', '\n');
            if (length < 0)
            {
                yield break;
            }

            start += length + (Text.AsSpan(start + length).StartsWith("\r\n") ? 2 : 1);
        }
    }

    /// <summary>The line and character of an offset, both from 1.</summary>
    public (int Line, int Column) Locate(int offset)
    {
        var (index, start) = LineStarts().TakeWhile(s => s <= offset).Index().Last();
        return (index + 1, offset - start + 1);
    }

    /// <summary>A fault at an offset. In CSV a column is a <paramref name="field"/>, counted from 1; elsewhere it is a character.</summary>
    public StoreUnavailableException Error(int offset, string problem, string? name = null, int? field = null, Exception? cause = null)
    {
        var (line, column) = Locate(offset);
        return new($"{Path}, line {line}, column {field ?? column}{(name is null ? "" : $" ({name})")}: {problem}", cause);
    }
}
