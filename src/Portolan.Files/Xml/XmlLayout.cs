using System.Buffers;
using System.Text;
using System.Text.RegularExpressions;
using System.Xml;
using Portolan.Storage;

namespace Portolan.Files;

/// <summary>Writes XML: an element for each value, or an attribute where the file has those. Null is left out.</summary>
internal sealed partial class XmlLayout(SourceText source, ColumnNames names, Table table) : Layout(source)
{
    private static readonly SearchValues<char> NameEnds = SearchValues.Create(" \t\r\n/>");

    private (RowSpan Row, string Name, int FirstChild)? _model;

    public override string Gap => _model is { } model ? WhiteSpaceBefore(model.Row.Start) : Source.NewLine + "  ";

    private string BeforeValue => _model is { FirstChild: >= 0 } model ? WhiteSpaceBefore(model.FirstChild) : Gap + "  ";

    /// <summary>Has new rows named and spaced as this one is. With no child, its values are attributes.</summary>
    public void Follow(RowSpan row, string name, int firstChild) => _model = (row, name, firstChild);

    public override void Replace(StringBuilder output, ReadOnlySpan<char> old, Entry entry)
    {
        if (entry.Text is null)
        {
            while (char.IsWhiteSpace(output[^1]))
            {
                output.Length--;
            }
        }
        else if (old[0] != '<')
        {
            AppendAttribute(output, old[..old.IndexOf('=')], entry.Text);
        }
        else
        {
            // The start tag is kept for the attributes that it may have.
            var open = Nil().Replace(old[..(XmlScanner.TagLength(old) - 1)].TrimEnd('/').ToString(), "");
            output.Append(open).Append('>').AppendEscaped(entry.Text, inAttribute: false, !Source.IsUnicode).Append("</").Append(old[1..old.IndexOfAny(NameEnds)]).Append('>');
        }
    }

    public override void Append(StringBuilder output, RowSpan row, Entry entry) => AppendValue(output, entry, Source.Text[row.AppendAt - 1] == '>' ? BeforeValue : null);

    public override void Add(StringBuilder output, Entry[] entries, Column[] added)
    {
        var name = XmlConvert.EncodeLocalName(_model?.Name ?? table.Name);
        var indent = _model is { FirstChild: < 0 } ? null : BeforeValue;
        output.Append('<').Append(name).Append(indent is null ? "" : ">");
        Array.ForEach(entries, entry => AppendValue(output, entry, indent));
        output.Append(indent is null ? " />" : $"{(indent.AsSpan().ContainsAny('\r', '\n') ? Gap : indent)}</{name}>");
    }

    [GeneratedRegex("""\s+[\w.-]+:nil\s*=\s*("(true|1)"|'(true|1)')""")]
    private static partial Regex Nil();

    /// <summary>Writes an element after an indentation, or with none an attribute.</summary>
    private void AppendValue(StringBuilder output, Entry entry, string? indent)
    {
        if (entry.Text is null)
        {
            return;
        }

        var name = XmlConvert.EncodeLocalName(names.Spelling(entry.Column));
        if (indent is null)
        {
            AppendAttribute(output.Append(' '), name, entry.Text);
        }
        else
        {
            output.Append(indent).Append('<').Append(name).Append('>').AppendEscaped(entry.Text, inAttribute: false, !Source.IsUnicode).Append("</").Append(name).Append('>');
        }
    }

    private void AppendAttribute(StringBuilder output, ReadOnlySpan<char> name, string text) =>
        output.Append(name).Append("=\"").AppendEscaped(text, inAttribute: true, !Source.IsUnicode).Append('"');
}
