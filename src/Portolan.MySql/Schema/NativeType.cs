using System.Globalization;

namespace Portolan.MySql;

/// <summary>A column's type as the catalogue spells it, such as <c>int(10) unsigned</c>, taken apart.</summary>
internal sealed class NativeType
{
    public NativeType(string spelling, string? characterSet)
    {
        var tokens = SqlTokens.Of(spelling, SqlSyntax.Backslashes).ToList();
        var numbers = tokens.Where(t => char.IsAsciiDigit(t.Text[0])).Select(t => int.Parse(t.Text, CultureInfo.InvariantCulture)).ToList();
        (Name, CharacterSet, IsUnsigned) = (tokens[0].Text.ToLowerInvariant(), characterSet, tokens.Exists(t => t.Is("unsigned")));
        (Length, Scale) = (numbers.Count > 0 ? numbers[0] : null, numbers.ElementAtOrDefault(1));
        Labels = Name == "enum" ? [.. tokens.Where(t => t.Text[0] == '\'').Select(t => t.Name.Replace(@"\\", @"\", StringComparison.Ordinal))] : null;
        TicksPerDigit = Name is "datetime" or "timestamp" or "time" ? TimeSpan.TicksPerSecond / (long)Math.Pow(10, Length ?? 0) : 0;
    }

    public string Name { get; }

    public string? CharacterSet { get; }

    public bool IsUnsigned { get; }

    /// <summary>The first number in its parentheses: a length, a precision, or digits of a second.</summary>
    public int? Length { get; }

    public int Scale { get; }

    public IReadOnlyList<string>? Labels { get; }

    /// <summary>The smallest step of a time; 0 for other types.</summary>
    public long TicksPerDigit { get; }

    /// <summary>The portable type that holds its values; null if there is none.</summary>
    public ColumnType? Portable => (Name, IsUnsigned) switch
    {
        ("tinyint", false) or ("bit", _) when Length == 1 => StoreType.Boolean,
        ("tinyint" or "year", _) or ("smallint", false) => StoreType.Int16,
        ("smallint" or "mediumint", _) or ("int", false) => StoreType.Int32,
        ("int", true) or ("bigint", false) or ("bit", _) => StoreType.Int64,
        ("bigint", true) => new ColumnType(StoreType.Decimal, Precision: 20),
        ("decimal", _) => (Length, Scale) == (57, 28) ? StoreType.Decimal : new ColumnType(StoreType.Decimal, Precision: Length, Scale: Scale),
        ("float", _) => StoreType.Single,
        ("double", _) => StoreType.Double,
        ("char", _) when Length == 36 && CharacterSet == "ascii" => StoreType.Guid,
        ("uuid", _) => StoreType.Guid,
        ("char" or "varchar", _) => new ColumnType(StoreType.Text, Length),
        ("tinytext" or "text" or "mediumtext" or "longtext" or "enum" or "set" or "inet4" or "inet6", _) => StoreType.Text,
        ("json", _) => StoreType.Json,
        ("binary" or "varbinary", _) => new ColumnType(StoreType.Binary, Length),
        ("tinyblob" or "blob" or "mediumblob" or "longblob", _) => StoreType.Binary,
        ("datetime", _) => StoreType.DateTime,
        ("timestamp", _) => StoreType.Instant,
        ("date", _) => StoreType.Date,
        ("time", _) => StoreType.Time,
        _ => (ColumnType?)null,
    };

    /// <summary>An index holds only the start of its values.</summary>
    public bool IsLong => Name.EndsWith("text", StringComparison.Ordinal) || Name.EndsWith("blob", StringComparison.Ordinal);
}
