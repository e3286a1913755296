using System.Linq.Expressions;

namespace Portolan.Criteria;

/// <summary>The operators of a query string, each as the lambda that one would write for it.</summary>
internal static class FilterOperators
{
    public const string Equal = "eq";
    public const string In = "in";
    public const string Null = "null";

    public static IReadOnlyList<string> Unordered { get; } = [Equal, "ne", In, Null];

    public static IReadOnlyList<string> Ordered { get; } = [Equal, "ne", "gt", "gte", "lt", "lte", In, Null];

    public static IReadOnlyList<string> All { get; } = [Equal, "ne", "gt", "gte", "lt", "lte", In, "like", "contains", "starts", Null];

    /// <param name="name">One of <see cref="All"/>.</param>
    /// <param name="field">What is tested.</param>
    /// <param name="value">A value of the field's type; an array of them for <c>in</c>, and a Boolean for <c>null</c>.</param>
    public static Expression Condition(string name, Expression field, object value) => name switch
    {
        Equal => Compare(ExpressionType.Equal, field, value),
        "ne" => Compare(ExpressionType.NotEqual, field, value),
        "gt" => Order(ExpressionType.GreaterThan, field, value),
        "gte" => Order(ExpressionType.GreaterThanOrEqual, field, value),
        "lt" => Order(ExpressionType.LessThan, field, value),
        "lte" => Order(ExpressionType.LessThanOrEqual, field, value),
        In => Call(nameof(Enumerable.Contains), Expression.Constant(value), field),
        "like" => Call(NamedNode.Like, field, Expression.Constant(value)),
        "contains" => Call(nameof(string.Contains), field, Expression.Constant(value)),
        "starts" => Call(nameof(string.StartsWith), field, Expression.Constant(value)),
        _ => Compare((bool)value ? ExpressionType.Equal : ExpressionType.NotEqual, field, null),
    };

    // Text has no < in C#, and its null would otherwise count as less than any text, where a missing number is not less than any.
    private static NamedNode Order(ExpressionType kind, Expression field, object value) =>
        value is string && kind is ExpressionType.LessThan or ExpressionType.LessThanOrEqual
            ? new(ExpressionType.AndAlso, typeof(bool), null, Compare(ExpressionType.NotEqual, field, null), Compare(kind, field, value))
            : Compare(kind, field, value);

    private static NamedNode Compare(ExpressionType kind, Expression field, object? value) => new(kind, typeof(bool), null, field, Expression.Constant(value));

    private static NamedNode Call(string name, Expression subject, Expression argument) => new(ExpressionType.Call, typeof(bool), name, subject, argument);
}
