using Portolan.Loading;
using Portolan.Mapping;
using Portolan.Storage;

namespace Portolan.Saving;

/// <summary>Streams objects into a table by the store's fastest path, all or nothing.</summary>
internal static class BulkInsert
{
    public static async Task<long> RunAsync<T>(SessionContext context, EntityModel entity, IAsyncEnumerable<T> items, CancellationToken cancellationToken)
        where T : class
    {
        using var pass = context.Gate.Enter();
        var rows = new DirectRows(context, entity, "inserted in bulk");
        var enumerator = items.GetAsyncEnumerator(cancellationToken);
        await using (enumerator.ConfigureAwait(false))
        {
            if (!await enumerator.MoveNextAsync().ConfigureAwait(false))
            {
                return 0;
            }

            var source = new Source<T>(entity, rows, enumerator);
            context.Tracker.MarkStale(rows.Table);
            return await context.Connection.AtomicallyAsync(InsertAsync, cancellationToken).ConfigureAwait(false);

            async ValueTask<long> InsertAsync()
            {
                var count = await context.Connection.BulkInsertAsync(rows.Table, [.. source.Columns.Select(c => c.Column)], source, cancellationToken).ConfigureAwait(false);
                await rows.CheckReferencesAsync(cancellationToken).ConfigureAwait(false);
                return count;
            }
        }
    }

    // The first object decides whether keys are given, and so which columns there are.
    private sealed class Source<T> : IRowSource
        where T : class
    {
        private readonly EntityModel _entity;
        private readonly DirectRows _rows;
        private readonly IAsyncEnumerator<T> _items;
        private readonly bool _lacksKeys;
        private bool _hasFirst = true;

        public Source(EntityModel entity, DirectRows rows, IAsyncEnumerator<T> items)
        {
            (_entity, _rows, _items) = (entity, rows, items);
            Take();
            (_lacksKeys, Columns) = (rows.LacksKey, rows.InsertedColumns());
        }

        public RowColumn[] Columns { get; }

        public ValueTask<bool> ReadAsync(Value[] row, CancellationToken cancellationToken)
        {
            if (_hasFirst)
            {
                _hasFirst = false;
                return new(CopyTo(row));
            }

            var next = _items.MoveNextAsync();
            return next.IsCompletedSuccessfully ? new(next.Result && Next(row)) : WaitAsync(next, row);
        }

        private async ValueTask<bool> WaitAsync(ValueTask<bool> next, Value[] row) => await next.ConfigureAwait(false) && Next(row);

        private void Take() => _rows.Take(_items.Current ?? throw new InvalidEntityException($"Nothing was saved, because the {_entity.Name} objects to insert hold a null. Take it out."));

        private bool Next(Value[] row)
        {
            Take();
            return _rows.LacksKey == _lacksKeys ? CopyTo(row)
                : throw new InvalidEntityException($"Nothing was saved, because some of the {_entity.Name} objects have a key and some leave it to the store. Insert the two kinds apart.");
        }

        private bool CopyTo(Value[] row)
        {
            for (var i = 0; i < Columns.Length; i++)
            {
                row[i] = _rows.Row[Columns[i].Position];
            }

            return true;
        }
    }
}
