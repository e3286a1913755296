using Portolan.Storage;

namespace Portolan.Memory;

/// <summary>The rows of one run of a query. It reads the snapshot that it was opened on, whatever is written meanwhile.</summary>
internal sealed class MemoryCursor(IEnumerator<Value[]> rows) : RowCursor
{
    public int Fetch(IRowSink sink, int count, CancellationToken cancellationToken)
    {
        cancellationToken.ThrowIfCancellationRequested();
        var given = 0;
        for (; given < count && MoveNext(); given++)
        {
            cancellationToken.ThrowIfCancellationRequested();
            sink.Accept(rows.Current);
        }

        return given;
    }

    public override ValueTask<int> FetchAsync(IRowSink sink, int count, CancellationToken cancellationToken) => new(Fetch(sink, count, cancellationToken));

    public override ValueTask DisposeAsync()
    {
        rows.Dispose();
        return default;
    }

    private bool MoveNext()
    {
        try
        {
            return rows.MoveNext();
        }
        catch (OverflowException e)
        {
            throw StoreErrors.Overflow(e);
        }
    }
}
