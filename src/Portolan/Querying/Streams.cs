using System.Runtime.CompilerServices;
using Portolan.Criteria;
using Portolan.Loading;
using Portolan.Storage;

namespace Portolan.Querying;

/// <summary>Runs a query a chunk at a time. The session is held only while a chunk is read, so the caller can use it in between.</summary>
internal static class Streams
{
    public const int ChunkSize = 1000;

    public static async IAsyncEnumerable<T> RunAsync<T>(QueryState query, [EnumeratorCancellation] CancellationToken cancellationToken)
    {
        var plan = query.Plan<ReadPlan>(new(Goal.Stream, typeof(T)), out var inputs);
        var (context, arguments, options) = (query.Context!, plan.Arguments.Bind(inputs), query.Options(plan));
        options = options with { Reads = options.Reads with { CacheFor = null } };
        RowCursor cursor;
        using (context.Gate.Enter())
        {
            cursor = await context.Connection.OpenCursorAsync(plan.Select, arguments, options.Reads, cancellationToken).ConfigureAwait(false);
        }

        await using (cursor.ConfigureAwait(false))
        {
            for (var count = ChunkSize; count == ChunkSize;)
            {
                List<T> items;
                using (context.Gate.Enter())
                {
                    var load = new Load(context, options);
                    (count, items) = plan.Chunk is null ? await FetchAsync(load).ConfigureAwait(false) : await FetchByKeysAsync(load).ConfigureAwait(false);
                }

                foreach (var item in items)
                {
                    cancellationToken.ThrowIfCancellationRequested();
                    yield return item;
                }
            }
        }

        async ValueTask<(int, List<T>)> FetchAsync(Load load)
        {
            if (plan.Entity is { HasPlainRelations: false } entity)
            {
                var objects = new ObjectSink<T>(load, entity);
                await cursor.FetchAsync(objects, ChunkSize, cancellationToken).ConfigureAwait(false);
                await load.CompleteAsync(cancellationToken).ConfigureAwait(false);
                return (objects.Items.Count, objects.Items);
            }

            var results = new Results<T>(plan, load, inputs);
            var count = await cursor.FetchAsync(results, ChunkSize, cancellationToken).ConfigureAwait(false);
            return (count, await results.FinishAsync(arguments, cancellationToken).ConfigureAwait(false));
        }

        async ValueTask<(int, List<T>)> FetchByKeysAsync(Load load)
        {
            var keys = new RowBuffer();
            var count = await cursor.FetchAsync(keys, ChunkSize, cancellationToken).ConfigureAwait(false);
            var identities = keys.Rows.ConvertAll(row => row is [var only] ? only : Value.OfList(row));
            return (count, count == 0 ? [] : await Reads.ReadAsync<T>(plan, plan.Chunk!, load, inputs, plan.Narrow(arguments, identities), InOrder, cancellationToken).ConfigureAwait(false));

            // A row that has been deleted, or no longer matches, drops out.
            void InOrder(List<Value[]> rows)
            {
                var found = rows.ToDictionary(row => Projection.Pick(row, plan.Result.Identity));
                rows.Clear();
                rows.AddRange(identities.Select(found.GetValueOrDefault).OfType<Value[]>());
            }
        }
    }

    private sealed class ObjectSink<T>(Load load, Mapping.EntityModel entity) : IRowSink
    {
        public List<T> Items { get; } = [];

        public void Accept(ReadOnlySpan<Value> row) => Items.Add((T)load.Materialize(entity, row));
    }
}
