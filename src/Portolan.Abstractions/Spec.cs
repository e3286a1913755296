using System.Diagnostics.CodeAnalysis;
using System.Linq.Expressions;

namespace Portolan;

/// <summary>
/// A reusable condition on <typeparamref name="T"/>, which means the same in a query and on an object in hand. Combine specs with
/// <c>&amp;</c>, <c>|</c> and <c>!</c>, or derive from this class to give one a name.
/// </summary>
[SuppressMessage("Usage", "CA2225", Justification = "The operators are the one way to combine specs.")]
public class Spec<T> : ISpec
{
    private readonly SpecNode _node;

    /// <summary>Makes a spec. Values that the lambda captures are read each time that it is used.</summary>
    [DynamicDependency(DynamicallyAccessedMemberTypes.PublicMethods, typeof(decimal))] // Building a lambda looks its operators up by name.
    public Spec(Expression<Func<T, bool>> predicate) => _node = SpecNode.Of(predicate ?? throw new ArgumentNullException(nameof(predicate)));

    private Spec(SpecNode node) => _node = node;

    SpecNode ISpec.Node => _node;

    /// <summary>Holds where both do.</summary>
    public static Spec<T> operator &(Spec<T> left, Spec<T> right) => Join(ExpressionType.AndAlso, left, right);

    /// <summary>Holds where either does.</summary>
    public static Spec<T> operator |(Spec<T> left, Spec<T> right) => Join(ExpressionType.OrElse, left, right);

    /// <summary>Holds where <paramref name="spec"/> does not.</summary>
    public static Spec<T> operator !(Spec<T> spec) => new((spec ?? throw new ArgumentNullException(nameof(spec)))._node.Negate());

    /// <summary>
    /// Tests an object by the rules of queries: text is ordinal, and a path through null gives null. Inside a query's lambda, this
    /// call stands for the spec's own condition.
    /// </summary>
    /// <exception cref="InvalidOperationException">The condition reads a <see cref="Ref{T}"/> or <see cref="RefList{T}"/> that is not loaded.</exception>
    /// <exception cref="QueryException">The spec is nested too deeply.</exception>
    public bool IsSatisfiedBy(T candidate) => default(Evaluator).Holds(_node, candidate);

    private static Spec<T> Join(ExpressionType kind, Spec<T> left, Spec<T> right)
    {
        ArgumentNullException.ThrowIfNull(left);
        ArgumentNullException.ThrowIfNull(right);
        return new(SpecNode.Join(kind, left._node, right._node));
    }
}
