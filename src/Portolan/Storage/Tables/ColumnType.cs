namespace Portolan.Storage;

/// <summary>The type of a column or an expression. A decimal with no precision holds every <c>decimal</c>.</summary>
internal readonly record struct ColumnType(StoreType Store, int? MaxLength = null, int? Precision = null, int Scale = 0)
{
    public ValueKind Kind => Store switch
    {
        StoreType.Boolean => ValueKind.Boolean,
        StoreType.Int16 or StoreType.Int32 or StoreType.Int64 => ValueKind.Integer,
        StoreType.Single or StoreType.Double => ValueKind.Real,
        StoreType.Decimal => ValueKind.Decimal,
        StoreType.Text or StoreType.Json => ValueKind.Text,
        StoreType.Binary => ValueKind.Binary,
        StoreType.Guid => ValueKind.Guid,
        StoreType.DateTime or StoreType.Instant => ValueKind.DateTime,
        StoreType.Date => ValueKind.Date,
        StoreType.Time => ValueKind.Time,
        _ => ValueKind.Duration,
    };

    public static implicit operator ColumnType(StoreType store) => new(store);
}
