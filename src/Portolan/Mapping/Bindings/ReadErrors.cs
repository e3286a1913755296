using Portolan.Storage;

namespace Portolan.Mapping;

/// <summary>The errors for a stored value that its member cannot take.</summary>
internal static class ReadErrors
{
    public static MappingException Null(string label, Column column) =>
        new($"{label} is not nullable, but a row has NULL in {column}. Declare the member nullable, or give those rows a value.");

    public static MappingException Undecodable(string label, Codec codec, Exception cause) =>
        new(cause is OverflowException
            ? $"A stored number does not fit {label}, which is a {codec.ClrType.Name}. Give the member a wider type, or mend the row."
            : $"A stored value cannot be read into {label} as a {codec.ClrType.Name}. Mend the row, or the member's type or converter.", cause);
}
