namespace Portolan.MySql;

/// <summary>Chooses the type of a new column. An index holds 3072 bytes and a row 65535, and a character may take four.</summary>
internal static class ColumnTypes
{
    public const int IndexBytes = 3072;

    // Three of these fit one index, and a foreign key is as long as its key in whatever index it stands.
    private const int KeyLength = 255;
    private const int RowCharacters = 12_000;

    public static string Of(Column column, MySqlDialect dialect)
    {
        if (Target(column) is { } key && dialect.Live.Find(key) is { Detail: NativeType native } existing)
        {
            // A foreign key needs its key's very type.
            return existing.Collation is null ? existing.NativeType : $"{existing.NativeType} CHARACTER SET {native.CharacterSet} COLLATE {existing.Collation}";
        }

        var (type, server) = (column.Type, dialect.Server);
        return type.Store switch
        {
            StoreType.Text => $"{(Length(column, server) is { } length ? $"VARCHAR({length})" : "LONGTEXT")} CHARACTER SET utf8mb4{Collation(Target(column) ?? column, server)}",
            StoreType.Binary => Length(column, server) is { } length ? $"VARBINARY({length})" : "LONGBLOB",

            // The servers' JSON refuses deep nesting. MySQL's also reorders members, and rounds numbers to doubles.
            StoreType.Json => $"LONGTEXT CHARACTER SET utf8mb4 COLLATE {server.Ordinal}",
            StoreType.Decimal when type.Precision is { } precision => $"DECIMAL({precision}, {type.Scale})",
            _ => Fixed(type.Store),
        };
    }

    /// <summary>The type for anything but text and bytes.</summary>
    public static string Fixed(StoreType type) => type switch
    {
        StoreType.Boolean => "BOOLEAN",
        StoreType.Int16 => "SMALLINT",
        StoreType.Int32 => "INT",
        StoreType.Single => "FLOAT",
        StoreType.Double => "DOUBLE",
        StoreType.Decimal => NumberSql.AnyDecimal,
        StoreType.Guid => "CHAR(36) CHARACTER SET ascii",
        StoreType.DateTime or StoreType.Instant => "DATETIME(6)",
        StoreType.Date => "DATE",
        StoreType.Time => "TIME(6)",
        _ => "BIGINT",
    };

    /// <summary>The length of a new column of text or bytes; null if it is kept outside its row, with no limit of its own.</summary>
    public static int? Length(Column column, ServerTraits server)
    {
        var table = column.Table;
        var indexes = table.Indexes.FindAll(i => i.Columns.Contains(column));
        if (column.Type.MaxLength is { } stated)
        {
            var crowded = table.Columns.Sum(c => c.Type.MaxLength is <= RowCharacters and var length ? length : 0) > RowCharacters;
            return stated <= KeyLength || IsKey(column) || (stated <= RowCharacters && (indexes.Count > 0 || !crowded)) ? stated : null;
        }

        return IsKey(column) ? KeyLength
            : indexes.Count == 0 ? null
            : indexes.Min(i => Share(i.Columns, c => c.Type.MaxLength is null && !IsKey(c), server.IsMariaDb ? 0 : KeyRoom(table, i))) / Width(column);
    }

    /// <summary>The bytes of an index that each of its flexible columns may take.</summary>
    public static int Share(Column[] index, Func<Column, bool> isFlexible, int reserved = 0)
    {
        var flexible = Array.FindAll(index, c => HasLength(c) && isFlexible(c));
        var taken = reserved + index.Except(flexible).Sum(Bytes);
        return Math.Max((IndexBytes - taken) / Math.Max(flexible.Length, 1), 256);
    }

    public static bool HasLength(Column column) => column.Type.Kind is ValueKind.Text or ValueKind.Binary;

    public static int Width(Column column) => column.Type.Kind == ValueKind.Text ? 4 : 1;

    private static int Bytes(Column column) => HasLength(column) ? (column.Type.MaxLength ?? KeyLength) * Width(column) : 36;

    // Every sort ends with the key, and MySQL takes that order from an index only if the key fits in beside it, with each part's length and null mark.
    private static int KeyRoom(Table table, TableIndex index) => table.Key.Except(index.Columns).Sum(Bytes) + (4 * table.Key.Union(index.Columns).Count());

    private static bool IsKey(Column column) => column.Table.Key.Contains(column) || Target(column) is not null;

    private static Column? Target(Column column) =>
        column.Table.ForeignKeys.Find(k => k.Columns.Contains(column) && !k.Target.IsView) is { } key ? key.Target.Key[Array.IndexOf(key.Columns, column)] : null;

    private static string Collation(Column column, ServerTraits server) =>
        !column.UsesStoreCollation ? $" COLLATE {server.Ordinal}"
        : server.DatabaseCollation.StartsWith("utf8mb4_", StringComparison.Ordinal) ? $" COLLATE {server.DatabaseCollation}"
        : "";
}
