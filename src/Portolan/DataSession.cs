using System.Collections;
using System.Data;
using System.Diagnostics.CodeAnalysis;
using System.Linq.Expressions;
using System.Runtime.CompilerServices;
using Portolan.Criteria;
using Portolan.Loading;
using Portolan.Mapping;
using Portolan.Native;
using Portolan.Saving;
using Portolan.Sessions;
using Portolan.Storage;

namespace Portolan;

/// <summary>
/// A unit of work: one object for each row that it has read, and the changes to them that <see cref="SaveAsync"/> will write.
/// It is cheap to open, holds a connection only while it needs one, and does one thing at a time.
/// </summary>
public sealed class DataSession : IUnitOfWork, IAsyncDisposable, IDisposable
{
    private readonly DataStore _store;
    private Dictionary<EntityModel, RefBatch>? _references;

    internal DataSession(DataStore store, StoreConnection connection, TenantScope scope, ReadOptions reads, IServiceProvider? services, bool isLent = false)
    {
        // A session that is lent to a mapper is never disposed, so it could not end a scope.
        ScopedServices = services ?? (!isLent && store.Container is { } container ? new OwnScope(container, this) : null);
        (_store, Context) = (store, new(store.Runtime, connection, scope, reads, ScopedServices));
    }

    /// <summary>The reads and writes sent so far. Transaction control and connection set-up do not count.</summary>
    public int StatementCount => Context.Connection.StatementCount;

    internal SessionContext Context { get; }

    internal IServiceProvider? ScopedServices { get; }

    /// <summary>The innermost open transaction.</summary>
    internal DataTransaction? Transaction { get; set; }

    internal Registrar Registrar => field ??= new(Context);

    internal SessionSaver Saver => field ??= new(this, _store.Listeners);

    /// <summary>The object with this key, or null. A composite key is a tuple. An object that the session has costs no statement.</summary>
    public ValueTask<T?> FindAsync<T>(object key, CancellationToken cancellationToken = default)
        where T : class => Finder.FindAsync<T>(Context, Context.Model.Get(typeof(T)), key, mustExist: false, cancellationToken);

    /// <summary>The object with this key.</summary>
    /// <exception cref="EntityNotFoundException">There is none.</exception>
    public ValueTask<T> GetAsync<T>(object key, CancellationToken cancellationToken = default)
        where T : class => Finder.FindAsync<T>(Context, Context.Model.Get(typeof(T)), key, mustExist: true, cancellationToken)!;

    /// <summary>The objects with these keys, read with one statement. They come once each, in the order of the keys; a key with no object is passed over.</summary>
    [OverloadResolutionPriority(1)]
    public Task<List<T>> FindManyAsync<T>(IEnumerable<object> keys, CancellationToken cancellationToken = default)
        where T : class => Finder.FindManyAsync<T>(Context, Context.Model.Get(typeof(T)), keys ?? throw new ArgumentNullException(nameof(keys)), cancellationToken);

    /// <summary>The same, for a collection of integers, tuples or other structs.</summary>
    public Task<List<T>> FindManyAsync<T>(IEnumerable keys, CancellationToken cancellationToken = default)
        where T : class => FindManyAsync<T>(keys is string ? throw new QueryException("FindManyAsync was given one text, not a list of keys. Use FindAsync, or pass a list.") : keys.Cast<object>(), cancellationToken);

    /// <summary>A reference to the object with this key, with no statement. Whether it exists shows when it is awaited or saved.</summary>
    public Ref<T> Reference<T>(object key)
        where T : class
    {
        using var pass = Context.Gate.Enter();
        var entity = Context.Model.Get(typeof(T));
        var batch = (_references ??= []).GetValueOrDefault(entity) ?? (_references[entity] = new(Context, isTracked: true, entity, member: null));
        var reference = new StoredRef<T>(Keys.Encode(entity, key), batch);
        batch.Include(reference);
        return reference;
    }

    /// <summary>Marks a new object, and the new objects reachable from it, to be inserted. It also takes back a <see cref="Remove"/>.</summary>
    public void Add(object entity)
    {
        ArgumentNullException.ThrowIfNull(entity);
        using var pass = Context.Gate.Enter();
        Registrar.Add(entity, Registrar.ModelOf(entity), isNamed: false);
    }

    /// <summary>Marks an object of this session, and all that it owns, to be deleted.</summary>
    public void Remove(object entity)
    {
        ArgumentNullException.ThrowIfNull(entity);
        using var pass = Context.Gate.Enter();
        Registrar.Remove(entity, declared: null);
    }

    /// <summary>Writes what has changed, all or nothing. If it fails, the session and its objects are as before: mend the cause and save again.</summary>
    public Task SaveAsync(CancellationToken cancellationToken = default) => Saver.SaveAsync(firstAdded: null, cancellationToken);

    /// <summary>Undoes the unsaved changes of an object and of all that it owns, in place and with no statement. A new object is forgotten.</summary>
    public void Revert(object entity)
    {
        ArgumentNullException.ThrowIfNull(entity);
        using var pass = Context.Gate.Enter();
        Registrar.Revert(entity);
    }

