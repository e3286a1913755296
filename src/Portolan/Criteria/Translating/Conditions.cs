using System.Linq.Expressions;
using Portolan.Storage;

namespace Portolan.Criteria;

/// <summary>The logical operators.</summary>
internal static class Conditions
{
    private const int ShortestList = 8;

    public static Scalar Combine(Translation translation, Term term, Bindings? scope)
    {
        var terms = term.Operands.Select(operand => translation.Condition(translation.Translate(operand, scope)));
        return term.Kind == ExpressionType.AndAlso ? Logic.And(terms) : AsList(translation, term, scope) ?? Logic.Or(terms);
    }

    public static ScalarOperand Negate(Translation translation, Term term, Operand operand)
    {
        var negated = Logic.Not(translation.Condition(operand));
        return ScalarOperand.Of(term.Type == typeof(bool) ? negated : Logic.NullIf(operand.Missing(translation), negated));
    }

    public static ScalarOperand Eager(Translation translation, Term term, Bindings? scope)
    {
        var (left, right) = (translation.Condition(translation.Translate(term[0], scope)), translation.Condition(translation.Translate(term[1], scope)));
        return ScalarOperand.Of(term.Kind switch
        {
            ExpressionType.And => Logic.And(left, right),
            ExpressionType.Or => Logic.Or(left, right),
            _ => Logic.Not(Logic.Equal(left, right)),
        });
    }

    /// <summary>Many tests of one member for equality are one list, which stores plan far better.</summary>
    private static Scalar? AsList(Translation translation, Term term, Bindings? scope)
    {
        if (term.Operands.Length < ShortestList
            || scope?.Captured is not null
            || !Array.TrueForAll(term.Operands, t => t.Kind == ExpressionType.Equal && t[1] is { Kind: ExpressionType.Constant, Facts: Facts.None } && IsSamePath(t[0], term[0][0]))
            || translation.Translate(term[0][0], scope) is not ScalarOperand { IsNative: true } member)
        {
            return null;
        }

        var indexes = Array.ConvertAll(term.Operands, t => t[1].Index);
        var list = new CapturedOperand(typeof(object[]), inputs => Array.ConvertAll(indexes, index => inputs[index]), Facts.List);
        return Comparisons.Contains(translation, list, member, ignoresCase: false);
    }

    private static bool IsSamePath(Term left, Term right) =>
        (left.Kind, left.Type, left.Index) == (right.Kind, right.Type, right.Index) && Equals(left.Detail, right.Detail)
        && (left.Kind == ExpressionType.Parameter || (left.Kind is ExpressionType.MemberAccess or ExpressionType.Convert && IsSamePath(left[0], right[0])));
}
