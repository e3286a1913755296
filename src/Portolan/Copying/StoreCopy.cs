using Portolan.Mapping;
using Portolan.Storage;

namespace Portolan.Copying;

/// <summary>Streams every table from one snapshot of a store into one transaction of another. It moves stored values, and makes no objects.</summary>
internal sealed class StoreCopy(StoreConnection source, StoreConnection target, List<TableCopy> tables, IProgress<CopyProgress>? progress, CancellationToken cancellationToken)
{
    private long _total;

    public static async Task<long> RunAsync((Store Store, Model Model) from, (Store Store, Model Model) to, IProgress<CopyProgress>? progress, CancellationToken cancellationToken)
    {
        var tables = TableCopy.Plan(ModelMatch.Of(from.Model, to.Model));
        await to.Store.CreateSchemaAsync(cancellationToken).ConfigureAwait(false);
        var (source, target) = (from.Store.Connect(), to.Store.Connect());
        await using (source.ConfigureAwait(false))
        await using (target.ConfigureAwait(false))
        {
            await source.BeginSnapshotAsync(default, cancellationToken).ConfigureAwait(false);
            return await target.AtomicallyAsync(new StoreCopy(source, target, tables, progress, cancellationToken).CopyAsync, cancellationToken).ConfigureAwait(false);
        }
    }

    private async ValueTask<long> CopyAsync()
    {
        ForeignKey[] deferred = [.. tables.SelectMany(t => t.Deferred)];
        if (deferred.Length == 0)
        {
            await InsertAsync().ConfigureAwait(false);
        }
        else
        {
            await target.DeferReferencesAsync(deferred, InsertAsync, cancellationToken).ConfigureAwait(false);
        }

        foreach (var table in tables.Where(t => t.Late.Length > 0))
        {
            await CloseCyclesAsync(table).ConfigureAwait(false);
        }

        return _total;
    }

    private async ValueTask InsertAsync()
    {
        foreach (var (index, table) in tables.Index())
        {
            var cursor = await source.OpenCursorAsync(table.Read(table.Columns), [], default, cancellationToken).ConfigureAwait(false);
            await using (cursor.ConfigureAwait(false))
            {
                var rows = new CursorRows(cursor, table.Columns, table.Late, count => Report(table, count, index));
                var inserted = await target.BulkInsertAsync(table.To, Array.ConvertAll(table.Columns, c => c.To), rows, cancellationToken).ConfigureAwait(false);
                Report(table, inserted, index + 1);
                _total += inserted;
            }
        }
    }

    private async ValueTask CloseCyclesAsync(TableCopy table)
    {
        ColumnPair[] columns = [.. table.Late, .. table.Columns.Where(c => table.To.Key.Contains(c.To))];
        RowColumn[] places = [.. columns.Select((c, i) => new RowColumn(c.To, i))];
        var shape = new WriteShape(WriteKind.Update, table.To, places[..table.Late.Length], places[table.Late.Length..], []);
        var query = table.Read(columns, row => new Logical(isAnd: false, [.. table.Late.Select(c => new Not(new IsNull(row[c.From])))]));
        var cursor = await source.OpenCursorAsync(query, [], default, cancellationToken).ConfigureAwait(false);
        await using (cursor.ConfigureAwait(false))
        {
            for (var chunk = new RowBuffer(); await cursor.FetchAsync(chunk, CursorRows.ChunkSize, cancellationToken).ConfigureAwait(false) > 0; chunk = new())
            {
                RowWrite[] writes = [.. chunk.Rows.Select(row => row.Select((value, i) => columns[i].Convert(value)).ToArray()).Select(row => new RowWrite(row, row))];
                await target.WriteAsync(new([new(shape, writes)]), cancellationToken).ConfigureAwait(false);
            }
        }
    }

    private void Report(TableCopy table, long rows, int tablesDone) => progress?.Report(new(table.To.ToString(), rows, _total + rows, tablesDone, tables.Count));
}
