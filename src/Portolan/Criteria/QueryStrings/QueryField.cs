using System.Linq.Expressions;

namespace Portolan.Criteria;

/// <summary>One entry of an allow-list.</summary>
/// <param name="Name">Its public name.</param>
/// <param name="Value">Reads it from the row that all fields of the list share.</param>
/// <param name="ClrType">Its type, without <see cref="Nullable{T}"/>.</param>
/// <param name="Type">How its values are spelled.</param>
internal sealed record QueryField(string Name, Expression Value, Type ClrType, FieldType Type)
{
    public static QueryField Create(string name, LambdaExpression value, ParameterExpression row)
    {
        if (name.Length == 0 || !char.IsAsciiLetter(name[0]) || !name.All(c => char.IsAsciiLetterOrDigit(c) || c is '_' or '-' or '.'))
        {
            throw new ArgumentException($"\"{name}\" cannot name a field. Start with a letter, and go on with letters, digits, '_', '-' or '.'.", nameof(name));
        }

        var type = Nullable.GetUnderlyingType(value.ReturnType) ?? value.ReturnType;
        return new QueryField(
            name,
            new Rebinder(value.Parameters[0], row).Visit(value.Body),
            type,
            FieldType.For(type) ?? throw new ArgumentException(
                $"The field \"{name}\" is a {type.Name}, which a query string cannot spell. Point it at text, a number, a Boolean, an enum, a Guid, a date or a time.",
                nameof(value)));
    }

    private sealed class Rebinder(ParameterExpression from, ParameterExpression to) : ExpressionVisitor
    {
        protected override Expression VisitParameter(ParameterExpression node) => node == from ? to : node;
    }
}
