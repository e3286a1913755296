namespace Portolan.Files;

/// <summary>
/// Splits CSV into fields, with their places in the text. As in a spreadsheet, only a quote at the start of a field opens one, so
/// <c>12" pipe</c> is plain text. The Sep library takes any quote as an opening one, and so would merge two such rows.
/// </summary>
internal sealed class CsvScanner(string text, char separator, int position)
{
    /// <summary>As many as a spreadsheet has.</summary>
    public const int MaxFields = 16_384;

    /// <summary>The fields of the record that was last read. One that was quoted is never blank.</summary>
    public List<Cell> Fields { get; } = [];

    /// <summary>Why that record ends before its line does; null if it is sound.</summary>
    public string? Fault { get; private set; }

    public int Start { get; private set; }

    /// <summary>Where that record's line ending starts, or its fault.</summary>
    public int End { get; private set; } = position;

    private int Next { get; set; } = position;

    public bool Read()
    {
        if (Next >= text.Length)
        {
            return false;
        }

        Fields.Clear();
        (Start, End) = (Next, Next);
        while (ReadField() && End < text.Length && text[End] == separator)
        {
            End++;
        }

        Next = End + (text.AsSpan(End).StartsWith("\r\n") ? 2 : 1);
        return true;
    }

    private bool ReadField()
    {
        var start = End;
        var first = SkipSpaces(start);
        if (Fields.Count == MaxFields)
        {
            return Fail($"This row has more than {MaxFields} fields, which is the limit. Check the file's separator and line endings.");
        }

        if (first < text.Length && text[first] == '"')
        {
            return ReadQuoted(first);
        }

        var length = text.AsSpan(first).IndexOfAny(separator, '\r', '\n');
        End = length < 0 ? text.Length : first + length;
        var content = text.AsSpan(first..End).TrimEnd(" \t");
        Fields.Add(new(content.IsEmpty ? CellKind.Blank : CellKind.Text, content.ToString(), first, first + content.Length));
        return true;
    }

    private bool ReadQuoted(int open)
    {
        var close = text.IndexOf('"', open + 1);
        while (close >= 0 && text.AsSpan(close).StartsWith("\"\""))
        {
            close = text.IndexOf('"', close + 2);
        }

        if (close < 0)
        {
            return Fail("This field's quote is never closed, so the file may be cut off. Restore the file, or close the quote.");
        }

        var after = SkipSpaces(close + 1);
        if (after < text.Length && text[after] != separator && text[after] is not ('\r' or '\n'))
        {
            return Fail("This quoted field has text after its closing quote. Put the whole field in quotes, and double each quote inside it.");
        }

        Fields.Add(new(CellKind.Text, text[(open + 1)..close].Replace("\"\"", "\"", StringComparison.Ordinal), open, close + 1));
        End = after;
        return true;
    }

    private bool Fail(string fault)
    {
        Fault = fault;
        return false;
    }

    private int SkipSpaces(int at)
    {
        while (at < text.Length && text[at] is ' ' or '\t' && text[at] != separator)
        {
            at++;
        }

        return at;
    }
}
