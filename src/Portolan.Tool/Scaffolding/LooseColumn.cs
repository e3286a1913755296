using Portolan.Sqlite;

namespace Portolan.Tool;

/// <summary>Finds the type for a SQLite column: the declared one if every row bears it out, and otherwise one that holds them all.</summary>
internal static class LooseColumn
{
    /// <summary>For a row: whether it is an integer, a real, a text or a blob, whether it is not of the declared type, and whether it is past its limit.</summary>
    public static string[] Tests(string c, LiveColumn column) =>
    [
        $"typeof({c}) = 'integer'", $"typeof({c}) = 'real'", $"typeof({c}) = 'text'", $"typeof({c}) = 'blob'",
        IsWideDecimal(column) ? "0" : $"{c} IS NOT NULL AND NOT ({Fits(c, Declared(column)?.Store)})",
        Declared(column) switch
        {
            _ when IsWideDecimal(column) => "0",
            { MaxLength: { } length } => $"length({c}) > {length}",
            { Precision: { } precision, Scale: var scale } => $"abs({c} + 0.0) >= 1e{precision - scale} OR round({c}, {scale}) <> {c} + 0.0",
            _ => "0",
        },
    ];

    public static Contents Judge(LiveColumn column, int[] answers)
    {
        var (integers, reals, texts, blobs, breaksType, breaksLimit) = (answers[0] > 0, answers[1] > 0, answers[2] > 0, answers[3] > 0, answers[4] > 0, answers[5] > 0);
        if (Declared(column) is { } declared && !breaksType)
        {
            return breaksLimit ? new(declared.Store, $"holds values past the limit of {column.NativeType}, so its map states none") : new(declared);
        }

        var held = blobs ? StoreType.Binary : texts ? StoreType.Text : reals ? StoreType.Double : integers ? StoreType.Int64 : StoreType.Text;
        return blobs && (integers || reals || texts) ? new(null, "holds both bytes and other values, which no one type can keep")
            : Declared(column) is null ? new(held, texts && (integers || reals) ? "holds both numbers and text, so it is mapped as text" : null, IsGuess: true)
            : new(held, $"is declared {column.NativeType} but holds other values, so it is mapped as {ClrTypes.Name(held)}");
    }

    // The store reads a column with no telling type as text.
    private static ColumnType? Declared(LiveColumn column) =>
        column.Type?.Store == StoreType.Text && SqliteTypes.AffinityOf(column.NativeType) != Affinity.Text ? null : column.Type;

    // Portolan's own encoding, which SQL cannot judge.
    private static bool IsWideDecimal(LiveColumn column) => column.NativeType.StartsWith(SqliteTypes.WideDecimal, StringComparison.OrdinalIgnoreCase);

    private static string Fits(string c, StoreType? type) => type switch
    {
        null => "0",
        StoreType.Boolean => $"typeof({c}) = 'integer' AND {c} IN (0, 1)",
        StoreType.Int16 => $"typeof({c}) = 'integer' AND {c} BETWEEN {short.MinValue} AND {short.MaxValue}",
        StoreType.Int32 => $"typeof({c}) = 'integer' AND {c} BETWEEN -2147483648 AND {int.MaxValue}",
        StoreType.Int64 or StoreType.Duration => $"typeof({c}) = 'integer'",
        StoreType.Single or StoreType.Double => $"typeof({c}) IN ('integer', 'real')",
        StoreType.Decimal => $"typeof({c}) IN ('integer', 'real') AND abs({c} + 0.0) < 7.9e28 OR typeof({c}) = 'text' AND {c} GLOB '*[0-9]' AND {c} NOT GLOB '*[^0-9.-]*'",
        StoreType.Text or StoreType.Json => $"typeof({c}) <> 'blob'",
        StoreType.Binary => $"typeof({c}) = 'blob'",
        StoreType.Guid => $"typeof({c}) = 'text' AND {c} GLOB '????????-????-????-????-????????????' OR typeof({c}) = 'blob' AND length({c}) = 16",
        StoreType.Time => $"typeof({c}) = 'text' AND {c} GLOB '??:??*' AND time({c}) IS NOT NULL",
        StoreType.Date => $"typeof({c}) = 'text' AND {c} GLOB '????-??-??*' AND time({c}) IS '00:00:00' AND {IsRealDay(c)}",
        _ => $"typeof({c}) = 'text' AND {c} GLOB '????-??-??*' AND julianday({c}) IS NOT NULL AND {IsRealDay(c)} AND substr({c}, 12, 2) <> '24'",
    };

    // SQLite's own functions take the 30th of February.
    private static string IsRealDay(string c) => $"date(substr({c}, 1, 10), '+0 days') IS substr({c}, 1, 10)";
}
