using System.Data;

namespace Portolan.Sql;

/// <summary>What every SQL connection shares: levels of transaction, what happens when one is lost, and finding a statement's SQL.</summary>
/// <param name="store">The store.</param>
/// <param name="joinsTransaction">Whether the caller has a transaction open, inside which every level is a savepoint.</param>
internal abstract class SqlStoreConnection(SqlStore store, bool joinsTransaction = false) : StoreConnection, INativeCommands
{
    private readonly int _floor = joinsTransaction ? 1 : 0;
    private int _depth = joinsTransaction ? 1 : 0;
    private int _statements;
    private Exception? _lostTo;
    private Exception? _abortedBy;
    private bool _changedSchema;

    public override int StatementCount => _statements;

    public override bool InTransaction => _depth > 0;

    /// <summary>The levels that are open, with the caller's own transaction.</summary>
    protected int Depth => _depth;

    public abstract ValueTask ReadAsync(NativeCommand command, Func<IReadOnlyList<string>, NativeResult> bind, CancellationToken cancellationToken);

    public abstract ValueTask<int> ExecuteAsync(NativeCommand command, CancellationToken cancellationToken);

    /// <summary>Reads the live schema. With <paramref name="mappedOnly"/> it may leave out what translation does not need.</summary>
    public abstract ValueTask<LiveSchema> ReadSchemaAsync(bool mappedOnly, CancellationToken cancellationToken);

    /// <summary>Runs one statement of Portolan's own, which is not counted, and gives its rows as these types.</summary>
    public abstract ValueTask<List<Value[]>> QueryAsync(string sql, ColumnType[] types, CancellationToken cancellationToken);

    /// <summary>Runs one statement that gives no rows, and does not count it.</summary>
    public async ValueTask RunAsync(string sql, CancellationToken cancellationToken) => await QueryAsync(sql, [], cancellationToken).ConfigureAwait(false);

    /// <summary>Does work on this connection while no other process changes the schema, all or nothing where the server allows.</summary>
    public abstract Task ChangeSchemaAsync(Func<Task> work, CancellationToken cancellationToken);

    /// <summary>What watches a migration that is about to run inside <see cref="ChangeSchemaAsync"/>, if the server needs that.</summary>
    public virtual MigrationGuard? GuardMigration(Migration migration) => null;

    public override async ValueTask BeginAsync(IsolationLevel isolation, CancellationToken cancellationToken)
    {
        Admit(cancellationToken);
        await EnterAsync(isolation, snapshot: null, cancellationToken).ConfigureAwait(false);
        _depth++;
    }

    public override async ValueTask BeginSnapshotAsync(ReadOptions options, CancellationToken cancellationToken)
    {
        Admit(cancellationToken);
        await EnterAsync(IsolationLevel.Unspecified, options, cancellationToken).ConfigureAwait(false);
        _depth++;
    }

    public override async ValueTask CommitAsync(CancellationToken cancellationToken)
    {
        try
        {
            Admit(cancellationToken);
            await CommitLevelAsync(cancellationToken).ConfigureAwait(false);
        }
        catch
        {
            await RollbackAsync().ConfigureAwait(false);
            throw;
        }

        await LeaveAsync().ConfigureAwait(false);
    }

    public override async ValueTask RollbackAsync()
    {
        if (_depth == _floor)
        {
            return;
        }

        if (_depth == 1)
        {
            await RollbackTransactionAsync().ConfigureAwait(false);
        }
        else if (_lostTo is null)
        {
            try
            {
                await SavepointAsync($"ROLLBACK TO SAVEPOINT portolan_{_depth - 1}").ConfigureAwait(false);
                await SavepointAsync($"RELEASE SAVEPOINT portolan_{_depth - 1}").ConfigureAwait(false);
            }
            catch (PortolanException error)
            {
                Lose(error);
            }
        }

        _abortedBy = null;
        await LeaveAsync().ConfigureAwait(false);
    }

    public override async ValueTask DisposeAsync()
    {
        while (_depth > _floor)
        {
            await RollbackAsync().ConfigureAwait(false);
        }
    }

