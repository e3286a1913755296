using Portolan.Criteria;
using Portolan.Loading;
using Portolan.Storage;

namespace Portolan.Querying;

/// <summary>A query, whatever the type of its results.</summary>
/// <param name="Context">Its session; null in a prepared query, which has none yet.</param>
/// <param name="Steps">Its last step.</param>
/// <param name="Variables">A prepared query's arguments.</param>
/// <param name="IsReadOnly">Whether its objects stay out of the session.</param>
/// <param name="Reads">Where it asks to be answered from.</param>
internal readonly record struct QueryState(SessionContext? Context, QueryStep Steps, Variables? Variables = null, bool IsReadOnly = false, ReadOptions Reads = default)
{
    public QueryState Then(string name, Type type, object? argument) => this with { Steps = new(Steps, name, type, argument) };

    public TPlan Plan<TPlan>(in Request request, out Inputs inputs)
        where TPlan : Plan
    {
        var scope = Context!.Scope;
        var plan = Context.Runtime.Plans.Get(Steps, Variables, request, scope.AllTenants, out var captured);
        inputs = new(captured, scope);
        return (TPlan)plan;
    }

    /// <summary>How to load the results of one run. Locked rows come from the primary, and replace what the session knew of them.</summary>
    public LoadOptions Options(ReadPlan plan) => plan.Select.Lock == RowLock.None
        ? new(!IsReadOnly, new(Reads.FromReplica || Context!.Reads.FromReplica, Reads.CacheFor), IgnoredFilters: plan.IgnoredFilters)
        : Context!.Connection.InTransaction ? new(!IsReadOnly, Refreshes: true, IgnoredFilters: plan.IgnoredFilters)
        : throw new QueryException("ForUpdate locks rows until a transaction ends, and this session has none. Call BeginTransactionAsync first, or use DataStore.RunAsync.");
}
