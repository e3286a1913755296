namespace Portolan.Storage;

/// <summary>Rows that a statement reads. The object is its own alias: a table that is read twice has two sources.</summary>
internal abstract class Source;

internal sealed class TableSource(Table table) : Source
{
    public Table Table { get; } = table;

    public ColumnRef this[Column column] => new(this, column, column.IsNullable);
}

/// <summary>The rows of another query, which reads no outer source. <see cref="OutputRef"/> names its columns.</summary>
internal sealed class QuerySource(Select query) : Source
{
    public Select Query { get; } = query;
}

/// <summary>
/// The items of a list argument as rows, to be joined by <see cref="KeyMatch"/>. Output 0 is the item's position from 0, as an
/// Int32; its values follow. With several types, each item is itself a list. No value is null.
/// </summary>
internal sealed class ListSource(int argument, IReadOnlyList<ColumnType> types) : Source
{
    public int Argument { get; } = argument;

    public IReadOnlyList<ColumnType> Types { get; } = types;
}
