using System.Globalization;

namespace Portolan.Sqlite;

/// <summary>What SQLite converts a column's values to, where it can.</summary>
internal enum Affinity : byte
{
    None,
    Text,
    Numeric,
    Integer,
    Real,
}

/// <summary>Declared types. SQLite looks only for a few words in one, so ours name both the meaning and the affinity that keeps it.</summary>
internal static class SqliteTypes
{
    public const string WideDecimal = "DECIMAL_BLOB";

    public static string Name(ColumnType type) => type.Store switch
    {
        StoreType.Boolean => "BOOLEAN",
        StoreType.Int16 => "SMALLINT",
        StoreType.Int32 => "INT",
        StoreType.Int64 => "BIGINT",
        StoreType.Single => "SINGLE_REAL",
        StoreType.Double => "REAL",
        StoreType.Decimal when type.Precision is { } precision => $"{(precision <= DecimalNumbers.SafeDigits ? "DECIMAL" : WideDecimal)}({precision},{type.Scale})",
        StoreType.Decimal => WideDecimal,
        StoreType.Text => type.MaxLength is { } length ? $"VARCHAR({length})" : "TEXT",
        StoreType.Json => "JSON_TEXT",
        StoreType.Binary => type.MaxLength is { } length ? $"BLOB({length})" : "BLOB",
        StoreType.Guid => "GUID_TEXT",
        StoreType.DateTime => "DATETIME_TEXT",
        StoreType.Instant => "UTC_DATETIME_TEXT",
        StoreType.Date => "DATE_TEXT",
        StoreType.Time => "TIME_TEXT",
        _ => "TICKS_INTEGER",
    };

    /// <summary>The rules of "Datatypes In SQLite", in their order. ANY has no affinity in a strict table, and that is where it is used.</summary>
    public static Affinity AffinityOf(string declared) =>
        Has(declared, "INT") ? Affinity.Integer
        : Has(declared, "CHAR") || Has(declared, "CLOB") || Has(declared, "TEXT") ? Affinity.Text
        : Has(declared, "BLOB") || declared.Length == 0 || declared.Equals("ANY", StringComparison.OrdinalIgnoreCase) ? Affinity.None
        : Has(declared, "REAL") || Has(declared, "FLOA") || Has(declared, "DOUB") ? Affinity.Real
        : Affinity.Numeric;

    /// <summary>The portable type that a declared one suggests. Text can hold whatever a column with no telling type has.</summary>
    public static ColumnType Suggested(string declared)
    {
        var parts = declared.ToUpperInvariant().Split(['(', ',', ')'], StringSplitOptions.TrimEntries);
        int? Size(int position) => position < parts.Length && int.TryParse(parts[position], CultureInfo.InvariantCulture, out var size) && size > 0 ? size : null;

        return parts[0] switch
        {
            "BOOLEAN" or "BOOL" or "BIT" => StoreType.Boolean,
            "SMALLINT" or "TINYINT" or "INT2" => StoreType.Int16,
            "INT" or "MEDIUMINT" or "INT4" => StoreType.Int32,
            "SINGLE_REAL" => StoreType.Single,
            "DECIMAL" or "NUMERIC" or "NUMBER" or "MONEY" or WideDecimal => new ColumnType(StoreType.Decimal, Precision: Size(1), Scale: Size(2) ?? 0),
            "JSON" or "JSON_TEXT" => StoreType.Json,
            "GUID" or "UUID" or "UNIQUEIDENTIFIER" or "GUID_TEXT" => StoreType.Guid,
            "DATETIME" or "DATETIME2" or "SMALLDATETIME" or "TIMESTAMP" or "DATETIME_TEXT" => StoreType.DateTime,
            "DATETIMEOFFSET" or "TIMESTAMPTZ" or "UTC_DATETIME_TEXT" => StoreType.Instant,
            "DATE" or "DATE_TEXT" => StoreType.Date,
            "TIME" or "TIME_TEXT" => StoreType.Time,
            "TICKS_INTEGER" => StoreType.Duration,
            var name when Has(name, "BLOB") || Has(name, "BINARY") => new ColumnType(StoreType.Binary, Size(1)),
            _ => AffinityOf(declared) switch
            {
                Affinity.Integer => StoreType.Int64,
                Affinity.Real => StoreType.Double,
                Affinity.Text => new ColumnType(StoreType.Text, Size(1)),
                _ => StoreType.Text,
            },
        };
    }

    private static bool Has(string declared, string word) => declared.Contains(word, StringComparison.OrdinalIgnoreCase);
}