    /// <summary>Reads an object and all that it owns again, in place, over any unsaved changes.</summary>
    /// <exception cref="EntityNotFoundException">Its row has been deleted.</exception>
    public async Task ReloadAsync(object entity, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(entity);
        using var pass = Context.Gate.Enter();
        await Finder.ReloadAsync(Context, Registrar.Stored(entity), cancellationToken).ConfigureAwait(false);
    }

    /// <summary>Forgets every object and every unsaved change.</summary>
    public void Clear()
    {
        using var pass = Context.Gate.Enter();
        Context.Tracker.Clear();
        _references = null;
    }

    /// <summary>The stored objects of a class, under its first map or the one with this name. A query sees no unsaved change.</summary>
    public Query<T> Query<T>(string? mapName = null)
        where T : class => new(Context, mapName);

    /// <summary>The repository of a class, under its first map or the one with this name.</summary>
    public IRepository<T> Repository<T>(string? mapName = null)
        where T : class => new Repository<T>(this, mapName);

    /// <summary>A query in the store's own SQL. Every hole becomes a parameter, and a list becomes one for each item. No tenant or filter is added.</summary>
    public SqlQuery<TRow> Sql<[DynamicallyAccessedMembers(RowBinder.Members)] TRow>(FormattableString sql) => new(Context, sql);

    /// <summary>Runs a write in the store's own SQL at once, all or nothing, and gives the number of rows. Holes are as in <see cref="Sql"/>.</summary>
    public Task<int> ExecuteAsync(FormattableString sql, CancellationToken cancellationToken = default) => NativeCommands.ExecuteAsync(Context, sql, cancellationToken);

    /// <summary>Begins a transaction at the store's own isolation level, or a savepoint inside an open one.</summary>
    public Task<DataTransaction> BeginTransactionAsync(CancellationToken cancellationToken = default) =>
        DataTransaction.BeginAsync(this, IsolationLevel.Unspecified, cancellationToken);

    /// <summary>Begins a transaction with at least this isolation. A savepoint has that of the transaction around it.</summary>
    public Task<DataTransaction> BeginTransactionAsync(IsolationLevel isolation, CancellationToken cancellationToken = default) =>
        DataTransaction.BeginAsync(this, isolation, cancellationToken);

    /// <summary>
    /// Inserts a row for the object, or overwrites the one that has the same value in a unique member, atomically and at once.
    /// A collision on any other unique key is a <see cref="DuplicateKeyException"/>. The object is neither tracked nor changed.
    /// </summary>
    public Task UpsertAsync<T>(T entity, Expression<Func<T, object?>> uniqueMember, CancellationToken cancellationToken = default)
        where T : class => UpsertAsync(entity, [uniqueMember], cancellationToken);

    /// <summary>The same, for a unique key of several members.</summary>
    public Task UpsertAsync<T>(T entity, IReadOnlyList<Expression<Func<T, object?>>> uniqueMembers, CancellationToken cancellationToken = default)
        where T : class
    {
        ArgumentNullException.ThrowIfNull(entity);
        ArgumentNullException.ThrowIfNull(uniqueMembers);
        return Upsert.RunAsync(Context, Registrar.ModelOf(entity), entity, uniqueMembers, cancellationToken);
    }

    /// <summary>
    /// The object that satisfies the predicate, or else a new one, which is inserted at once without the session's other changes.
    /// Callers that race all get the same row, provided that a unique key covers what the predicate compares.
    /// </summary>
    public Task<T> GetOrCreateAsync<T>(Expression<Func<T, bool>> predicate, Func<T> create, CancellationToken cancellationToken = default)
        where T : class => GetOrCreate.RunAsync(this, predicate, create ?? throw new ArgumentNullException(nameof(create)), cancellationToken);

    /// <summary>
    /// Inserts objects of one table at once, all or nothing, in constant memory and by the store's fastest path, and gives their count.
    /// They are validated, but neither tracked nor changed: they do not get their keys.
    /// </summary>
    public Task<long> BulkInsertAsync<T>(IEnumerable<T> entities, CancellationToken cancellationToken = default)
        where T : class => BulkInsertAsync(entities.ToAsyncEnumerable(), cancellationToken);

    /// <inheritdoc cref="BulkInsertAsync{T}(IEnumerable{T}, CancellationToken)" />
    public Task<long> BulkInsertAsync<T>(IAsyncEnumerable<T> entities, CancellationToken cancellationToken = default)
        where T : class => BulkInsert.RunAsync(Context, Context.Model.Get(typeof(T)), entities ?? throw new ArgumentNullException(nameof(entities)), cancellationToken);

    /// <summary>Rolls back an open transaction and ends the session. Unsaved changes are not written.</summary>
    public async ValueTask DisposeAsync()
    {
        if (Context.Gate.IsClosed)
        {
            return;
        }

        await Context.Gate.CloseAsync().ConfigureAwait(false);
        try
        {
            while (Transaction is { } open)
            {
                await open.UnwindAsync().ConfigureAwait(false);
            }
        }
        finally
        {
            await Context.Connection.DisposeAsync().ConfigureAwait(false);
            if (ScopedServices is OwnScope scope)
            {
                await scope.DisposeAsync().ConfigureAwait(false);
            }
        }
    }

    /// <summary>As <see cref="DisposeAsync"/>, for a scope that is disposed without awaiting. It blocks only if a transaction is open.</summary>
    public void Dispose() => DisposeAsync().AsTask().GetAwaiter().GetResult();
}
