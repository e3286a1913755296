using System.Linq.Expressions;

namespace Portolan;

/// <summary>A <see cref="Spec{T}"/> of any class.</summary>
internal interface ISpec
{
    SpecNode Node { get; }
}

/// <summary>A lambda, or specs combined. Combining takes constant time, and long chains are walked without recursion.</summary>
internal sealed class SpecNode
{
    private readonly SpecNode? _right;
    private List<SpecNode>? _terms;

    private SpecNode(ExpressionType kind, LambdaExpression? predicate, SpecNode? left, SpecNode? right) =>
        (Kind, Predicate, Left, _right) = (kind, predicate, left, right);

    /// <summary>Lambda, Not, AndAlso or OrElse.</summary>
    public ExpressionType Kind { get; }

    public LambdaExpression? Predicate { get; }

    public SpecNode? Left { get; }

    /// <summary>The operands of this run of one operator, in order.</summary>
    public List<SpecNode> Terms => _terms ??= Chains.Flatten(this, node => node.Kind == Kind ? (node.Left!, node._right!) : null);

    public static SpecNode Of(LambdaExpression predicate) => new(ExpressionType.Lambda, predicate, null, null);

    public static SpecNode Join(ExpressionType kind, SpecNode left, SpecNode right) => new(kind, null, left, right);

    public SpecNode Negate() => Kind == ExpressionType.Not ? Left! : new(ExpressionType.Not, null, this, null);
}
