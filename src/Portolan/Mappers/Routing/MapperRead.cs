using System.Runtime.CompilerServices;
using Portolan.Memory;
using Portolan.Storage;

namespace Portolan.Mappers;

/// <summary>A query over a mapper's table. The mapper narrows the rows, and the in-memory engine gives the exact result from those.</summary>
/// <param name="table">The mapper's table.</param>
/// <param name="query">The whole statement.</param>
/// <param name="holder">The part of it that reads the table.</param>
/// <param name="source">The table in that part.</param>
/// <param name="link">A link table in the store beneath that the part joins, if it does.</param>
internal sealed class MapperRead(MapperTable table, Select query, Select holder, TableSource source, TableSource? link)
{
    private readonly QueryPlan _plan = new(query);
    private readonly Narrowing _narrowing = new(holder, source);
    private readonly (Select Query, Narrowing Narrowing, Limit[] Limits)? _links = link is null ? null : LinkRead(new(holder, link), link);

    public IDataMapper Mapper => table.Mapper;

    public async ValueTask<MemoryCursor> OpenAsync(Value[] arguments, StoreConnection beneath, Func<DataSession> session, CancellationToken cancellationToken)
    {
        try
        {
            var links = new RowBuffer();
            if (_links is var (linkQuery, narrowing, linkLimits))
            {
                var keys = Array.ConvertAll(linkLimits, l => Value.OfList([.. l.Values(narrowing.Begin(arguments))]));
                await beneath.ReadAsync(linkQuery, keys, links, default, cancellationToken).ConfigureAwait(false);
            }

            var frame = _narrowing.Begin(arguments);
            var limits = _narrowing.Limits.Concat(_narrowing.Joins.Select(j => new Limit(j.Own, CriterionOperator.In, _ => links.Rows.Select(row => row[j.Other.Ordinal]))));
            List<Criterion> criteria = [.. limits.Select(l => new Criterion(table.NameOf(l.Column), l.Operator, [.. l.Values(frame).Distinct().Select(v => MapperTable.ToObject(l.Column, v))]))];
            var asked = new MapperQuery(table.Name, _narrowing, criteria, [.. _narrowing.Order.Select(o => (table.NameOf(o.Column), o.IsDescending))], session, holder == query);

            // A criterion with no values is met by no row, and a mapper could take it for no criterion.
            var rows = criteria.Exists(c => c.Values.Count == 0) ? [] : await FetchAsync(asked, frame, cancellationToken).ConfigureAwait(false);
            var data = Snapshot.Empty.With(source.Table, rows);
            return asked.Count is { } count
                ? new(new List<Value[]> { new[] { Value.Of(count) } }.GetEnumerator())
                : _plan.Open(link is null ? data : data.With(link.Table, links.Rows), arguments);
        }
        catch (OverflowException e)
        {
            throw StoreErrors.Overflow(e);
        }
    }

    private static (Select, Narrowing, Limit[]) LinkRead(Narrowing narrowing, TableSource link)
    {
        Limit[] limits = [.. narrowing.Limits.Where(l => l.Operator == CriterionOperator.In)];
        var where = Condition.All([.. limits.Select((l, i) => new InList(link[l.Column], i))]);
        return (new() { From = link, Where = where, Outputs = [.. link.Table.Columns.Select(c => link[c])] }, narrowing, limits);
    }

    private async Task<List<Value[]>> FetchAsync(MapperQuery asked, Frame frame, CancellationToken cancellationToken)
    {
        List<Value[]> rows = [];
        HashSet<Value> keys = [];
        var enough = _narrowing.Enough(frame);
        await foreach (var given in GuardedAsync(asked, cancellationToken).ConfigureAwait(false))
        {
            cancellationToken.ThrowIfCancellationRequested();
            CheckAnswered(asked);

            // Pages of a changing source can overlap.
            var row = table.FromRow(given);
            if (_narrowing.Accepts(frame, row) && (source.Table.Key.Length == 0 || keys.Add(Value.OfList(Array.ConvertAll(source.Table.Key, c => row[c.Ordinal])))))
            {
                rows.Add(row);
            }

            if (rows.Count >= enough && asked.IsInOrder)
            {
                break;
            }
        }

        CheckAnswered(asked);
        return rows;
    }

    private async IAsyncEnumerable<IReadOnlyDictionary<string, object?>> GuardedAsync(MapperQuery asked, [EnumeratorCancellation] CancellationToken cancellationToken)
    {
        IAsyncEnumerator<IReadOnlyDictionary<string, object?>>? rows = null;
        try
        {
            while (true)
            {
                try
                {
                    rows ??= table.Mapper.ReadAsync(asked, cancellationToken).GetAsyncEnumerator(cancellationToken);
                    if (!await rows.MoveNextAsync().ConfigureAwait(false))
                    {
                        yield break;
                    }
                }
                catch (Exception error) when (MapperTable.IsForeign(error, cancellationToken))
                {
                    throw table.Failure(error);
                }

                yield return rows.Current;
            }
        }
        finally
        {
            if (rows is not null)
            {
                await rows.DisposeAsync().ConfigureAwait(false);
            }
        }
    }

    private void CheckAnswered(MapperQuery asked)
    {
        if (asked.Unanswered() is { } part)
        {
            throw new QueryException(
                $"{table.Mapper.GetType().Name}, the mapper of {table.Table.Label}, does not answer {part}. Change the query, or have the mapper answer it or call EvaluateRestInMemory.");
        }
    }
}
