using System.Text;
using System.Xml;
using System.Xml.Schema;

namespace Portolan.Files;

/// <summary>Reads an XML file. The root's children are the rows, whatever their names; a row's elements and attributes are its values.</summary>
internal sealed class XmlRows(RowReader rows, XmlScanner scanner)
{
    private readonly string _text = rows.Source.Text;
    private readonly XmlReader _xml = scanner.Xml;
    private readonly XmlLayout _layout = new(rows.Source, rows.Names, rows.Table);
    private readonly StringBuilder _content = new();

    public static XmlLayout Read(RowReader rows)
    {
        using var scanner = new XmlScanner(rows.Source);
        try
        {
            return new XmlRows(rows, scanner).Read();
        }
        catch (XmlException e)
        {
            throw scanner.Error(e);
        }
    }

    private XmlLayout Read()
    {
        _xml.MoveToContent();
        var end = scanner.End;
        if (_xml.IsEmptyElement)
        {
            (_layout.Head, _layout.Tail) = (_text[..(end - 2)] + ">", $"{rows.Source.NewLine}</{_xml.Name}>{_text[end..]}");
        }
        else
        {
            while (scanner.NextChild(0))
            {
                end = ReadRow(end) ?? end;
            }

            // With no rows, whatever the root holds stays above the first.
            end = rows.Rows.Count > 0 ? end : _text.AsSpan(0, scanner.Start).TrimEnd().Length;
            (_layout.Head, _layout.Tail) = (_text[..(rows.Rows.Count > 0 ? rows.Rows[0].Span.Gap : end)], _text[end..]);
        }

        while (scanner.Read())
        {
            // What follows the root is only checked.
        }

        return _layout;
    }

    /// <summary>Reads a child of the root, and gives its end; null if it is a title, an empty row or a schema.</summary>
    private int? ReadRow(int gap)
    {
        var (start, name, isEmpty) = (scanner.Start, XmlConvert.DecodeName(_xml.LocalName), _xml.IsEmptyElement);
        var (appendAt, firstChild) = (-1, -1);
        if (_xml.NamespaceURI == XmlSchema.Namespace)
        {
            return null;
        }

        while (_xml.MoveToNextAttribute())
        {
            appendAt = scanner.End;
            if (_xml.NamespaceURI.Length == 0 && rows.Names.Meet(XmlConvert.DecodeName(_xml.LocalName)) is { } column)
            {
                rows.Put(column, new(CellKind.Text, XmlText.Unescape(_xml.Value), scanner.Start, appendAt));
            }
        }

        _xml.MoveToElement();
        while (!isEmpty && scanner.NextChild(1))
        {
            firstChild = firstChild < 0 ? scanner.Start : firstChild;
            var column = rows.Names.Meet(XmlConvert.DecodeName(_xml.LocalName));
            var cell = ReadCell();
            appendAt = cell.End;
            if (column is not null)
            {
                rows.Put(column, cell);
            }
        }

        if (!rows.HasCells)
        {
            return appendAt < 0 && (isEmpty || rows.Names.Find(name) is not { } named || !rows.Table.Key.Contains(named)) ? null : throw rows.Source.Error(
                start, $"Each child of the root should be a row, and this one has none of the columns {string.Join(", ", rows.Table.Columns.Select(c => c.Name))}. Put the rows right inside the root.");
        }

        var span = new RowSpan(rows.Rows.Count > 0 ? gap : _text.AsSpan(0, start).TrimEnd().Length, start, appendAt, scanner.End);
        rows.EndRow(span);
        _layout.Follow(span, name, firstChild);
        return span.End;
    }

    private Cell ReadCell()
    {
        var start = scanner.Start;
        var kind = _xml.GetAttribute("nil", XmlSchema.InstanceNamespace) is "true" or "1" ? CellKind.Null : CellKind.Text;
        _content.Clear();
        if (!_xml.IsEmptyElement)
        {
            while (scanner.Read() && _xml.Depth > 2)
            {
                kind = _xml.NodeType == XmlNodeType.Element ? CellKind.Elements : kind;
                _content.Append(_xml.NodeType is XmlNodeType.Comment or XmlNodeType.ProcessingInstruction ? "" : _xml.Value);
            }
        }

        return new(kind, XmlText.Unescape(_content.ToString()), start, scanner.End);
    }
}
