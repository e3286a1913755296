using System.Xml;

namespace Portolan.Files;

/// <summary>An <see cref="XmlReader"/> that knows its place in the text, stops at the nesting limit and takes no DTD.</summary>
internal sealed class XmlScanner(SourceText source) : IDisposable
{
    private readonly int[] _lines = [.. source.LineStarts()];

    public XmlReader Xml { get; } = XmlReader.Create(new StringReader(source.Text), new() { DtdProcessing = DtdProcessing.Prohibit, XmlResolver = null });

    /// <summary>Where the current tag or attribute starts.</summary>
    public int Start => Offset(((IXmlLineInfo)Xml).LineNumber, ((IXmlLineInfo)Xml).LinePosition)
        - Xml.NodeType switch { XmlNodeType.Element => 1, XmlNodeType.EndElement => 2, _ => 0 };

    /// <summary>Just past the current tag or attribute.</summary>
    public int End => Xml.NodeType == XmlNodeType.Attribute
        ? source.Text.IndexOf(Xml.QuoteChar, source.Text.IndexOf(Xml.QuoteChar, Start) + 1) + 1
        : Start + TagLength(source.Text.AsSpan(Start));

    /// <summary>The length of the tag that well-formed text starts with.</summary>
    public static int TagLength(ReadOnlySpan<char> text)
    {
        var at = text.IndexOfAny('>', '"', '\'');
        while (text[at] != '>')
        {
            at += text[(at + 1)..].IndexOf(text[at]) + 2;
            at += text[at..].IndexOfAny('>', '"', '\'');
        }

        return at + 1;
    }

    public bool Read() => Xml.Read() && (Xml.Depth < FileSettings.MaxDepth ? true : throw source.Error(
        Start, $"The file is nested more than {FileSettings.MaxDepth} levels deep, which is the limit. Flatten it."));

    /// <summary>Moves to the next child of the element at a depth; false at that element's end tag.</summary>
    public bool NextChild(int depth)
    {
        while (Read() && Xml.Depth > depth)
        {
            if (Xml.NodeType == XmlNodeType.Element && Xml.Depth == depth + 1)
            {
                return true;
            }
        }

        return false;
    }

    public StoreUnavailableException Error(XmlException cause)
    {
        // The reader gives no place for a DTD, nor for a missing root.
        var dtd = cause.LineNumber == 0 ? source.Text.IndexOf("<!DOCTYPE", StringComparison.Ordinal) : -1;
        return dtd >= 0
            ? source.Error(dtd, "The file has a DTD, and neither DTDs nor their entities are read. Remove the DOCTYPE, and write its entities out.", cause: cause)
            : source.Error(Offset(cause.LineNumber, cause.LinePosition), "The file is cut off here, or is not well-formed XML. Restore it, or mend its syntax.", cause: cause);
    }

    public void Dispose() => Xml.Dispose();

    private int Offset(int line, int position) => line < 1 || line > _lines.Length ? source.Text.Length : Math.Clamp(_lines[line - 1] + position - 1, 0, source.Text.Length);
}
