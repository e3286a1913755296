using System.Linq.Expressions;
using System.Reflection;

namespace Portolan.Criteria;

/// <summary>A query's shape as a tree. A call's first operand is its instance, and a step of the query is a call whose detail is a name.</summary>
internal sealed class Term(Token token, Term[] operands)
{
    public ExpressionType Kind => token.Kind;

    public Type Type => token.Type;

    public object? Detail => token.Detail;

    public int Index => token.Index;

    public Facts Facts => token.Facts;

    public Term[] Operands => operands;

    public string Name => Detail switch { MemberInfo member => member.Name, string name => name, _ => "" };

    /// <summary>The type that declares its member or operator.</summary>
    public Type? Owner => (Detail as MemberInfo)?.DeclaringType;

    public Term this[int index] => operands[index];

    public static Term Parse(ReadOnlySpan<Token> shape)
    {
        List<Term> stack = [];
        foreach (var token in shape)
        {
            var first = stack.Count - token.Count;
            var term = new Term(token, [.. stack[first..]]);
            stack.RemoveRange(first, token.Count);
            stack.Add(term);
        }

        return stack[0];
    }

    /// <summary>Much as it was written, with no captured values. Cursors hold a hash of this text, so it must not change for a sort.</summary>
    public override string ToString() => Kind switch
    {
        ExpressionType.Constant => "?",
        ExpressionType.Default => Detail is Enum or bool or int ? FormattableString.Invariant($"{Detail}") : "?",
        ExpressionType.Parameter => Parameter,
        ExpressionType.Lambda => $"{Parameter} => {this[0]}",
        ExpressionType.MemberAccess => $"{this[0]}.{Name}",
        ExpressionType.Call when Detail is MethodInfo { IsStatic: true } && Owner != typeof(Enumerable) => $"{Owner?.Name}.{Name}({List(0)})",
        ExpressionType.Call when operands.Length > 0 => $"{this[0]}.{Name}({List(1)})",
        ExpressionType.Convert => this[0].ToString(),
        ExpressionType.New => $"new {(Type.Name.StartsWith('<') ? "" : Type.Name)}({List(0)})",
        _ when Symbol is { } symbol => operands.Length == 1 ? $"{symbol}{this[0]}" : $"({string.Join<Term>($" {symbol} ", operands)})",
        _ => $"{Kind}({List(0)})",
    };

    private string Parameter => Index < 3 ? "xyz"[Index].ToString() : FormattableString.Invariant($"x{Index}");

    private string? Symbol => Kind switch
    {
        ExpressionType.Add => "+",
        ExpressionType.Subtract or ExpressionType.Negate => "-",
        ExpressionType.Multiply => "*",
        ExpressionType.Divide => "/",
        ExpressionType.Modulo => "%",
        ExpressionType.Equal => "==",
        ExpressionType.NotEqual => "!=",
        ExpressionType.LessThan => "<",
        ExpressionType.LessThanOrEqual => "<=",
        ExpressionType.GreaterThan => ">",
        ExpressionType.GreaterThanOrEqual => ">=",
        ExpressionType.AndAlso => "&&",
        ExpressionType.OrElse => "||",
        ExpressionType.Not => "!",
        ExpressionType.Coalesce => "??",
        _ => null,
    };

    private string List(int first) => string.Join(", ", operands.Skip(first));
}
