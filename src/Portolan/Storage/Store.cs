namespace Portolan.Storage;

/// <summary>The seam: a place that holds the model's tables. It is shared by threads, and making one does no I/O.</summary>
internal abstract class Store : IAsyncDisposable
{
    /// <summary>Makes a session's connection. This is cheap: nothing is opened until it is needed.</summary>
    public abstract StoreConnection Connect();

    /// <summary>Adds the tables, columns and indexes that are missing, and drops nothing.</summary>
    public abstract Task CreateSchemaAsync(CancellationToken cancellationToken);

    /// <summary>What the store would run, for people to read.</summary>
    public abstract string Describe(Statement statement);

    /// <summary>This store, or the one it wraps, as a <typeparamref name="T"/>.</summary>
    public virtual T? As<T>()
        where T : class => this as T;

    public abstract ValueTask DisposeAsync();
}
