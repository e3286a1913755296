using System.Collections;
using System.Linq.Expressions;

namespace Portolan;

/// <summary>The result of a LINQ operator, which may hold nulls where its item type cannot.</summary>
internal sealed class LooseItems(Type itemType, IEnumerable<object?> items) : IEnumerable
{
    public IEnumerable<object?> Items => items;

    public Array ToTypedArray() => Reflected.ArrayOf(itemType, [.. items]);

    public IEnumerator GetEnumerator() => items.GetEnumerator();
}

/// <summary>The LINQ operators on objects, with their lambdas run by the rules of queries.</summary>
internal static class ObjectSequences
{
    private static readonly Comparer<object?> Order = Comparer<object?>.Create(ObjectOrder.Compare);

    public static object? Contains(object? source, object? item, object? comparer) => source is IEnumerable items && items.Cast<object?>().Any(
        comparer is IEqualityComparer custom ? one => custom.Equals(one, item) : one => ObjectOrder.Same(one, item));

    public static object? Run(MethodCallExpression call, Expression[] nodes, object?[] values, Evaluator evaluator)
    {
        var name = call.Method.Name;
        if (call.Object is null && values is [null, ..])
        {
            return null;
        }

        // A set has its own idea of equality, which Contains must keep.
        if (values is not [IEnumerable source, .. var rest] || (name == nameof(Enumerable.Contains) && source is not (IList or LooseItems or IRefList)))
        {
            return ObjectCalls.NoRule;
        }

        var items = source is LooseItems loose ? loose.Items : source.Cast<object?>();
        var lambda = rest is [LambdaExpression { Parameters.Count: 1 } first, ..] ? first : null;
        var order = rest is [_, IComparer comparer] ? Comparer<object?>.Create(comparer.Compare) : Order;
        return (name, rest) switch
        {
            (nameof(Enumerable.Contains), [var item, .. var more]) when more is [] or [null or IEqualityComparer] => Contains(source, item, more.FirstOrDefault()),
            (nameof(Enumerable.SequenceEqual), [var other]) when source is byte[] => ObjectOrder.Same(source, other),
            (nameof(Enumerable.ElementAt) or "get_Item", [int index]) => items.ElementAtOrDefault(index),
            (nameof(Enumerable.OrderBy), _) when lambda is not null => Loose(items.OrderBy(Apply, order)),
            (nameof(Enumerable.OrderByDescending), _) when lambda is not null => Loose(items.OrderByDescending(Apply, order)),
            (nameof(Enumerable.ThenBy) or nameof(Enumerable.ThenByDescending), _) when lambda is not null && items is IOrderedEnumerable<object?> sorted =>
                Loose(sorted.CreateOrderedEnumerable(Apply, order, name == nameof(Enumerable.ThenByDescending))),
            _ when rest.Length != (lambda is null ? 0 : 1) => ObjectCalls.NoRule,
            (nameof(Enumerable.Where), _) => Loose(Matching()),
            (nameof(Enumerable.Select), _) => Loose(items.Select(Apply)),
            (nameof(Enumerable.SelectMany), _) => Loose(items.SelectMany(item => (Apply(item) as IEnumerable)?.Cast<object?>() ?? [])),
            (nameof(Enumerable.Any) or nameof(List<>.Exists), _) => Matching().Any(),
            (nameof(Enumerable.All) or nameof(List<>.TrueForAll), _) => items.All(item => Apply(item) is true),
            (nameof(Enumerable.Count), _) => Matching().Count(),
            (nameof(Enumerable.LongCount), _) => Matching().LongCount(),
            (nameof(Enumerable.First), _) => Matching().FirstOrDefault(),
            (nameof(Enumerable.Last), _) => Matching().LastOrDefault(),
            (nameof(Enumerable.FirstOrDefault), _) => Matching().DefaultIfEmpty(Reflected.Default(call.Type)).First(),
            (nameof(Enumerable.LastOrDefault), _) => Matching().DefaultIfEmpty(Reflected.Default(call.Type)).Last(),
            (nameof(Enumerable.Min), _) => Present().Min(Order),
            (nameof(Enumerable.Max), _) => Present().Max(Order),
            (nameof(Enumerable.Sum), _) => Sum(Present()),
            (nameof(Enumerable.Average), _) => Average(Present()),
            _ => ObjectCalls.NoRule,
        };

        object? Apply(object? item) => lambda is null ? item : evaluator.Apply(lambda, item, nodes[0]);

        IEnumerable<object?> Matching() => lambda is null ? items : items.Where(item => Apply(item) is true);

        List<object> Present() => [.. items.Select(Apply).OfType<object>()];

        LooseItems Loose(IEnumerable<object?> result) => new(call.Type.GenericTypeArguments[0], result);

        object? Average(List<object> numbers) => ObjectOperators.Compute(ExpressionType.Divide, Reflected.Core(call.Type), Sum(numbers), numbers.Count);

        object Sum(List<object> numbers)
        {
            var type = Reflected.Core(call.Type);
            return numbers.Aggregate(Reflected.Default(type)!, (total, number) => ObjectOperators.Compute(ExpressionType.Add, type, total, number)!);
        }
    }
}
