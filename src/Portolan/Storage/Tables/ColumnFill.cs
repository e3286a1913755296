namespace Portolan.Storage;

/// <summary>What the store puts into a column by itself.</summary>
internal enum ColumnFill : byte
{
    None,

    /// <summary>A new integer key when an insert gives none. A given key is kept, and later ones pass it.</summary>
    Identity,

    /// <summary>The column's formula when an insert gives no value.</summary>
    Default,

    /// <summary>The column's formula after every write; with no formula, whatever the existing table does. Never written.</summary>
    Computed,
}
