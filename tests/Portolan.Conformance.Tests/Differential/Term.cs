using System.Linq.Expressions;

namespace Portolan.Conformance.Tests.Differential;

/// <summary>A piece of a lambda, and what plain C# makes of it. The answer may be null whatever the type, as a path through a missing reference is.</summary>
internal sealed record Term(Expression Body, Func<Subject, object?> Answer)
{
    public static readonly ParameterExpression Specimen = Expression.Parameter(typeof(Specimen), "s");
    public static readonly ParameterExpression Part = Expression.Parameter(typeof(Part), "p");

    public Type Type => Body.Type;

    public static Type Lifted(Type type) => type.IsValueType && Nullable.GetUnderlyingType(type) is null ? typeof(Nullable<>).MakeGenericType(type) : type;

    /// <summary>The body of a lambda, with these in place of its parameters.</summary>
    public static Expression Fill(LambdaExpression template, params IEnumerable<Expression> arguments) =>
        new Substitution(template.Parameters.Zip(arguments).ToDictionary()).Visit(template.Body);

    public Term Lift() => Lifted(Type) == Type ? this : this with { Body = Expression.Convert(Body, Lifted(Type)) };

    public Expression<Func<Specimen, T>> Lambda<T>() => Expression.Lambda<Func<Specimen, T>>(Body, Specimen);

    public object? Of(Specimen specimen) => Answer(new Subject(specimen, null));

    private sealed class Substitution(Dictionary<ParameterExpression, Expression> arguments) : ExpressionVisitor
    {
        protected override Expression VisitParameter(ParameterExpression node) => arguments.GetValueOrDefault(node, node);
    }
}

/// <summary>What the parameters of a lambda stand for.</summary>
internal readonly record struct Subject(Specimen Specimen, Part? Part);

/// <summary>A variable that a lambda captures. It prints as its value, so that a failure can be read.</summary>
internal sealed class Captured<T>(T value)
{
    public T Value { get; } = value;

    public override string ToString() => Oracle.Show(Value);
}
