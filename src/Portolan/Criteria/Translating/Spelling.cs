using System.Globalization;
using Portolan.Storage;

namespace Portolan.Criteria;

/// <summary>Values as text, for the types that have one spelling whatever the culture and the store.</summary>
internal static class Spelling
{
    /// <summary>A call of <c>ToString</c>.</summary>
    public static ScalarOperand Call(Translation translation, Term term, Operand value)
    {
        var text = term.Operands is [_] || (term.Operands is [_, var culture] && IsInvariant(culture)) ? Of(translation, value) : throw Refuse(translation);
        return ScalarOperand.Of(Nullable.GetUnderlyingType(term[0].Type) is null ? text : new Coalesce(text, Logic.Text("")), typeof(string));
    }

    public static bool IsInvariant(Term culture) => CultureInfo.InvariantCulture.Equals(culture.Detail);

    /// <summary>Null stays null.</summary>
    public static Scalar Of(Translation translation, Operand operand)
    {
        var value = translation.Scalar(operand);
        if (value is { Codec.ClrType.IsEnum: true, IsCastToInteger: false } || value.Codec.ClrType == typeof(bool))
        {
            return StoredForms.Name(translation, value);
        }

        var native = translation.Native(value).Scalar;
        return native.Type.Kind switch
        {
            ValueKind.Text when !value.IsCastToInteger => native,
            ValueKind.Integer or ValueKind.Guid => new Call(Function.Spell, StoreType.Text, native),
            _ => throw Refuse(translation),
        };
    }

    private static QueryException Refuse(Translation translation) =>
        translation.Refuse("Stores write fractions, dates and formats as text in different ways. Select the value itself, and format it in the results.");
}
