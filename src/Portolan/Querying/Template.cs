using System.Linq.Expressions;
using Portolan.Criteria;

namespace Portolan.Querying;

/// <summary>A <see cref="Query{T}"/> of any type.</summary>
internal interface IQuery
{
    QueryState State { get; }

    object With(QueryState state);
}

/// <summary>The steps of a prepared query, whose lambdas read its parameters as they would captured values.</summary>
internal sealed class Template
{
    private readonly QueryState _state;
    private readonly ParameterExpression[] _parameters;

    public Template(LambdaExpression definition, IQuery root)
    {
        ArgumentNullException.ThrowIfNull(definition);
        _parameters = [.. definition.Parameters.Skip(1)];
        _state = Run(definition.Body).State;

        IQuery Run(Expression node)
        {
            if (node == definition.Parameters[0])
            {
                return root;
            }

            if (node is not MethodCallExpression call || (call.Object ?? call.Arguments.FirstOrDefault()) is not { } subject || !subject.Type.IsAssignableTo(typeof(IQuery)))
            {
                throw new QueryException("A prepared query is one chain of steps on its first parameter. Put a condition inside Where, as in name == null || t.Name == name.");
            }

            var source = Run(subject);
            if (call is { Object: not null, Method.Name: nameof(Enumerable.Skip) or nameof(Enumerable.Take) })
            {
                return (IQuery)source.With(source.State.Then(call.Method.Name, source.State.Steps.Type, call.Arguments[0]));
            }

            object?[] arguments = [.. call.Arguments.Skip(call.Object is null ? 1 : 0).Select(argument => Argument(call, argument))];
            return (IQuery)(call.Object is null ? Reflected.Call(call.Method, null, [source, .. arguments]) : Reflected.Call(call.Method, source, arguments))!;
        }
    }

    public static Query<T> Root<T>(string? mapName) => new(new(null, QueryStep.Root(typeof(T), mapName)));

    public Query<T> Bind<T>(DataSession session, params ReadOnlySpan<object?> values)
    {
        ArgumentNullException.ThrowIfNull(session);
        Variables? variables = null;
        for (var i = 0; i < values.Length; i++)
        {
            variables = new(_parameters[i], values[i], variables);
        }

        return new(_state with { Context = session.Context, Variables = variables });
    }

    private object? Argument(MethodCallExpression call, Expression argument)
    {
        if (argument.NodeType != ExpressionType.Quote)
        {
            new ParameterGuard(_parameters, call.Method.Name).Visit(argument);
        }

        return default(Evaluator).Evaluate(argument);
    }

    private sealed class ParameterGuard(ParameterExpression[] parameters, string step) : ExpressionVisitor
    {
        protected override Expression VisitParameter(ParameterExpression node) => !parameters.Contains(node) ? node : throw new QueryException(
            $"A prepared query cannot pass its parameter {node.Name} to {step}. Use it inside a lambda, or in Skip or Take; other steps can follow For(session, ...).");
    }
}
