using System.Linq.Expressions;
using static System.Linq.Expressions.ExpressionType;

namespace Portolan;

/// <summary>C#'s operators on objects, by the rules of queries.</summary>
internal static class ObjectOperators
{
    public static object? Binary(BinaryExpression node, object? left, object? right)
    {
        var kind = Unchecked(node.NodeType);
        var type = Reflected.Core(node.Type);
        var custom = node.Method is { DeclaringType: { } owner } && owner.Assembly != typeof(object).Assembly && left is not IRef;
        return kind switch
        {
            Add when type == typeof(string) => ObjectText.Format(left) + ObjectText.Format(right),
            And or Or when type == typeof(bool) => Logic(kind == Or, left, right, isLifted: node.Type != type),
            Equal or NotEqual when !custom || left is null || right is null => ObjectOrder.Same(left, right) == (kind == Equal),
            _ when left is null || right is null => node.Type == typeof(bool) ? false : null,
            LessThan when !custom => ObjectOrder.Compare(left, right) < 0,
            LessThanOrEqual when !custom => ObjectOrder.Compare(left, right) <= 0,
            GreaterThan when !custom => ObjectOrder.Compare(left, right) > 0,
            GreaterThanOrEqual when !custom => ObjectOrder.Compare(left, right) >= 0,
            ArrayIndex => ((Array)left).GetValue(ObjectOrder.ToLong(right)),
            Add or Subtract or Multiply or Divide or Modulo or And or Or when !custom && Reflected.IsNumber(type) && Reflected.IsNumber(left.GetType()) =>
                Compute(kind, type, left, right),
            Subtract when !custom && node.Method is { } method => Reflected.Call(method, null, [ObjectOrder.Cut(left), ObjectOrder.Cut(right)]),
            _ when node.Method is { } method => Reflected.Call(method, null, [left, right]),
            _ => Interpreted.Run(node.Update(Constant(left, node.Left), node.Conversion, Constant(right, node.Right)), null),
        };
    }

    public static object? Unary(UnaryExpression node, object? value)
    {
        var type = Reflected.Core(node.Type);
        return Unchecked(node.NodeType) switch
        {
            Not when node.Type == typeof(bool) && node.Method is null => value is not true,
            _ when value is null => null,
            ExpressionType.Convert when type.IsByRefLike => value,
            _ when node.Method is { } method && method.DeclaringType != typeof(decimal) => Reflected.Call(method, null, [value]),
            ExpressionType.Convert when Reflected.IsNumber(type) && Reflected.IsNumber(value.GetType()) => ToNumber(value, type),
            ExpressionType.Convert or TypeAs => value is LooseItems || type.IsInstanceOfType(value) ? value : null,
            Negate => Compute(Subtract, type, 0, value),
            ArrayLength => ((Array)value).Length,
            Not when value is bool truth => !truth,
            Not when value is int or long => Compute(Subtract, type, -1, value),
            _ => Interpreted.Run(node.Update(Constant(value, node.Operand)), null),
        };
    }

    /// <summary>Integers are computed in 64 bits and floats as doubles, and dividing by zero gives null.</summary>
    public static object? Compute(ExpressionType kind, Type type, object left, object right)
    {
        if (type == typeof(double) || type == typeof(float))
        {
            var (x, y) = (ObjectOrder.ToDouble(left), ObjectOrder.ToDouble(right));
            return kind switch { Add => x + y, Subtract => x - y, Multiply => x * y, Divide => NumberRules.Divide(x, y), _ => NumberRules.Remainder(x, y) };
        }

        if (type == typeof(decimal))
        {
            var (x, y) = (ObjectOrder.ToDecimal(left), ObjectOrder.ToDecimal(right));
            return kind switch { Add => x + y, Subtract => x - y, Multiply => x * y, Divide => NumberRules.Divide(x, y), _ => NumberRules.Remainder(x, y) };
        }

        var (a, b) = ((Int128)ObjectOrder.ToDecimal(left), (Int128)ObjectOrder.ToDecimal(right));
        return b == 0 && kind is Divide or Modulo
            ? null
            : Narrow(kind switch { Add => a + b, Subtract => a - b, Multiply => checked(a * b), Divide => a / b, Modulo => a % b, And => a & b, _ => a | b }, type);
    }

    public static ExpressionType Unchecked(ExpressionType kind) => kind switch
    {
        AddChecked => Add,
        SubtractChecked => Subtract,
        MultiplyChecked => Multiply,
        NegateChecked => Negate,
        ConvertChecked => ExpressionType.Convert,
        _ => kind,
    };

    private static object? ToNumber(object value, Type type) =>
        type == typeof(double) ? ObjectOrder.ToDouble(value)
        : !Reflected.IsInteger(type) ? Reflected.Coerce(value, type)
        : Narrow(value is double or float ? checked((Int128)ObjectOrder.ToDouble(value)) : (Int128)ObjectOrder.ToDecimal(value), type);

    private static object? Narrow(Int128 number, Type type)
    {
        (long Least, ulong Most) range = Type.GetTypeCode(type) switch
        {
            TypeCode.SByte => (sbyte.MinValue, (ulong)sbyte.MaxValue),
            TypeCode.Byte => (0, byte.MaxValue),
            TypeCode.Int16 => (short.MinValue, (ulong)short.MaxValue),
            TypeCode.UInt16 or TypeCode.Char => (0, ushort.MaxValue),
            TypeCode.Int32 => (int.MinValue, int.MaxValue),
            TypeCode.UInt32 => (0, uint.MaxValue),
            TypeCode.UInt64 => (0, ulong.MaxValue),
            _ => (long.MinValue, long.MaxValue),
        };
        var wide = number > long.MaxValue && range.Most == ulong.MaxValue ? (object)checked((ulong)number) : checked((long)number);
        return number >= range.Least && number <= range.Most ? Reflected.Coerce(wide, type) : wide;
    }

    private static bool? Logic(bool isOr, object? left, object? right, bool isLifted)
    {
        var (a, b) = isLifted ? ((bool?)left, (bool?)right) : (left is true, right is true);
        return isOr ? a | b : a & b;
    }

    private static ConstantExpression Constant(object value, Expression place) => Expression.Constant(Reflected.Coerce(value, place.Type), place.Type);
}
