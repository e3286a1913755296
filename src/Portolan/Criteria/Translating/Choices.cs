using Portolan.Storage;

namespace Portolan.Criteria;

/// <summary>The operators <c>?:</c> and <c>??</c>.</summary>
internal static class Choices
{
    public static Operand Choose(Translation translation, Scalar test, Operand then, Operand otherwise)
    {
        var choice = new ChoiceOperand(test, then, otherwise);
        return test == Literal.True ? then
            : test == Literal.False ? otherwise
            : then is CapturedOperand { IsNull: true } && otherwise is CapturedOperand { IsNull: true } ? then
            : IsSingle(then) && IsSingle(otherwise) ? OfScalars(translation, choice)
            : choice;

        bool IsSingle(Operand branch) =>
            branch is ScalarOperand || (branch is CapturedOperand captured && (captured.IsNull || then is ScalarOperand || otherwise is ScalarOperand || translation.Model.CodecFor(captured.Type) is not null));
    }

    public static ScalarOperand OfScalars(Translation translation, ChoiceOperand choice)
    {
        var (then, otherwise) = Comparisons.Pair(translation, choice.Then, choice.Otherwise);
        return new(Logic.If(choice.Test, then.Scalar, otherwise.Scalar, then.Codec.Type), then.Codec) { IsCastToInteger = then.IsCastToInteger || otherwise.IsCastToInteger };
    }

    public static Operand FirstPresent(Translation translation, Operand first, Operand second)
    {
        if (first is not ScalarOperand { DecodesNull: false } || second is not (ScalarOperand or CapturedOperand))
        {
            return Choose(translation, first.Missing(translation), second, first);
        }

        var (value, fallback) = Comparisons.Pair(translation, first, second);
        return value.With(new Coalesce(value.Scalar, fallback.Scalar));
    }
}
