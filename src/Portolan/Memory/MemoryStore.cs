using System.Diagnostics.CodeAnalysis;
using Portolan.Storage;

namespace Portolan.Memory;

/// <summary>Tables in memory. Readers take the committed snapshot and never wait; writers take turns, a transaction at a time.</summary>
[SuppressMessage("Usage", "CA2213", Justification = "The semaphore has no wait handle, and a transaction may end after the store.")]
internal sealed class MemoryStore(StoreContext context, Keeper keeper, TimeSpan writeTimeout) : Store
{
    private readonly SemaphoreSlim _turn = new(1, 1);
    private readonly TableRules?[] _rules = new TableRules?[context.Tables.Count];
    private volatile bool _isDisposed;

    public static TimeSpan DefaultWriteTimeout { get; } = TimeSpan.FromSeconds(30);

    public TimeProvider Time => context.Time;

    public Keeper Keeper => _isDisposed ? throw new ObjectDisposedException("DataStore") : keeper;

    public TableRules RulesOf(Table table) => _rules[table.Ordinal] ??= new(table, context.Tables, context.Time);

    public override StoreConnection Connect() => new MemoryConnection(this);

    public override async Task CreateSchemaAsync(CancellationToken cancellationToken)
    {
        await BeginWriteAsync(cancellationToken).ConfigureAwait(false);
        try
        {
            keeper.CreateSchema();
        }
        finally
        {
            EndWrite();
        }
    }

    public override string Describe(Statement statement) => StatementText.Of(statement);

    /// <summary>Waits for the writer's turn, which lasts until <see cref="EndWrite"/>, and gives what is committed.</summary>
    public async ValueTask<Snapshot> BeginWriteAsync(CancellationToken cancellationToken)
    {
        if (!await _turn.WaitAsync(writeTimeout, cancellationToken).ConfigureAwait(false))
        {
            throw new StoreUnavailableException(
                "Another transaction kept this store for longer than a writer waits, and writers take turns. "
                + "Commit or dispose that transaction first.");
        }

        try
        {
            return Keeper.BeginWrite();
        }
        catch
        {
            _turn.Release();
            throw;
        }
    }

    public void EndWrite() => _turn.Release();

    public override ValueTask DisposeAsync()
    {
        _isDisposed = true;
        keeper.Dispose();
        return default;
    }
}
