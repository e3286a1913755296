using System.Collections;
using System.Linq.Expressions;
using System.Reflection;
using Portolan.Storage;

namespace Portolan.Criteria;

/// <summary>Sends each method call to the rules for its kind.</summary>
internal static class Calls
{
    public static Operand Translate(Translation translation, Term term, Bindings? scope)
    {
        if (term.Name is nameof(string.Compare) or nameof(string.CompareOrdinal) or nameof(string.CompareTo))
        {
            var (left, right) = Compared(translation, term, scope);
            (Scalar, Scalar) Branch(ComparisonOperator op, int sign) => (Comparisons.Ranks(translation, op, left, right), Logic.Integer(sign));
            return ScalarOperand.Of(new Choice([Branch(ComparisonOperator.Less, -1), Branch(ComparisonOperator.Greater, 1)], Logic.Integer(0), StoreType.Int32), typeof(int));
        }

        // Only the user's own Equals is trusted to mean what its name says.
        var isKnown = term.Owner is null || ObjectCalls.IsLibrary(term.Owner);
        var subject = translation.Translate(term[0], scope);
        if (subject is SequenceOperand or GroupOperand && isKnown)
        {
            return SequenceCalls.Call(translation, subject, term, scope);
        }

        if (Array.Exists(term.Operands, operand => operand.Kind == ExpressionType.Lambda) || !(isKnown || term.Detail is MethodInfo { Name: nameof(Equals), IsStatic: false }))
        {
            throw translation.Unsupported();
        }

        Operand[] operands = [subject, .. term.Operands.Skip(1).Select(operand => translation.Translate(operand, scope))];
        return (term.Name, operands) switch
        {
            _ when term.Owner == typeof(string) || (term.Name == nameof(ToString) && term[0].Type == typeof(string)) || (term.Detail is string && subject is not CapturedOperand) => Texts.Call(translation, term, operands),
            (nameof(Enumerable.Contains), [CapturedOperand list, var item, .. var comparer])
                when term[0].Kind == ExpressionType.Constant && list.Type.IsAssignableTo(typeof(IEnumerable)) && (comparer is [] || term[2].Kind == ExpressionType.Default) =>
                ScalarOperand.Of(Comparisons.Contains(translation, list, item, comparer is [_] && Capture.IgnoresCase(term[2].Detail))),
            (nameof(Enumerable.Contains), [RecordOperand array, var item]) => ScalarOperand.Of(Logic.Or(array.Parts.Select(part => Comparisons.Equal(translation, part.Value, item)))),
            (nameof(Equals) or nameof(ReferenceEquals), [var left, var right]) => ScalarOperand.Of(Comparisons.Equal(translation, left, right)),
            (nameof(Enumerable.SequenceEqual), [var left, var right]) when term[0].Type == typeof(byte[]) => ScalarOperand.Of(Comparisons.Equal(translation, left, right)),
            (nameof(ToString), [var value, ..]) when term.Detail is MethodInfo { IsStatic: false } => Spelling.Call(translation, term, value),
            (nameof(Enum.HasFlag), [var value, var flag]) when term.Owner == typeof(Enum) => ScalarOperand.Of(Numbers.HasFlag(translation, value, flag)),
            (nameof(Nullable<>.GetValueOrDefault), [var value, .. var fallback]) when Nullable.GetUnderlyingType(term[0].Type) is not null =>
                Choices.FirstPresent(translation, value, fallback.FirstOrDefault() ?? CapturedOperand.Fixed(Reflected.Default(term.Type), term.Type)),
            (nameof(ValueTuple.Create), _) when term.Owner == typeof(ValueTuple) || term.Owner == typeof(Tuple) => RecordOperand.OfFactory(term, operands),
            _ when term.Owner == typeof(Math) || term.Owner == typeof(MathF) || term.Owner == typeof(decimal) => Numbers.Call(translation, term, operands),
            _ when Dates.IsTime(term.Owner) => Dates.Call(translation, term, operands),
            _ when term.Owner == typeof(TimeSpan) => Durations.Call(translation, term, operands),
            _ => throw translation.Unsupported(),
        };
    }

    /// <summary>The two sides of a call to Compare or CompareTo.</summary>
    public static (Operand Left, Operand Right) Compared(Translation translation, Term call, Bindings? scope) =>
        Texts.ApplyComparison(translation, call, Array.ConvertAll(call.Operands, operand => translation.Translate(operand, scope))) is [var left, var right]
        && (call.Owner?.Assembly == typeof(object).Assembly || call.Name == nameof(IComparable.CompareTo))
            ? (left, right)
            : throw translation.Unsupported();
}
