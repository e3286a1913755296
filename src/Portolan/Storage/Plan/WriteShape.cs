namespace Portolan.Storage;

/// <summary>What the rows of a batch have in common. One object stands for each shape, so a store can keep its translation here.</summary>
internal sealed class WriteShape(WriteKind kind, Table table, RowColumn[] set, RowColumn[] match, RowColumn[] returned) : Statement
{
    public WriteKind Kind { get; } = kind;

    public Table Table { get; } = table;

    /// <summary>The columns that are written. An insert may have none, and leaves the rest to their defaults.</summary>
    public RowColumn[] Set { get; } = set;

    /// <summary>The columns that find the row, by <see cref="KeyMatch"/>: its key, then perhaps its version and tenant. No value is null.</summary>
    public RowColumn[] Match { get; } = match;

    /// <summary>The columns whose stored values the store hands back.</summary>
    public RowColumn[] Returned { get; } = returned;
}

/// <summary>A column, and where its value stands in a <see cref="RowWrite"/>.</summary>
internal readonly record struct RowColumn(Column Column, int Position);

internal enum WriteKind : byte
{
    /// <summary>A row that matches nothing is a <see cref="StoreErrors.Conflict"/>.</summary>
    Update,

    /// <summary>A row that matches nothing is a <see cref="StoreErrors.Conflict"/>.</summary>
    Delete,

    /// <summary>Deletes the link rows that match, however many. The match may be a part of the key.</summary>
    Unlink,

    Insert,

    /// <summary>Inserts a link row unless one with these values is there.</summary>
    Link,
}
