using System.Linq.Expressions;
using Portolan.Mapping;
using Portolan.Storage;

namespace Portolan.Criteria;

/// <summary>Applies the steps of a query, and hands its rows to the planner of its goal.</summary>
internal sealed class Planner
{
    private Planner(Model model, Term query, bool allTenants)
    {
        Query = query;
        Steps = [.. query.Operands.Where(term => term.Kind == ExpressionType.Call).Reverse()];
        Entity = model.Get(Steps[0].Type, Steps[0].Operands is [_, var name] ? (string?)name.Detail : null);
        IgnoredFilters = [.. Steps.Where(step => step.Name == QueryStep.IgnoreFilter).Select(step => (string)step[1].Detail!)];
        Lock = Steps.LastOrDefault(step => step.Name == QueryStep.ForUpdate)?[1].Detail as RowLock? ?? RowLock.None;
        Translation = new(model, allTenants, IgnoredFilters);
        if (IgnoredFilters.Except(Visibility.FilterNames(model)).FirstOrDefault() is { } unknown)
        {
            var known = string.Join(", ", Visibility.FilterNames(model).Select(filter => $"\"{filter}\""));
            throw new QueryException($"No map has a filter named \"{unknown}\". {(known.Length > 0 ? $"Name one of {known}" : "Declare it with Filter")}. To cross tenants, use OpenSessionForAllTenants().");
        }
    }

    /// <summary>The whole query, whose type and detail are those of its <see cref="Request"/>.</summary>
    public Term Query { get; }

    public Term[] Steps { get; }

    public EntityModel Entity { get; }

    public string[] IgnoredFilters { get; }

    public RowLock Lock { get; }

    public Translation Translation { get; }

    public static Plan Plan(Model model, Term query, Goal goal, bool allTenants)
    {
        var planner = new Planner(model, query, allTenants);
        return goal switch
        {
            Goal.Update or Goal.Delete => ChangePlanner.Plan(planner, goal),
            Goal.Insert => InsertPlanner.Plan(planner),
            Goal.List or Goal.First or Goal.Single or Goal.Stream or Goal.Slice => ReadPlanner.Rows(planner, goal),
            _ => ReadPlanner.Summary(planner, goal),
        };
    }

    /// <summary>The rows after every step.</summary>
    public RowSet Rows(bool forbidsJoins = false)
    {
        var (rows, depth) = (Visibility.Objects(Translation, Entity, forbidsJoins: forbidsJoins), 0);
        foreach (var step in Steps.Skip(1))
        {
            var before = rows;
            rows = step.Name switch
            {
                QueryStep.IgnoreFilter or QueryStep.ForUpdate => rows,
                QueryStep.Include => Translation.Within(step, () => IncludePaths.Add(rows, step[1])),
                nameof(Enumerable.GroupBy) => Translation.Within(step, () => Group(Criteria.Steps.Settle(rows), step[1])),
                _ => Criteria.Steps.Find(Translation, step, null)!(rows),
            };
            QueryLimits.CheckDepth(depth += rows != before || step.Name is nameof(Enumerable.Select) or nameof(Enumerable.SelectMany) ? 1 : 0);
        }

        return rows;
    }

    private RowSet Group(RowSet rows, Term key) => Nesting.Group(rows, Translation.Apply(key, rows.Element, null), keepsItems: true);
}