    /// <summary>Begins a transaction that may write. If it throws, nothing is held.</summary>
    protected abstract ValueTask StartAsync(IsolationLevel isolation, CancellationToken cancellationToken);

    protected abstract ValueTask StartSnapshotAsync(ReadOptions options, CancellationToken cancellationToken);

    /// <summary>Commits the outermost level. If it throws, a rollback follows.</summary>
    protected abstract ValueTask CommitTransactionAsync(CancellationToken cancellationToken);

    /// <summary>Rolls back the outermost level, which the server may have done already. It never throws.</summary>
    protected abstract ValueTask RollbackTransactionAsync();

    protected abstract ValueTask SavepointAsync(string sql);

    /// <summary>Gives back the real connection, unless a transaction or cursor still needs it.</summary>
    protected abstract ValueTask ReleaseAsync();

    protected void Count() => _statements++;

    /// <summary>Notes that the server has ended the whole transaction. Every call fails until each level is rolled back.</summary>
    protected void Lose(Exception cause) => _lostTo ??= _depth > 0 ? cause : null;

    /// <summary>Notes that the server refuses more work until the innermost level is rolled back.</summary>
    protected void Abort(Exception cause) => _abortedBy ??= _depth > 0 ? cause : null;

    /// <summary>Refuses a call that is cancelled, or that would run outside the transaction that its caller thinks is open.</summary>
    protected void Admit(CancellationToken cancellationToken)
    {
        cancellationToken.ThrowIfCancellationRequested();
        if ((_lostTo ?? _abortedBy) is { } cause)
        {
            const string Message = "The database ended this transaction after an earlier error, so nothing in it is saved. Roll it back and run the work again.";
            throw cause is ConcurrencyConflictException
                ? new ConcurrencyConflictException(Message, cause)
                : new StoreUnavailableException(Message, cause) { IsTransient = cause is StoreUnavailableException { IsTransient: true } };
        }
    }

    /// <summary>Has the live schema read again if the user's own SQL may have changed it, and once more when its transaction ends.</summary>
    protected void NoteNative(string sql)
    {
        if (NativeWriter.MayChangeSchema(sql))
        {
            (store.Dialect, _changedSchema) = (null, _depth > 0);
        }
    }

    protected ValueTask<SqlText> TranslateAsync(Statement statement, CancellationToken cancellationToken) =>
        store.Translated(statement) is { } sql ? new(sql) : TranslateAnewAsync(statement, cancellationToken);

    protected async ValueTask<Dialect> DialectAsync(CancellationToken cancellationToken) =>
        store.Dialect ??= store.CreateDialect(await ReadSchemaAsync(mappedOnly: true, cancellationToken).ConfigureAwait(false));

    private async ValueTask<SqlText> TranslateAnewAsync(Statement statement, CancellationToken cancellationToken)
    {
        var known = store.Dialect is not null;
        var sql = store.Translate(statement, await DialectAsync(cancellationToken).ConfigureAwait(false));
        if (sql.IsGuess && known)
        {
            // Someone else may have added the column since.
            store.Dialect = null;
            sql = store.Translate(statement, await DialectAsync(cancellationToken).ConfigureAwait(false));
        }

        statement.Translation = sql;
        return sql;
    }

    private ValueTask EnterAsync(IsolationLevel isolation, ReadOptions? snapshot, CancellationToken cancellationToken) =>
        _depth > 0 ? SavepointAsync($"SAVEPOINT portolan_{_depth}")
        : snapshot is { } options ? StartSnapshotAsync(options, cancellationToken)
        : StartAsync(isolation, cancellationToken);

    private ValueTask CommitLevelAsync(CancellationToken cancellationToken) =>
        _depth == 1 ? CommitTransactionAsync(cancellationToken) : SavepointAsync($"RELEASE SAVEPOINT portolan_{_depth - 1}");

    private ValueTask LeaveAsync()
    {
        if (--_depth > 0)
        {
            return default;
        }

        _lostTo = null;
        if (_changedSchema)
        {
            (store.Dialect, _changedSchema) = (null, false);
        }

        return ReleaseAsync();
    }
}
