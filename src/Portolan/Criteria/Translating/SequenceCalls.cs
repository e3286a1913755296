using System.Linq.Expressions;
using Portolan.Storage;

namespace Portolan.Criteria;

/// <summary>The members and LINQ operators of relations, lists, dictionaries and groups.</summary>
internal static class SequenceCalls
{
    public static Operand Member(Translation translation, SequenceOperand items, string name) => name switch
    {
        nameof(RefList<>.Value) => items,
        nameof(List<>.Count) or nameof(Array.Length) => Aggregates.Over(translation, items, AggregateKind.Count, typeof(int)),
        nameof(Dictionary<,>.Keys) when items.Member?.ItemKey is not null => Entries(translation, items, entry => entry.Parts[0].Value),
        nameof(Dictionary<,>.Values) when items.Member?.ItemKey is not null => Entries(translation, items, entry => entry.Parts[1].Value),
        _ => throw translation.Unsupported(),
    };

    public static Operand Call(Translation translation, Operand source, Term call, Bindings? scope)
    {
        var lambda = call.Operands is [_, var only] && (only.Kind == ExpressionType.Lambda || only.Type.IsAssignableTo(typeof(Delegate))) ? only : null;
        var isPlain = call.Operands.Length == (lambda is null ? 1 : 2);
        return call.Name switch
        {
            nameof(Enumerable.Count) or nameof(Enumerable.LongCount) when isPlain => Aggregates.Over(translation, Matching(), AggregateKind.Count, call.Type),
            nameof(Enumerable.Sum) or nameof(Enumerable.Min) or nameof(Enumerable.Max) or nameof(Enumerable.Average) when isPlain =>
                Aggregates.Over(translation, lambda is null ? source : Select(translation, source, Apply), Enum.Parse<AggregateKind>(call.Name), call.Type),
            nameof(Enumerable.Any) or nameof(List<>.Exists) when isPlain => ScalarOperand.Of(Any(translation, Matching())),
            nameof(Enumerable.All) or nameof(List<>.TrueForAll) when lambda is not null =>
                ScalarOperand.Of(Logic.And(Logic.Not(source.Missing(translation)), Logic.Not(Any(translation, Where(translation, source, item => Logic.Not(Test(item))))))),
            nameof(Enumerable.Contains) when call.Operands is [_, _] or [_, _, { Kind: ExpressionType.Default, Detail: null }] => Holds(source),
            nameof(Enumerable.Where) when lambda is not null => Typed(Matching()),
            nameof(Enumerable.Select) when lambda is not null => Typed(Select(translation, source, Apply)),
            nameof(Enumerable.AsEnumerable) => source,
            nameof(Enumerable.Distinct) when source is GroupOperand group && isPlain => new GroupOperand(group.Key, group.ItemKey, group.Item, group.Raise) { Filter = group.Filter, IsDistinct = true },
            _ when source is SequenceOperand items => OfRelation(items),
            _ => throw translation.Refuse("A group gives its Key and aggregates: Count, Sum, Min, Max, Average, Any and All, perhaps after Where, Select and Distinct. For its items, query them and group the results."),
        };

        Operand Apply(Operand item) => translation.Apply(lambda!, item, scope);

        Operand Typed(Operand result) => (result as SequenceOperand)?.Typed(call.Type) ?? result;

        // A join hangs on the owner's rows, where the parameters of inner lambdas are out of sight.
        Operand First(RowSet items) => SequenceResults.First(items, mayJoin: scope?.Level == 0);

        Scalar Test(Operand item) => translation.Condition(Apply(item));

        Operand Matching() => lambda is null ? source : Where(translation, source, Test);

        Scalar IsArgument(Operand item) => Comparisons.Equal(translation, item, translation.Translate(call[1], scope));

        ScalarOperand Holds(Operand items) => ScalarOperand.Of(Any(translation, Where(translation, items, IsArgument)));

        Operand OfRelation(SequenceOperand items) => call.Name switch
        {
            _ when items.Member?.ItemKey is not null && OfDictionary(items) is { } result => result,
            nameof(Enumerable.First) or nameof(Enumerable.FirstOrDefault) when isPlain => OrDefault(First(((SequenceOperand)Matching()).Open())),
            nameof(Enumerable.Last) or nameof(Enumerable.LastOrDefault) when isPlain => OrDefault(First(SequenceResults.Reverse(((SequenceOperand)Matching()).Open()))),
            nameof(Enumerable.ElementAt) or "get_Item" or "" => First(Steps.Skip(items.Open(), Steps.Count(translation, call[1], scope))),
            nameof(Enumerable.ToList) or nameof(Enumerable.ToArray) or nameof(Enumerable.ToHashSet) when isPlain && call.Owner == typeof(Enumerable) =>
                items.Typed(call.Type, (System.Reflection.MethodInfo)call.Detail!),
            _ => items.Then(Steps.Find(translation, call, scope) ?? throw translation.Unsupported()).Typed(call.Type),
        };

        Operand? OfDictionary(SequenceOperand entries) => (call.Name, call.Operands.Length) switch
        {
            (nameof(Dictionary<,>.ContainsKey), 2) => Holds(Entries(translation, entries, entry => entry.Parts[0].Value)),
            (nameof(Dictionary<,>.ContainsValue), 2) => Holds(Entries(translation, entries, entry => entry.Parts[1].Value)),
            ("get_Item", 2) => Lookup(entries),
            (nameof(CollectionExtensions.GetValueOrDefault), 2) => OrDefault(Lookup(entries)),
            _ => null,
        };

        Operand Lookup(SequenceOperand entries) =>
            First(Entries(translation, (SequenceOperand)Where(translation, entries, entry => IsArgument(((RecordOperand)entry).Parts[0].Value)), entry => entry.Parts[1].Value).Open());

        Operand OrDefault(Operand value) => !call.Name.EndsWith("OrDefault", StringComparison.Ordinal) || Reflected.Default(call.Type) is not { } zero ? value
            : Choices.Choose(translation, source.Missing(translation), CapturedOperand.Fixed(null, call.Type), Choices.FirstPresent(translation, value, CapturedOperand.Fixed(zero, call.Type)));
    }

    private static SequenceOperand Entries(Translation translation, SequenceOperand entries, Func<RecordOperand, Operand> part) =>
        (SequenceOperand)Select(translation, entries, entry => part((RecordOperand)entry));

    private static Operand Where(Translation translation, Operand source, Func<Operand, Scalar> test) => source is GroupOperand group
        ? new GroupOperand(group.Key, group.ItemKey, group.Item, group.Raise) { Filter = Logic.And(group.Filter, translation.OnItem(group, test)), IsDistinct = group.IsDistinct }
        : ((SequenceOperand)source).Then(rows => Steps.Where(rows, test));

    private static Operand Select(Translation translation, Operand source, Func<Operand, Operand> selector) => source switch
    {
        GroupOperand { IsDistinct: true } => throw new QueryException("Inside a lambda, Select or an aggregate's selector cannot follow Distinct. Select first."),
        GroupOperand group => new GroupOperand(group.Key, group.ItemKey, translation.OnItem(group, selector), group.Raise) { Filter = group.Filter },
        _ => ((SequenceOperand)source).Then(rows => Steps.Select(rows, selector)),
    };

    private static Scalar Any(Translation translation, Operand source) => source is SequenceOperand items
        ? new Exists(Steps.Settle(items.Open()).Select([Literal.True]))
        : new Comparison(ComparisonOperator.Greater, Aggregates.Over(translation, source, AggregateKind.Count, typeof(long)).Scalar, Logic.Integer(0));
}
