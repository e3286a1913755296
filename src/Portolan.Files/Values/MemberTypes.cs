using Portolan.Mapping;
using Portolan.Storage;

namespace Portolan.Files;

/// <summary>What the maps know of a column beyond its type: that it is a version, or that its member takes less, as an enum or a <c>byte</c> does.</summary>
internal sealed class MemberTypes
{
    private readonly Dictionary<Column, Codec> _codecs = [];
    private readonly HashSet<Column> _versions = [];

    public void Learn(Model model)
    {
        _versions.UnionWith(model.Layouts.Select(l => l.Version?.Column).OfType<Column>());
        var scalars = model.Entities.SelectMany(e => e.Scalars).OfType<ScalarMember>();
        foreach (var members in scalars.GroupBy(m => m.Slot.Column, m => m.Codec))
        {
            // Maps that share a column may read it in different ways.
            if (members.DistinctBy(c => (c.ClrType, c.Form)).ToList() is [var codec] && IsNarrow(codec))
            {
                _codecs[members.Key] = codec;
            }
        }
    }

    /// <summary>What a column holds in a row that gives it no value. People who add rows know nothing of versions.</summary>
    public Value Missing(Column column) => _versions.Contains(column) ? Value.Of(1) : default;

    /// <summary>The stored form of an enum's name, in any case; null for other text.</summary>
    public Value? ReadName(Column column, string text) =>
        _codecs.TryGetValue(column, out var codec) && codec.ClrType.IsEnum && text.Any(char.IsLetter)
        && (Enum.TryParse(codec.ClrType, text, ignoreCase: false, out var member) || Enum.TryParse(codec.ClrType, text, ignoreCase: true, out member))
            ? codec.EncodeBoxed(member)
            : null;

    public string? Problem(Column column, in Value value)
    {
        try
        {
            _codecs.GetValueOrDefault(column)?.DecodeBoxed(value);
            return null;
        }
        catch (Exception e) when (e is FormatException or OverflowException)
        {
            var type = _codecs[column].ClrType;
            return $"{column.Label} needs {(type.IsEnum ? $"one of {string.Join(", ", Enum.GetNames(type))}" : $"a value that fits a {type.Name}")}, and this is something else. "
                + "Mend the value, or change the member's type.";
        }
    }

    private static bool IsNarrow(Codec codec) => codec.Form is CodecForm.Enum or CodecForm.EnumText
        || (codec.Form == CodecForm.Plain && Type.GetTypeCode(codec.ClrType) is TypeCode.Char or TypeCode.SByte or TypeCode.Byte or TypeCode.UInt16 or TypeCode.UInt32 or TypeCode.UInt64);
}
