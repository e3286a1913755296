using Portolan.Storage;

namespace Portolan.Caching;

/// <summary>The stamps of a store's tables.</summary>
internal sealed class TableStamps(SharedCache cache, StoreContext context)
{
    private readonly TableStamp[] _stamps = [.. context.Tables.Select(table => new TableStamp(table, cache, context.Time))];

    // What a view reads is not known, so any write may change it.
    private readonly Table[] _views = [.. context.Tables.Where(table => table.IsView)];

    public async ValueTask<Stamp[]> ReadAsync(IReadOnlyList<Table> tables, CancellationToken cancellationToken)
    {
        // All are begun before any is awaited, so that a distributed cache costs one wait.
        var reads = tables.Select(table => _stamps[table.Ordinal].ReadAsync(cancellationToken).AsTask());
        return await Task.WhenAll(reads).ConfigureAwait(false);
    }

    /// <summary>The stamps of all tables, by their ordinals.</summary>
    public ValueTask<Stamp[]> ReadAllAsync(CancellationToken cancellationToken) => ReadAsync(context.Tables, cancellationToken);

    /// <summary>Leaves behind all that was cached from these tables. It never fails.</summary>
    public Task RenewAsync(IEnumerable<Table> tables) => Task.WhenAll(tables.Union(_views).Select(table => _stamps[table.Ordinal].RenewAsync()));
}
