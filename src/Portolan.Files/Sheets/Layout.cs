using System.Text;
using Portolan.Storage;

namespace Portolan.Files;

/// <summary>A value to be written, in its column; the text is null for null.</summary>
internal readonly record struct Entry(Column Column, string? Text);

/// <summary>What one file has around its rows, and how its format spells a row.</summary>
internal abstract class Layout(SourceText source)
{
    private const int MaxIndentation = 100;

    public SourceText Source { get; } = source;

    public string Head { get; set; } = "";

    public string Tail { get; set; } = "";

    /// <summary>The line ending and indentation before a row that has none of its own.</summary>
    public virtual string Gap => Source.NewLine;

    /// <summary>What stands between two rows, before the gap.</summary>
    public virtual string Joiner => "";

    /// <summary>Whether numbers have a syntax of their own, and so never follow the file's habits.</summary>
    public virtual bool HasNumbers => false;

    /// <summary>The columns that every row must gain in this save, with the head that then names them.</summary>
    public virtual (string Head, Column[] Added) Widen(IReadOnlyList<Value[]> rows) => (Head, []);

    /// <summary>Writes a value in the place of another.</summary>
    public abstract void Replace(StringBuilder output, ReadOnlySpan<char> old, Entry entry);

    /// <summary>Writes a value that a row did not name, at its <see cref="RowSpan.AppendAt"/>.</summary>
    public abstract void Append(StringBuilder output, RowSpan row, Entry entry);

    /// <summary>Writes a new row from an entry for each column.</summary>
    public abstract void Add(StringBuilder output, Entry[] entries, Column[] added);

    /// <summary>The white space that ends at an offset, for a new row to repeat.</summary>
    protected string WhiteSpaceBefore(int offset)
    {
        var before = Source.Text.AsSpan(Math.Max(0, offset - MaxIndentation)..offset);
        return before[before.TrimEnd(" \t\r\n").Length..].ToString();
    }
}
