namespace Portolan.Tool;

/// <summary>Finds the type for a server's column. A few declared types hold more than the C# type that they usually stand for.</summary>
internal static class ServerColumn
{
    /// <summary>PostgreSQL gives and takes every value as text, which keeps one that has no C# type.</summary>
    public static Contents Declared(LiveColumn column, string kind) => column is { Type: null, IsArray: false } && kind == StoreAddress.PostgreSql
        ? new(StoreType.Text, $"is {column.NativeType}, which has no C# type here, so it is mapped as its text", IsOpaque: true)
        : new(column.Type);

    /// <summary>Null where the declared type tells enough.</summary>
    public static Probe? ProbeOf(string c, LiveColumn column, string kind)
    {
        Probe Unless(string test, ColumnType? type, string note) => new([$"CASE WHEN {test} THEN 1 ELSE 0 END"], answers => answers[0] > 0 ? new(type, note) : new(column.Type));

        return (kind == StoreAddress.PostgreSql, column.Type?.Store) switch
        {
            _ when column.IsArray => new(
                [$"array_ndims({c})", $"(EXISTS (SELECT FROM unnest({c}) AS item(v) WHERE v IS NULL))::int"],
                answers => new(column.Type, null, Math.Max(1, answers[0]), answers[1] > 0)),
            (true, StoreType.Duration) => Unless(
                $"date_trunc('month', {c}) <> interval '0'", column.Type, "holds months or years, which a TimeSpan cannot. Those rows do not load until they are given in days"),
            (false, StoreType.Boolean) => Unless($"{c} + 0 NOT IN (0, 1)", StoreType.Int16, $"is declared {column.NativeType} but holds other numbers than 0 and 1, so it is mapped as short"),
            (false, StoreType.Time) => Unless($"TIME_TO_SEC({c}) < 0 OR TIME_TO_SEC({c}) >= 86400", StoreType.Duration, "holds values that are no time of day, so it is mapped as TimeSpan"),
            (false, StoreType.Date or StoreType.DateTime or StoreType.Instant) => Unless(
                $"CAST({c} AS CHAR) REGEXP '^0000|-00'", column.Type, "holds zero dates. Those rows do not load until they are given a date or null"),
            _ => null,
        };
    }
}
