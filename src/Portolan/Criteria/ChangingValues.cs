using System.Linq.Expressions;
using System.Reflection;

namespace Portolan.Criteria;

/// <summary>Refuses the clock and chance in a column's formula, which is written once and would keep their values of that moment.</summary>
internal sealed class ChangingValues : ExpressionVisitor
{
    public static void Refuse(LambdaExpression formula) => new ChangingValues().Visit(formula);

    protected override Expression VisitMember(MemberExpression node) =>
        node.Member.Name is nameof(DateTime.Now) or nameof(DateTime.UtcNow) or nameof(DateTime.Today) ? Check(node.Member, !ReadsRow(node), base.VisitMember(node)) : base.VisitMember(node);

    protected override Expression VisitMethodCall(MethodCallExpression node) => Check(
        node.Method,
        node.Method.DeclaringType == typeof(Random) || node.Method.Name is nameof(TimeProvider.GetUtcNow) or nameof(TimeProvider.GetLocalNow) or nameof(Guid.NewGuid) or nameof(Guid.CreateVersion7),
        base.VisitMethodCall(node));

    private static bool ReadsRow(Expression? node) => node is ParameterExpression || (node is MemberExpression member && ReadsRow(member.Expression));

    private static Expression Check(MemberInfo member, bool changes, Expression node) => !changes ? node : throw new QueryException(
        $"{member.DeclaringType?.Name}.{member.Name} would be read once, and the column would keep that value for good. "
        + "Compute it in a query's Select or in a property of the class; for the time of an insert, use DefaultNow.");
}
