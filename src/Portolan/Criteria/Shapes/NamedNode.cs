using System.Linq.Expressions;

namespace Portolan.Criteria;

/// <summary>
/// A node of a lambda that is put together at run time from names, with no reflection. Its operands may be ordinary expressions:
/// a constant is a captured value, which is converted as the member beside it is.
/// </summary>
internal sealed class NamedNode(ExpressionType kind, Type type, string? name, params Expression[] operands) : Expression
{
    /// <summary>The name of the call that matches text against a pattern, as <see cref="Storage.TextMatchKind.Like"/> does.</summary>
    public const string Like = "Like";

    public override ExpressionType NodeType => ExpressionType.Extension;

    public override Type Type => type;

    /// <summary>Member access, a call, a comparison, AndAlso or OrElse of any number, Not, or NewArrayInit for a row of values.</summary>
    public ExpressionType Kind => kind;

    public string? Name => name;

    public Expression[] Operands => operands;
}
