using static System.FormattableString;

namespace Portolan.PostgreSql;

/// <summary>Which of PostgreSQL's types stands for which portable one.</summary>
internal static class NativeTypes
{
    private const int LongestVarchar = 10_485_760;

    /// <summary>The type that SQL works such values out in.</summary>
    public static string Computed(StoreType type) => type switch
    {
        StoreType.Boolean => "boolean",
        StoreType.Int16 or StoreType.Int32 or StoreType.Int64 => "bigint",
        StoreType.Single or StoreType.Double => "float8",
        StoreType.Decimal => "numeric",
        StoreType.Text or StoreType.Json => "text",
        StoreType.Binary => "bytea",
        StoreType.Guid => "uuid",
        StoreType.DateTime => "timestamp",
        StoreType.Instant => "timestamptz",
        StoreType.Date => "date",
        StoreType.Time => "time",
        _ => "interval",
    };

    /// <summary>The type of a new column. JSON is <c>json</c>, since <c>jsonb</c> would reorder a dictionary and move a type discriminator from the front.</summary>
    public static string Declared(ColumnType type) => type.Store switch
    {
        StoreType.Int16 => "smallint",
        StoreType.Int32 => "integer",
        StoreType.Single => "real",
        StoreType.Double => "double precision",
        StoreType.Decimal when type.Precision is { } precision => Invariant($"numeric({precision},{type.Scale})"),
        StoreType.Text when type.MaxLength is <= LongestVarchar and var length => Invariant($"varchar({length})"),
        StoreType.Json => "json",
        _ => Computed(type.Store),
    };

    /// <summary>The portable type of a type in the catalogue; null if there is none.</summary>
    public static ColumnType? Portable(string name, int modifier) => name switch
    {
        "bool" => StoreType.Boolean,
        "int2" => StoreType.Int16,
        "int4" => StoreType.Int32,
        "int8" => StoreType.Int64,
        "float4" => StoreType.Single,
        "float8" => StoreType.Double,
        "numeric" when modifier >= 4 && ((modifier - 4) >> 16, (modifier - 4) & 0xFFFF) is var (precision, scale) && scale <= precision =>
            new ColumnType(StoreType.Decimal, Precision: precision, Scale: scale),
        "numeric" => StoreType.Decimal,
        "money" => new ColumnType(StoreType.Decimal, Precision: 19, Scale: 2),
        "varchar" or "bpchar" when modifier >= 4 => new ColumnType(StoreType.Text, MaxLength: modifier - 4),
        "text" or "varchar" or "bpchar" or "citext" or "name" or "xml" or "inet" or "cidr" or "macaddr" or "ltree" => StoreType.Text,
        "json" or "jsonb" => StoreType.Json,
        "bytea" => StoreType.Binary,
        "uuid" => StoreType.Guid,
        "timestamp" => StoreType.DateTime,
        "timestamptz" => StoreType.Instant,
        "date" => StoreType.Date,
        "time" => StoreType.Time,
        "interval" => StoreType.Duration,
        _ => (ColumnType?)null,
    };
}
