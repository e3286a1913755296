using Portolan.Storage;

namespace Portolan.Loading;

/// <summary>A transaction that only reads, to be ended by disposing. The default is none.</summary>
internal readonly struct ReadSnapshot(StoreConnection? connection) : IAsyncDisposable
{
    public static async ValueTask<ReadSnapshot> BeginAsync(StoreConnection connection, ReadOptions options, CancellationToken cancellationToken)
    {
        await connection.BeginSnapshotAsync(options, cancellationToken).ConfigureAwait(false);
        return new(connection);
    }

    public ValueTask DisposeAsync() => connection?.RollbackAsync() ?? default;
}
