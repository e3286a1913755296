using System.Linq.Expressions;

namespace Portolan;

/// <summary>The slow way, for the rare expressions that <see cref="Evaluator"/> has no rule for, such as a lambda passed to the user's own method.</summary>
internal sealed class Interpreted(Variables? variables) : ExpressionVisitor
{
    private static readonly Func<object?, object?, object?, object?> Contains = ObjectSequences.Contains;

    public static object? Run(Expression node, Variables? variables)
    {
        var body = Expression.Convert(new Interpreted(variables).Visit(node), typeof(object));
        return Expression.Lambda<Func<object?>>(body).Compile(preferInterpretation: true)();
    }

    protected override Expression VisitParameter(ParameterExpression node) =>
        Variables.Find(variables, node) is { } found ? Expression.Constant(Reflected.Coerce(found.Value, node.Type), node.Type) : node;

    // The interpreter cannot hold the span that C# puts between an array and Contains.
    protected override Expression VisitMethodCall(MethodCallExpression node)
    {
        if (node.Method.DeclaringType != typeof(MemoryExtensions) || node.Method.Name != nameof(MemoryExtensions.Contains))
        {
            return base.VisitMethodCall(node);
        }

        var arguments = node.Arguments.Append(Expression.Constant(null)).Take(3).Select(a => Expression.Convert(Visit(ObjectCalls.WithoutSpan(a)), typeof(object)));
        return Expression.Convert(Expression.Invoke(Expression.Constant(Contains), arguments), typeof(bool));
    }
}
