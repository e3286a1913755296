using Portolan.Storage;

namespace Portolan.Copying;

/// <summary>Feeds one store's rows to another, holding a chunk at a time.</summary>
/// <param name="cursor">The source's rows.</param>
/// <param name="columns">What each of their values is.</param>
/// <param name="withheld">The columns to give as null.</param>
/// <param name="chunkDone">Is told how many rows have been given, after each full chunk.</param>
internal sealed class CursorRows(RowCursor cursor, ColumnPair[] columns, ColumnPair[] withheld, Action<long>? chunkDone) : IRowSource
{
    public const int ChunkSize = 1000;

    private readonly bool[] _isWithheld = Array.ConvertAll(columns, withheld.Contains);
    private readonly RowBuffer _chunk = new();
    private long _given;

    public async ValueTask<bool> ReadAsync(Value[] row, CancellationToken cancellationToken)
    {
        var at = (int)(_given % ChunkSize);
        if (at == 0)
        {
            if (_given > 0)
            {
                chunkDone?.Invoke(_given);
            }

            _chunk.Rows.Clear();
            await cursor.FetchAsync(_chunk, ChunkSize, cancellationToken).ConfigureAwait(false);
        }

        if (at == _chunk.Rows.Count)
        {
            return false;
        }

        for (var i = 0; i < columns.Length; i++)
        {
            row[i] = _isWithheld[i] ? default : columns[i].Convert(_chunk.Rows[at][i]);
        }

        _given++;
        return true;
    }
}
