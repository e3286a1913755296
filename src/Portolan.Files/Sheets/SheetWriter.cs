using System.Text;
using Portolan.Storage;

namespace Portolan.Files;

/// <summary>Writes a file's next text. What has not changed is copied from its loaded text, so a diff shows only the changes.</summary>
internal sealed class SheetWriter(RowReader loaded, Layout layout)
{
    private readonly StringBuilder _output = new();
    private readonly List<Column> _columns = loaded.Table.Columns;
    private readonly List<Column> _edits = [];
    private readonly string _text = loaded.Source.Text;
    private bool[] _keepsGuesses = [];
    private Column[] _added = [];

    public string Write(List<Value[]> rows)
    {
        (var head, _added) = layout.Widen(rows);
        _keepsGuesses = Array.ConvertAll(loaded.Columns, column => column.HasWitnessAmong(rows));
        _output.Append(head);
        foreach (var (index, row) in rows.Index())
        {
            var origin = Origin.Of(row);
            _output.Append(index == 0 ? "" : layout.Joiner).Append(origin is { Span: { Gap: >= 0 } span } ? _text.AsSpan(span.Gap..span.Start) : layout.Gap);
            if (origin is null)
            {
                layout.Add(_output, [.. _columns.Select(column => EntryOf(column, row))], _added);
            }
            else
            {
                Splice(origin, row);
            }
        }

        return _output.Append(layout.Tail).ToString();
    }

    private void Splice(Origin origin, Value[] row)
    {
        _edits.Clear();
        for (var i = 0; i < _columns.Count; i++)
        {
            if (origin.Places[i] is { IsPresent: true } place && (row[i] != origin.Loaded[i] || (place.IsGuess && !_keepsGuesses[i])))
            {
                _edits.Add(_columns[i]);
            }
        }

        var at = origin.Span.Start;
        foreach (var column in _edits.Count > 1 ? [.. _edits.OrderBy(origin.OffsetOf)] : _edits)
        {
            var place = origin.Places[column.Ordinal];
            layout.Replace(_output.Append(_text.AsSpan(at..place.Start)), _text.AsSpan(place.Start..place.End), EntryOf(column, row));
            at = place.End;
        }

        _output.Append(_text.AsSpan(at..origin.Span.AppendAt));
        foreach (var column in _columns)
        {
            if (!origin.Places[column.Ordinal].IsPresent && (!row[column.Ordinal].IsNull || _added.Contains(column)))
            {
                layout.Append(_output, origin.Span, EntryOf(column, row));
            }
        }

        _output.Append(_text.AsSpan(origin.Span.AppendAt..origin.Span.End));
    }

    private Entry EntryOf(Column column, Value[] row)
    {
        var text = ValueText.Write(column.Type.Store, row[column.Ordinal]);
        return new(column, text is null || layout.HasNumbers ? text : loaded.Columns[column.Ordinal].Respell(text));
    }
}
