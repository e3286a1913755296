namespace Portolan.Storage;

/// <summary>Keeps a copy of each row.</summary>
internal sealed class RowBuffer : IRowSink
{
    public List<Value[]> Rows { get; } = [];

    public void Accept(ReadOnlySpan<Value> row) => Rows.Add(row.ToArray());
}
