using Portolan.Copying;
using Portolan.Criteria;
using Portolan.Loading;
using Portolan.Mappers;
using Portolan.Mapping;
using Portolan.Sessions;
using Portolan.Storage;

namespace Portolan;

/// <summary>A set of maps over one database. Build one when the application starts, share it between threads, and open a session for each piece of work.</summary>
public sealed class DataStore : IAsyncDisposable, IDisposable
{
    private int _isDisposed;

    internal DataStore(StoreRuntime runtime, IReadOnlyList<ISaveListener> listeners)
    {
        (Runtime, Listeners, Schema) = (runtime, listeners, new(runtime.Store, runtime.Model.Tables));
        Backend.As<MapperStore>()?.OpenSession = connection => new(this, connection, new(null, AllTenants: false), default, services: null, isLent: true);
    }

    /// <summary>The tables behind the maps.</summary>
    public StoreSchema Schema { get; }

    internal StoreRuntime Runtime { get; }

    internal IReadOnlyList<ISaveListener> Listeners { get; }

    /// <summary>The container that built it, which gives a scope to each session that is opened outside one.</summary>
    internal Container? Container { get; set; }

    internal Store Backend => Runtime.Store;

    internal Model Model => Runtime.Model;

    /// <summary>Opens a session. A class that belongs to a tenant needs <paramref name="tenant"/>, and shows that tenant's rows alone.</summary>
    public DataSession OpenSession(object? tenant = null) => new(this, Connect(), new(tenant, AllTenants: false), default, services: null);

    /// <summary>Opens a session with options.</summary>
    public DataSession OpenSession(DataSessionOptions? options) => OpenSession(options, services: null);

    /// <summary>Opens a session that sees the rows of every tenant. It still refuses a reference from one tenant's row to another's.</summary>
    public DataSession OpenSessionForAllTenants() => new(this, Connect(), new(null, AllTenants: true), default, services: null);

    /// <summary>
    /// Opens a session and a transaction, runs the work, saves and commits. After a conflict or a lost connection it runs the work
    /// again in a new session, so the work should have no other effects. A commit whose answer was lost is never run again.
    /// </summary>
    public Task RunAsync(Func<DataSession, Task> work, CancellationToken cancellationToken = default) => RunAsync(work, new(), cancellationToken);

    /// <inheritdoc cref="RunAsync(Func{DataSession, Task}, CancellationToken)" />
    public Task RunAsync(Func<DataSession, Task> work, RunOptions options, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(work);
        return RunAsync(WithResult, options, cancellationToken);

        async Task<bool> WithResult(DataSession session)
        {
            await work(session).ConfigureAwait(false);
            return true;
        }
    }

    /// <inheritdoc cref="RunAsync(Func{DataSession, Task}, CancellationToken)" />
    public Task<T> RunAsync<T>(Func<DataSession, Task<T>> work, CancellationToken cancellationToken = default) => RunAsync(work, new(), cancellationToken);

    /// <inheritdoc cref="RunAsync(Func{DataSession, Task}, CancellationToken)" />
    public Task<T> RunAsync<T>(Func<DataSession, Task<T>> work, RunOptions options, CancellationToken cancellationToken = default) =>
        Retries.RunAsync(this, work, options ?? throw new ArgumentNullException(nameof(options)), cancellationToken);

    /// <summary>
    /// Streams every mapped table into another store with the same classes, all or nothing, and gives the number of rows. It creates
    /// the tables that the target lacks, and keeps keys and versions. Tenants and filters hide nothing from it.
    /// </summary>
    /// <exception cref="MappingException">The target has no place for some class or member.</exception>
    /// <exception cref="DuplicateKeyException">The target already has one of the keys.</exception>
    public Task<long> CopyToAsync(DataStore target, IProgress<CopyProgress>? progress = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(target);
        ObjectDisposedException.ThrowIf(_isDisposed != 0 || target._isDisposed != 0, this);
        return target != this
            ? StoreCopy.RunAsync((Backend, Model), (target.Backend, target.Model), progress, cancellationToken)
            : throw new ArgumentException("A store cannot be copied into itself. Build another for the target.", nameof(target));
    }

    /// <summary>Closes the store's connections and files.</summary>
    public ValueTask DisposeAsync() => Interlocked.Exchange(ref _isDisposed, 1) == 0 ? Backend.DisposeAsync() : default;

    /// <summary>As <see cref="DisposeAsync"/>, for a container that is disposed without awaiting.</summary>
    public void Dispose() => DisposeAsync().AsTask().GetAwaiter().GetResult();

    internal DataSession OpenSession(DataSessionOptions? options, IServiceProvider? services)
    {
        var connection = Connect();
        if (options is { AllowNonAtomicSaves: true })
        {
            connection.As<MapperConnection>()?.AllowsNonAtomicSaves = true;
        }

        return new(this, connection, new(options?.Tenant, AllTenants: false), new(FromReplica: options?.ReadFromReplica ?? false), services);
    }

    /// <summary>Opens a session on a connection that a store has made around the caller's own.</summary>
    internal DataSession OpenSession(StoreConnection connection, object? tenant) => new(this, connection, new TenantScope(tenant, AllTenants: false), default, services: null);

    private StoreConnection Connect()
    {
        ObjectDisposedException.ThrowIf(_isDisposed != 0, this);
        return Backend.Connect();
    }
}
