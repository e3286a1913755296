namespace Portolan.Storage;

/// <summary>The types that every store has. Each .NET type is converted to one of them above the seam.</summary>
internal enum StoreType : byte
{
    Boolean,
    Int16,
    Int32,
    Int64,

    /// <summary>A <c>float</c>, carried as the <c>double</c> of the same value.</summary>
    Single,
    Double,
    Decimal,
    Text,

    /// <summary>JSON text. Queries only test it for null, and a store may give it back respelled.</summary>
    Json,
    Binary,
    Guid,

    /// <summary>A date and time with no zone.</summary>
    DateTime,

    /// <summary>A date and time in UTC.</summary>
    Instant,
    Date,
    Time,
    Duration,
}
