using Portolan.Storage;

namespace Portolan.Criteria;

/// <summary>Plans the queries that read.</summary>
internal static class ReadPlanner
{
    public static ReadPlan Rows(Planner planner, Goal goal)
    {
        var (rows, arguments) = (planner.Rows(), planner.Translation.Arguments);
        var sortHash = goal == Goal.Slice ? Seek.Apply(planner, ref rows) : 0;
        if (planner.Lock != RowLock.None && (rows.From is not TableSource || planner.Steps.Any(step => step.Name == nameof(Enumerable.SelectMany))))
        {
            throw CannotLock();
        }

        var builder = new ProjectionBuilder(rows, planner.Query.Type);
        var sortOutputs = goal == Goal.Slice ? builder.Add(rows.FullOrder.Select(order => order.Term)) : [];

        // Reading keys first lets each chunk, with all that belongs to it, come from one snapshot.
        var isKeysFirst = goal == Goal.Stream && builder.TakesMoreStatements && rows.HasUniqueRows && rows.Identity.Any(part => !part.IsNullable);
        var narrowing = !isKeysFirst && !builder.HasLists ? []
            : rows.Identity.Index().Where(part => !part.Item.IsNullable).Select(part => (Argument: arguments.Reserve(), Part: part.Index)).ToArray();
        var narrowed = Logic.And([.. narrowing.Select(n => new InList(rows.Identity[n.Part], n.Argument)), rows.Condition]);
        var result = builder.Build(narrowed, needsIdentity: isKeysFirst);
        var select = rows.Ordered(isKeysFirst ? rows.Identity : builder.Outputs, goal switch { Goal.First => 1, Goal.Single => 2, _ => null }, planner.Lock);
        return new(arguments, select, result)
        {
            Entity = rows.Element is EntityOperand { Includes: [] } item && item.Missing(planner.Translation) == Literal.False ? item.Entity : null,
            IgnoredFilters = planner.IgnoredFilters.Length > 0 ? planner.IgnoredFilters : null,
            Narrowing = narrowing,
            Chunk = isKeysFirst ? new() { From = rows.From, Joins = rows.Joins, Where = narrowed, Outputs = builder.Outputs, Lock = planner.Lock } : null,
            SortOutputs = sortOutputs,
            SortHash = sortHash,
        };
    }

    /// <summary>A query with one value for its result.</summary>
    public static ReadPlan Summary(Planner planner, Goal goal)
    {
        var (rows, translation) = (planner.Rows(), planner.Translation);
        if (planner.Lock != RowLock.None && goal != Goal.Total && (goal != Goal.Any || rows.From is not TableSource))
        {
            throw CannotLock();
        }

        if (goal is Goal.Any or Goal.Count or Goal.Total)
        {
            rows.Element = ScalarOperand.Of(Literal.True);
        }

        if (goal != Goal.Any)
        {
            var kind = goal is Goal.Count or Goal.Total ? AggregateKind.Count : Enum.Parse<AggregateKind>(goal.ToString());
            rows = Steps.Settle(rows);
            rows.Element = translation.Within(planner.Steps[^1], () => Aggregates.Of(translation, kind, planner.Query.Type, rows.Element, Literal.True, isDistinct: false, value => value));
        }

        // Whether there is a row, and how many, does not depend on their order.
        rows.Order.Clear();
        rows.Identity = [];
        var builder = new ProjectionBuilder(rows, planner.Query.Type);
        var select = goal == Goal.Any ? rows.Ordered(builder.Outputs, limit: 1, planner.Lock) : rows.Select(builder.Outputs);
        return new(translation.Arguments, select, builder.Build(Literal.True, needsIdentity: false));
    }

    private static QueryException CannotLock() =>
        new("ForUpdate locks stored rows, so it cannot go with an aggregate, SelectMany, GroupBy, Distinct, or a step after Skip or Take. Lock the rows with a plain query first.");
}
