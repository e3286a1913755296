using System.Diagnostics;
using Portolan.Storage;

namespace Portolan.Memory;

/// <summary>Turns a condition into a closure.</summary>
internal static class Conditions
{
    public static Evaluator Compile(Condition condition, Scope scope) => condition switch
    {
        Comparison comparison => Compare(comparison.Operator, scope.Evaluator(comparison.Left), scope.Evaluator(comparison.Right)),
        KeyMatch match => BothPresent(scope.Evaluator(match.Left), scope.Evaluator(match.Right), static (a, b) => a == b),
        Logical logical => Combine(logical.IsAnd, [.. logical.Terms.Select(scope.Evaluator)]),
        Not not => Negate(scope.Evaluator(not.Operand)),
        IsNull isNull => Missing(scope.Evaluator(isNull.Operand)),
        InList list => In(scope.Evaluator(list.Operand), Members(list, scope), scope),
        InQuery query => In(ScalarCompiler.Tuple([.. query.Operands.Select(scope.Evaluator)]), Members(query, scope), scope),
        TextMatch match => BothPresent(scope.Evaluator(match.Text), scope.Evaluator(match.Part), Matcher(match.Kind)),
        _ => throw new UnreachableException(),
    };

    /// <summary>The values that an <see cref="InList"/> or <see cref="InQuery"/> accepts; a row of several is a list.</summary>
    public static Func<Frame, HashSet<Value>> Members(Condition condition, Scope scope)
    {
        if (condition is InList { Argument: var argument })
        {
            return frame => [.. frame.Arguments[argument].List];
        }

        var plan = new SelectPlan(((InQuery)condition).Query, new Scope(scope.Shape));
        return frame => [.. plan.Rows(frame).Select(row => row is [var only] ? only : Value.OfList([.. row]))];
    }

    /// <summary>All or any of the terms, stopping at the first that settles it.</summary>
    public static Evaluator Combine(bool isAnd, Evaluator[] terms) => terms is [var only] ? only : frame =>
    {
        foreach (var term in terms)
        {
            if (term(frame).Boolean != isAnd)
            {
                return Value.Of(!isAnd);
            }
        }

        return Value.Of(isAnd);
    };

    private static Evaluator Compare(ComparisonOperator op, Evaluator left, Evaluator right) => op switch
    {
        ComparisonOperator.Equal => frame => Value.Of(left(frame) == right(frame)),
        ComparisonOperator.NotEqual => frame => Value.Of(left(frame) != right(frame)),
        ComparisonOperator.Less => BothPresent(left, right, static (a, b) => ValueOrder.Compare(a, b) < 0),
        ComparisonOperator.LessOrEqual => BothPresent(left, right, static (a, b) => ValueOrder.Compare(a, b) <= 0),
        ComparisonOperator.Greater => BothPresent(left, right, static (a, b) => ValueOrder.Compare(a, b) > 0),
        _ => BothPresent(left, right, static (a, b) => ValueOrder.Compare(a, b) >= 0),
    };

    private static Func<Value, Value, bool> Matcher(TextMatchKind kind) => kind switch
    {
        TextMatchKind.Contains => static (text, part) => TextRules.Contains(text.Text, part.Text),
        TextMatchKind.StartsWith => static (text, part) => TextRules.StartsWith(text.Text, part.Text),
        TextMatchKind.EndsWith => static (text, part) => TextRules.EndsWith(text.Text, part.Text),
        _ => static (text, part) => TextRules.Like(text.Text, part.Text),
    };

    private static Evaluator BothPresent(Evaluator left, Evaluator right, Func<Value, Value, bool> test) =>
        frame => Value.Of(left(frame) is { IsNull: false } first && right(frame) is { IsNull: false } second && test(first, second));

    private static Evaluator Negate(Evaluator operand) => frame => Value.Of(!operand(frame).Boolean);

    private static Evaluator Missing(Evaluator operand) => frame => Value.Of(operand(frame).IsNull);

    private static Evaluator In(Evaluator operand, Func<Frame, HashSet<Value>> members, Scope scope)
    {
        var place = scope.Shape.AddKept();
        return frame => Value.Of(operand(frame) is { IsNull: false } value && frame.Keep(place, members).Contains(value));
    }
}
