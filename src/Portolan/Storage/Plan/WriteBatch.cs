namespace Portolan.Storage;

/// <summary>Rows of one shape that do not depend on each other. Generated keys must rise in the order of the rows.</summary>
internal sealed class WriteBatch(WriteShape shape, RowWrite[] rows)
{
    public WriteShape Shape { get; } = shape;

    public RowWrite[] Rows { get; } = rows;

    /// <summary>The value for <c>Shape.Set[column]</c>.</summary>
    public ref readonly Value Set(int row, int column) => ref RowWrite.Resolve(Rows[row].After[Shape.Set[column].Position]);

    /// <summary>The value for <c>Shape.Match[column]</c>.</summary>
    public ref readonly Value Match(int row, int column) => ref RowWrite.Resolve(Rows[row].Before[Shape.Match[column].Position]);

    /// <summary>Hands back the stored value of <c>Shape.Returned[column]</c>.</summary>
    public void Return(int row, int column, in Value value) => Rows[row].After[Shape.Returned[column].Position] = value;
}
