using System.Linq.Expressions;
using System.Reflection;

namespace Portolan;

/// <summary>
/// Runs an expression on objects by the rules of queries, with no compilation. It serves <see cref="Spec{T}.IsSatisfiedBy"/> and
/// the values that a query captures. Any expression may give null, whatever its type, and integers may outgrow theirs.
/// </summary>
internal readonly struct Evaluator(Variables? variables, int depth = 0)
{
    public Variables? Variables => variables;

    public object? Evaluate(Expression node) => node is ConstantExpression constant ? constant.Value : Deeper(variables).Run(node);

    public bool Holds(SpecNode spec, object? candidate)
    {
        if (spec.Predicate is { } predicate)
        {
            return new Evaluator(new(predicate.Parameters[0], candidate, null, isStored: true), depth).Evaluate(predicate.Body) is true;
        }

        var inner = Deeper(null);
        if (spec.Kind == ExpressionType.Not)
        {
            return !inner.Holds(spec.Left!, candidate);
        }

        var decisive = spec.Kind == ExpressionType.OrElse;
        foreach (var term in spec.Terms)
        {
            if (inner.Holds(term, candidate) == decisive)
            {
                return decisive;
            }
        }

        return !decisive;
    }

    /// <summary>Applies a lambda to an item of <paramref name="source"/>.</summary>
    public object? Apply(LambdaExpression lambda, object? item, Expression source) =>
        new Evaluator(new(lambda.Parameters[0], item, variables, IsStored(source)), depth).Evaluate(lambda.Body);

    public object?[] EvaluateAll(IReadOnlyList<Expression> nodes)
    {
        var values = new object?[nodes.Count];
        for (var i = 0; i < values.Length; i++)
        {
            values[i] = Evaluate(nodes[i]);
        }

        return values;
    }

    private Evaluator Deeper(Variables? scope)
    {
        QueryLimits.CheckDepth(depth + 1);
        return new(scope, depth + 1);
    }

    private object? Run(Expression node) => node switch
    {
        MemberExpression member => Read(member),
        ParameterExpression name when Variables.Find(variables, name) is { } found => found.Value,
        BinaryExpression { NodeType: ExpressionType.AndAlso or ExpressionType.OrElse } chain => Decide(chain),
        BinaryExpression { NodeType: ExpressionType.Coalesce, Conversion: null } pair => Evaluate(pair.Left) ?? Evaluate(pair.Right),
        BinaryExpression { NodeType: not ExpressionType.Coalesce } pair => ObjectOperators.Binary(pair, Evaluate(pair.Left), Evaluate(pair.Right)),
        UnaryExpression { NodeType: ExpressionType.Quote } quote => quote.Operand,
        UnaryExpression unary => ObjectOperators.Unary(unary, Evaluate(unary.Operand)),
        MethodCallExpression call => ObjectCalls.Run(call, this),
        ConditionalExpression choice => Evaluate(Evaluate(choice.Test) is true ? choice.IfTrue : choice.IfFalse),
        TypeBinaryExpression { NodeType: ExpressionType.TypeIs } test => test.TypeOperand.IsInstanceOfType(Evaluate(test.Expression)),
        NewExpression { Constructor: { } constructor } creation => Reflected.Call(constructor, null, EvaluateAll(creation.Arguments)),
        NewExpression or DefaultExpression => Reflected.Default(node.Type),
        NewArrayExpression { NodeType: ExpressionType.NewArrayInit } array => Reflected.ArrayOf(array.Type.GetElementType()!, EvaluateAll(array.Expressions)),
        ListInitExpression list => Fill(list),
        MemberInitExpression creation when creation.Bindings.All(binding => binding is MemberAssignment) => Fill(creation),
        InvocationExpression { Expression: LambdaExpression lambda } call => Inline(lambda, call),
        _ => Interpreted.Run(node, variables),
    };

    private object? Read(MemberExpression node)
    {
        if (node.Expression is null)
        {
            return Reflected.Read(node.Member, null);
        }

        var owner = Evaluate(node.Expression);
        if (node.Member is PropertyInfo && Nullable.GetUnderlyingType(node.Expression.Type) is not null)
        {
            return node.Member.Name == nameof(Nullable<>.HasValue) ? owner is not null : owner;
        }

        var value = owner is null ? null : Reflected.Read(node.Member, owner);
        return value is not (DateTime or DateTimeOffset or TimeOnly or TimeSpan) || !IsStored(node) ? value
            : ObjectOrder.Cut(value is DateTimeOffset instant ? instant.ToUniversalTime() : value);
    }

    private bool IsStored(Expression? node)
    {
        while (node is not (null or ParameterExpression))
        {
            node = node switch
            {
                MemberExpression member => member.Expression,
                UnaryExpression unary => unary.Operand,
                MethodCallExpression call => call.Object ?? call.Arguments.FirstOrDefault(),
                _ => null,
            };
        }

        return node is ParameterExpression name && Variables.Find(variables, name) is { IsStored: true };
    }

    private bool Decide(BinaryExpression chain)
    {
        var decisive = chain.NodeType == ExpressionType.OrElse;
        List<Expression> terms = [];
        Chains.Flatten(chain, terms);
        foreach (var term in terms)
        {
            if (Evaluate(term) is true == decisive)
            {
                return decisive;
            }
        }

        return !decisive;
    }

    private object? Fill(ListInitExpression node)
    {
        var list = Evaluate(node.NewExpression);
        foreach (var item in node.Initializers)
        {
            Reflected.Call(item.AddMethod, list, EvaluateAll(item.Arguments));
        }

        return list;
    }

    private object Fill(MemberInitExpression node)
    {
        var made = Evaluate(node.NewExpression)!;
        foreach (var binding in node.Bindings.Cast<MemberAssignment>())
        {
            Reflected.Write(binding.Member, made, Reflected.Coerce(Evaluate(binding.Expression), binding.Expression.Type));
        }

        return made;
    }

    private object? Inline(LambdaExpression lambda, InvocationExpression call)
    {
        var scope = variables;
        for (var i = 0; i < call.Arguments.Count; i++)
        {
            scope = new(lambda.Parameters[i], Evaluate(call.Arguments[i]), scope, IsStored(call.Arguments[i]));
        }

        return new Evaluator(scope, depth).Evaluate(lambda.Body);
    }
}
