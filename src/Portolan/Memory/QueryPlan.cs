using Portolan.Storage;

namespace Portolan.Memory;

/// <summary>
/// A read, compiled once, that any thread can run over any snapshot. For rows that were fetched elsewhere:
/// <c>new QueryPlan(query).Open(Snapshot.Empty.With(table, rows), arguments).Fetch(sink, int.MaxValue, token)</c>.
/// </summary>
internal sealed class QueryPlan
{
    private readonly FrameShape _shape = new();
    private readonly SelectPlan _plan;

    public QueryPlan(Select query) => _plan = new(query, new Scope(_shape));

    /// <summary>The plan that is kept with a statement. Only the store that the statement belongs to may ask for it.</summary>
    public static QueryPlan Of(Select query) => (QueryPlan)(query.Translation ??= new QueryPlan(query));

    public MemoryCursor Open(Snapshot data, Value[] arguments) => new(Rows(data, [.. arguments]).GetEnumerator());

    // An iterator, so that whatever fails does so inside the cursor.
    private IEnumerable<Value[]> Rows(Snapshot data, Value[] arguments)
    {
        foreach (var row in _plan.Rows(new Frame(_shape, data, arguments, TimeProvider.System)))
        {
            yield return row;
        }
    }
}
