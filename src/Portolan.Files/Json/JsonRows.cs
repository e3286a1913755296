using System.Text;
using System.Text.Json;

namespace Portolan.Files;

/// <summary>Reads a JSON file: an array of objects, perhaps inside an object. Comments and trailing commas are allowed.</summary>
internal sealed class JsonRows
{
    private readonly RowReader _rows;
    private readonly string _text;
    private readonly byte[] _bytes;
    private readonly JsonLayout _layout;
    private (int Bytes, int Chars) _counted;

    private JsonRows(RowReader rows) => (_rows, _text, _bytes, _layout) = (rows, rows.Source.Text, Encoding.UTF8.GetBytes(rows.Source.Text), new(rows.Source, rows.Names));

    public static JsonLayout Read(RowReader rows) => new JsonRows(rows).Read();

    private JsonLayout Read()
    {
        // One level more than the limit, so that the limit's own message can be given.
        var json = new Utf8JsonReader(_bytes, new JsonReaderOptions { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip, MaxDepth = FileSettings.MaxDepth + 1 });
        try
        {
            Next(ref json);
            FindRows(ref json);
            ReadRows(ref json);
            while (Next(ref json))
            {
                // What follows the rows is only checked.
            }

            return _layout;
        }
        catch (JsonException e)
        {
            throw _rows.Source.Error(OffsetOf(e), "The file is cut off here, or is not valid JSON. Restore it, or mend its syntax.", cause: e);
        }
        catch (InvalidOperationException e)
        {
            throw _rows.Source.Error(Offset(json.TokenStartIndex), "This text has an escape for half of a surrogate pair. Complete or remove it.", cause: e);
        }
    }

    private bool Next(ref Utf8JsonReader json) => json.Read() && (json.CurrentDepth < FileSettings.MaxDepth ? true : throw _rows.Source.Error(
        Offset(json.TokenStartIndex), $"The file is nested more than {FileSettings.MaxDepth} levels deep, which is the limit. Flatten it."));

    private void Skip(ref Utf8JsonReader json)
    {
        var depth = json.CurrentDepth;
        if (json.TokenType is JsonTokenType.StartObject or JsonTokenType.StartArray)
        {
            while (Next(ref json) && json.CurrentDepth > depth)
            {
                // Only its end matters.
            }
        }
    }

    /// <summary>Moves to the array of rows. In an object, that is the one named after the table, or else the only one.</summary>
    private void FindRows(ref Utf8JsonReader json)
    {
        var ahead = json;
        var (start, isObject) = (Offset(json.TokenStartIndex), json.TokenType == JsonTokenType.StartObject);
        var (isRow, arrays) = (false, 0);
        while (isObject && Next(ref ahead) && ahead.TokenType == JsonTokenType.PropertyName)
        {
            var name = ahead.GetString()!;
            Next(ref ahead);
            if (ahead.TokenType == JsonTokenType.StartArray)
            {
                json = ahead;
                if (ColumnNames.AreAlike(name, _rows.Table.Name))
                {
                    return;
                }

                arrays++;
            }

            isRow |= _rows.Names.Find(name) is { } column && _rows.Table.Key.Contains(column);
            Skip(ref ahead);
        }

        if (json.TokenType != JsonTokenType.StartArray || arrays > 1 || isRow)
        {
            throw _rows.Source.Error(start, $"The file should be an array with an object for each row, or an object with such an array named {_rows.Table.Name}. Put the rows between [ and ].");
        }
    }

    private void ReadRows(ref Utf8JsonReader json)
    {
        var end = Offset(json.BytesConsumed);
        _layout.Head = _text[..end];
        var isFirst = true;
        while (Next(ref json) && json.TokenType != JsonTokenType.EndArray)
        {
            var start = Offset(json.TokenStartIndex);
            if (json.TokenType == JsonTokenType.StartObject)
            {
                ReadRow(ref json, isFirst ? end : AfterComma(end), start);
            }
            else if (json.TokenType != JsonTokenType.Null)
            {
                throw _rows.Source.Error(start, "A row should be an object, with a key for each column. Put its values between { and }.");
            }

            (end, isFirst) = (Offset(json.BytesConsumed), false);
        }

        // A trailing comma would be wrong once the last row is deleted.
        var close = Offset(json.TokenStartIndex);
        _layout.Tail = isFirst || !_text.AsSpan(end..close).Contains(',') ? _text[end..] : AfterComma(end) is >= 0 and var after ? _text[after..] : _text[close..];
    }

    private void ReadRow(ref Utf8JsonReader json, int gap, int start)
    {
        var (firstKey, appendAt) = (-1, -1);
        while (Next(ref json) && json.TokenType == JsonTokenType.PropertyName)
        {
            firstKey = firstKey < 0 ? Offset(json.TokenStartIndex) : firstKey;
            var column = _rows.Names.Meet(json.GetString()!);
            Next(ref json);
            var (token, from) = (json.TokenType, Offset(json.TokenStartIndex));
            Skip(ref json);
            appendAt = Offset(json.BytesConsumed);
            if (column is not null)
            {
                var kind = token switch
                {
                    JsonTokenType.Null => CellKind.Null,
                    JsonTokenType.Number => CellKind.Number,
                    JsonTokenType.StartObject or JsonTokenType.StartArray => CellKind.Nested,
                    _ => CellKind.Text,
                };
                _rows.Put(column, new(kind, token == JsonTokenType.String ? json.GetString()! : _text[from..appendAt], from, appendAt));
            }
        }

        if (firstKey >= 0)
        {
            var span = new RowSpan(gap, start, appendAt, Offset(json.BytesConsumed));
            _rows.EndRow(span);
            _layout.Follow(span, firstKey);
        }
    }

    private int AfterComma(int end) => _text.AsSpan(end).TrimStart() is [',', ..] rest ? _text.Length - rest.Length + 1 : -1;

    /// <summary>The place in the text of a place in the bytes. They are asked for in rising order, but for errors.</summary>
    private int Offset(long bytes)
    {
        var (from, chars) = bytes >= _counted.Bytes ? _counted : default;
        _counted = ((int)bytes, chars + Encoding.UTF8.GetCharCount(_bytes.AsSpan(from..(int)bytes)));
        return _counted.Chars;
    }

    private int OffsetOf(JsonException error)
    {
        // The reader counts line feeds alone, and bytes.
        var start = 0;
        for (var line = 0; line < error.LineNumber && _bytes.AsSpan(start).IndexOf((byte)'\n') is >= 0 and var length; line++)
        {
            start += length + 1;
        }

        return Math.Min(Offset(Math.Min(start + error.BytePositionInLine.GetValueOrDefault(), _bytes.Length)), _text.Length);
    }
}
