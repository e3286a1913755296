using System.Collections;
using System.Linq.Expressions;

namespace Portolan;

/// <summary>Method calls on objects. Those that a query gives its own meaning follow that, and the rest run as they are.</summary>
internal static class ObjectCalls
{
    /// <summary>Says that there is no rule for a call.</summary>
    public static readonly object NoRule = new();

    /// <summary>The array behind the span that C# makes of it to call an extension method.</summary>
    public static Expression WithoutSpan(Expression node) => node switch
    {
        MethodCallExpression { Method.Name: "op_Implicit", Type.IsByRefLike: true } call => call.Arguments[0],
        UnaryExpression { NodeType: ExpressionType.Convert, Type.IsByRefLike: true } conversion => conversion.Operand,
        _ => node,
    };

    /// <summary>Whether a type's members mean what their names usually do: it is one of .NET's own, or a <see cref="RefList{T}"/>.</summary>
    public static bool IsLibrary(Type? type) => type?.Namespace is { } name
        && (name == nameof(System) || name.StartsWith("System.", StringComparison.Ordinal) || type.IsAssignableTo(typeof(IRefList)));

    public static object? Run(MethodCallExpression call, Evaluator evaluator)
    {
        var method = call.Method;
        var nodes = (call.Object is null ? call.Arguments : call.Arguments.Prepend(call.Object)).Select(WithoutSpan).ToArray();
        var values = Array.ConvertAll(nodes, node => node is LambdaExpression ? node : evaluator.Evaluate(node));
        var result = method.DeclaringType == typeof(string) ? ObjectText.Run(method.Name, values)
            : method.DeclaringType == typeof(Enumerable) || method.DeclaringType == typeof(MemoryExtensions) || (call.Object is not null && values[0] is IList && IsLibrary(method.DeclaringType))
                ? ObjectSequences.Run(call, nodes, values, evaluator)
            : NoRule;
        if (result != NoRule || (result = ByRule(call, values, evaluator)) != NoRule)
        {
            return result;
        }

        if (Array.Exists(call.Arguments.ToArray(), node => node.Type.IsByRefLike))
        {
            throw new QueryException($"{method.Name} takes a span, which a lambda cannot hold. Call it before the query, and use its result.");
        }

        for (var i = 0; i < nodes.Length; i++)
        {
            values[i] = nodes[i] is LambdaExpression ? evaluator.Evaluate(nodes[i]) : values[i];
        }

        return call.Object is null ? Reflected.Call(method, null, values)
            : values[0] is null ? null
            : Reflected.Call(method, Reflected.Coerce(values[0], call.Object.Type), values[1..]);
    }

    private static object? ByRule(MethodCallExpression call, object?[] values, Evaluator evaluator) => (call.Method.Name, values) switch
    {
        (nameof(Spec<>.IsSatisfiedBy), [ISpec spec, var candidate]) => evaluator.Holds(spec.Node, candidate),
        (nameof(Equals), [var left, var right]) when call.Object is not null || call.Method.DeclaringType == typeof(object) => ObjectOrder.Same(left, right),
        (nameof(IComparable.CompareTo), [var left, var right]) when call.Method.DeclaringType!.IsValueType => ObjectOrder.Compare(left, right),
        (nameof(Nullable<>.GetValueOrDefault), [var value, .. var rest]) when call.Object is { } owner && Nullable.GetUnderlyingType(owner.Type) is not null =>
            value ?? (rest is [var fallback] ? fallback : Reflected.Default(call.Type)),
        (nameof(ToString), [null]) when call.Object is { } owner && Nullable.GetUnderlyingType(owner.Type) is not null => "",
        (nameof(ToString), [sbyte or short or int or long]) when call.Object is not null => ObjectText.Format(values[0]),
        (nameof(DateTime.Subtract), [DateTime or DateTimeOffset or TimeSpan, { } other]) when call.Object is not null =>
            Reflected.Call(call.Method, ObjectOrder.Cut(values[0]), [ObjectOrder.Cut(other)]),
        ("get_Item", [IDictionary dictionary, var key]) => key is null ? null : dictionary[key],
        (nameof(Math.Abs), [int or long]) when call.Method.DeclaringType == typeof(Math) =>
            ObjectOperators.Compute(ExpressionType.Multiply, call.Type, values[0]!, ObjectOrder.Compare(values[0], 0)),
        _ => NoRule,
    };
}
