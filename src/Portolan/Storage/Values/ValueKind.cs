namespace Portolan.Storage;

internal enum ValueKind : byte
{
    Null,
    Boolean,
    Integer,
    Real,
    Decimal,
    Text,
    Binary,
    Guid,
    DateTime,
    Date,
    Time,
    Duration,

    /// <summary>A list argument, or a composite key.</summary>
    List,

    /// <summary>What an earlier write of the same save will return. Stores never see it.</summary>
    Pending,
}
