namespace Portolan.Storage;

/// <summary>A read that is taken a chunk at a time. Between chunks its connection can read, write and commit.</summary>
internal abstract class RowCursor : IAsyncDisposable
{
    /// <summary>Hands over up to <paramref name="count"/> rows, and says how many. Fewer means the end.</summary>
    public abstract ValueTask<int> FetchAsync(IRowSink sink, int count, CancellationToken cancellationToken);

    public abstract ValueTask DisposeAsync();
}
