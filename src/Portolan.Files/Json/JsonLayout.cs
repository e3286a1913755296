using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using Portolan.Storage;

namespace Portolan.Files;

/// <summary>Writes JSON: a line for each row, or a line for each value where the file has that.</summary>
internal sealed class JsonLayout(SourceText source, ColumnNames names) : Layout(source)
{
    private (RowSpan Row, int FirstKey)? _model;

    public override string Joiner => ",";

    public override bool HasNumbers => true;

    public override string Gap => _model is { } model ? WhiteSpaceBefore(model.Row.Start) : Source.NewLine + "  ";

    private string BeforeKey => _model is { } model ? WhiteSpaceBefore(model.FirstKey) : " ";

    private string BeforeClose => _model is { } model ? WhiteSpaceBefore(model.Row.End - 1) : " ";

    /// <summary>Has new rows spaced as this one is.</summary>
    public void Follow(RowSpan row, int firstKey) => _model = (row, firstKey);

    public override void Replace(StringBuilder output, ReadOnlySpan<char> old, Entry entry) => output.Append(Spell(entry));

    public override void Append(StringBuilder output, RowSpan row, Entry entry) => AppendPair(output.Append(',').Append(BeforeKey), entry);

    public override void Add(StringBuilder output, Entry[] entries, Column[] added)
    {
        var beforeKey = BeforeKey;
        for (var i = 0; i < entries.Length; i++)
        {
            AppendPair(output.Append(i == 0 ? '{' : ',').Append(beforeKey), entries[i]);
        }

        output.Append(BeforeClose).Append('}');
    }

    private void AppendPair(StringBuilder output, Entry entry) => output.Append(Quote(names.Spelling(entry.Column))).Append(": ").Append(Spell(entry));

    private string Spell(Entry entry) => entry.Text is not { } text ? "null"
        : entry.Column.Type.Kind is ValueKind.Boolean or ValueKind.Integer or ValueKind.Real or ValueKind.Decimal ? text
        : entry.Column.Type.Store == StoreType.Json && CanNest(text) ? text
        : Quote(text);

    private bool CanNest(string json) => Source.IsUnicode && json is ['{' or '[', .., '}' or ']'] && ValueText.IsJson(json, FileSettings.MaxDepth / 2);

    // The relaxed encoder leaves accents and angle brackets readable; the file is data, and no part of a page.
    private string Quote(string text) => $"\"{JsonEncodedText.Encode(text, Source.IsUnicode ? JavaScriptEncoder.UnsafeRelaxedJsonEscaping : null).Value}\"";
}
