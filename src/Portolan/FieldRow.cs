using System.Collections.ObjectModel;
using System.ComponentModel;
using System.Globalization;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace Portolan;

/// <summary>The selected fields of one row, under their public names and in the order asked for. As JSON it is an object with those very names.</summary>
[JsonConverter(typeof(FieldRowConverter))]
[System.Diagnostics.CodeAnalysis.SuppressMessage("Naming", "CA1710", Justification = "It is named for what it holds.")]
public sealed class FieldRow : ReadOnlyDictionary<string, object?>
{
    internal FieldRow(IEnumerable<KeyValuePair<string, object?>> fields)
        : base(new OrderedDictionary<string, object?>(fields))
    {
    }
}

/// <summary>Writes a <see cref="FieldRow"/> in the spellings that filters read. It is public so that generated JSON contexts can use it.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class FieldRowConverter : JsonConverter<FieldRow>
{
    /// <summary>Always throws: JSON does not say which types the fields had.</summary>
    public override FieldRow Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
        throw new NotSupportedException("A FieldRow cannot be read from JSON. Read the items into a class of your own.");

    /// <inheritdoc />
    public override void Write(Utf8JsonWriter writer, FieldRow value, JsonSerializerOptions options)
    {
        ArgumentNullException.ThrowIfNull(writer);
        ArgumentNullException.ThrowIfNull(value);
        writer.WriteStartObject();
        foreach (var (name, field) in value)
        {
            switch (field)
            {
                case null: writer.WriteNull(name); break;
                case bool truth: writer.WriteBoolean(name, truth); break;
                case float number: writer.WriteNumber(name, number); break;
                case double number: writer.WriteNumber(name, number); break;
                case decimal or byte or sbyte or short or ushort or int or uint or long or ulong: writer.WriteNumber(name, Convert.ToDecimal(field, CultureInfo.InvariantCulture)); break;
                case DateTime time: writer.WriteString(name, time); break;
                case DateTimeOffset time: writer.WriteString(name, time); break;
                case DateOnly date: writer.WriteString(name, date.ToString("O", CultureInfo.InvariantCulture)); break;
                case TimeOnly time: writer.WriteString(name, time.ToTimeSpan().ToString()); break;
                default: writer.WriteString(name, field.ToString()); break;
            }
        }

        writer.WriteEndObject();
    }
}
