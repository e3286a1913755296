namespace Portolan.Storage;

/// <summary>A write of many rows in one statement. Its expressions see the rows as they were before it.</summary>
internal abstract class SetWrite(Table table) : Statement
{
    public Table Table { get; } = table;
}

/// <summary>Counts the rows that match, changed or not. A result that does not fit its column fails the whole statement.</summary>
internal sealed class UpdateRows(TableSource target, IReadOnlyList<(Column Column, Scalar Value)> assignments, Scalar? where) : SetWrite(target.Table)
{
    public TableSource Target { get; } = target;

    public IReadOnlyList<(Column Column, Scalar Value)> Assignments { get; } = assignments;

    public Scalar? Where { get; } = where;
}

internal sealed class DeleteRows(TableSource target, Scalar? where) : SetWrite(target.Table)
{
    public TableSource Target { get; } = target;

    public Scalar? Where { get; } = where;
}

internal sealed class InsertRows(Table table, IReadOnlyList<Column> columns, Select query) : SetWrite(table)
{
    public IReadOnlyList<Column> Columns { get; } = columns;

    public Select Query { get; } = query;
}

/// <summary>
/// Inserts a row, whose values are the first arguments in the order of <see cref="Columns"/>, or else changes the one row that has
/// its <see cref="Key"/>, atomically. Any other collision is a duplicate key. Counts 1 if a row was inserted or updated.
/// </summary>
internal sealed class UpsertRow(Table table, IReadOnlyList<Column> columns, IReadOnlyList<Column> key) : SetWrite(table)
{
    public IReadOnlyList<Column> Columns { get; } = columns;

    /// <summary>The primary key or a unique index.</summary>
    public IReadOnlyList<Column> Key { get; } = key;

    /// <summary>The columns that an existing row takes from the new one. With none, it is left alone and the count is 0.</summary>
    public IReadOnlyList<Column> Updated { get; init; } = [];

    /// <summary>Raised by one in an updated row.</summary>
    public Column? Version { get; init; }

    /// <summary>An existing row is updated only if it equals the new one here; otherwise it is left alone and the count is 0.</summary>
    public IReadOnlyList<Column> Guards { get; init; } = [];
}
