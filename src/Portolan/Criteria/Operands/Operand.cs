using Portolan.Mapping;
using Portolan.Storage;

namespace Portolan.Criteria;

/// <summary>What a part of a lambda stands for in a statement.</summary>
internal abstract class Operand
{
    /// <summary>The condition that it is null.</summary>
    public abstract Scalar Missing(Translation translation);

    /// <summary>The same value as <paramref name="outer"/> sees it, given how each of its scalars gets there.</summary>
    public abstract Operand Lift(Func<Scalar, Scalar> lift, RowSet outer);
}

/// <summary>One value in its stored form.</summary>
internal sealed class ScalarOperand(Scalar scalar, Codec codec) : Operand
{
    private static readonly Codec Boolean = BuiltinCodecs.For(typeof(bool))!;

    public Scalar Scalar => scalar;

    public Codec Codec => codec;

    /// <summary>Whether a stored null is a value that the codec knows, and not C#'s null.</summary>
    public bool DecodesNull { get; init; }

    /// <summary>Whether it is an enum or a character that the lambda has cast to an integer, and that is still in its stored form.</summary>
    public bool IsCastToInteger { get; init; }

    /// <summary>Whether the lambda has cast it to another type of number, which its stored values need not fit.</summary>
    public bool IsCast { get; init; }

    /// <summary>Whether the stored form is the value itself, or an enum's number.</summary>
    public bool IsNative => codec.Form is CodecForm.Plain or CodecForm.Enum;

    public static ScalarOperand Of(Scalar condition) => new(condition, Boolean);

    public static ScalarOperand Of(Scalar scalar, Type type) => new(scalar, BuiltinCodecs.For(type)!);

    public ScalarOperand With(Scalar other) => new(other, codec) { DecodesNull = DecodesNull, IsCastToInteger = IsCastToInteger, IsCast = IsCast };

    public override Scalar Missing(Translation translation) => DecodesNull ? Literal.False : Logic.IsNull(scalar);

    public override Operand Lift(Func<Scalar, Scalar> lift, RowSet outer) => With(lift(scalar));
}

/// <summary>A <see cref="Ref{T}"/>, which a query treats as what it leads to.</summary>
internal sealed class RefOperand(Operand target, Func<object, object?> wrap) : Operand
{
    public Operand Target => target;

    public Func<object, object?> Wrap => wrap;

    public static Operand Unwrap(Operand operand) => operand is RefOperand reference ? reference.Target : operand;

    public override Scalar Missing(Translation translation) => target.Missing(translation);

    public override Operand Lift(Func<Scalar, Scalar> lift, RowSet outer) => new RefOperand(target.Lift(lift, outer), wrap);
}

/// <summary>One of two operands that are not both single values.</summary>
internal sealed class ChoiceOperand(Scalar test, Operand then, Operand otherwise) : Operand
{
    public Scalar Test => test;

    public Operand Then => then;

    public Operand Otherwise => otherwise;

    public Scalar Holds(Func<Operand, Scalar> condition) => Logic.Or(Logic.And(test, condition(then)), Logic.And(Logic.Not(test), condition(otherwise)));

    public override Scalar Missing(Translation translation) => Holds(branch => branch.Missing(translation));

    public override Operand Lift(Func<Scalar, Scalar> lift, RowSet outer)
    {
        // The branch that a row does not take must not tell it from other rows.
        var chosen = Logic.Truth(lift(test));
        return new ChoiceOperand(chosen, then.Lift(s => lift(Logic.NullIf(Logic.Not(test), s)), outer), otherwise.Lift(s => lift(Logic.NullIf(test, s)), outer));
    }
}

/// <summary>A group, as the rows above the grouping see it.</summary>
internal sealed class GroupOperand(Operand key, Operand itemKey, Operand item, Func<Scalar, Scalar> lift) : Operand
{
    public Operand Key => key;

    /// <summary>Its key as an item sees it, below the grouping.</summary>
    public Operand ItemKey => itemKey;

    /// <summary>One of its items, below the grouping.</summary>
    public Operand Item => item;

    /// <summary>Brings an aggregate over the items up.</summary>
    public Func<Scalar, Scalar> Raise => lift;

    /// <summary>Which of the items count.</summary>
    public Scalar Filter { get; init; } = Literal.True;

    public bool IsDistinct { get; init; }

    public override Scalar Missing(Translation translation) => Literal.False;

    public override Operand Lift(Func<Scalar, Scalar> further, RowSet outer) =>
        new GroupOperand(key.Lift(further, outer), itemKey, item, s => further(lift(s))) { Filter = Filter, IsDistinct = IsDistinct };
}

/// <summary>The items of a relation, perhaps after some steps. Each use reads them afresh.</summary>
internal sealed class SequenceOperand(Func<RowSet> open, Scalar ownerMissing, CollectionMember? member = null) : Operand
{
    public Func<RowSet> Open => open;

    /// <summary>The relation, while no step has changed its items.</summary>
    public CollectionMember? Member => member;

    /// <summary>The call, such as ToList, that turns an array of the items into the result.</summary>
    public System.Reflection.MethodInfo? Finisher { get; init; }

    /// <summary>The type of the items, once a call has named it.</summary>
    public Type ItemType { get; init; } = typeof(object);

    public SequenceOperand Then(Func<RowSet, RowSet> step) => new(() => step(open()), ownerMissing);

    /// <summary>It as the result of a call.</summary>
    public SequenceOperand Typed(Type result, System.Reflection.MethodInfo? finisher = null) =>
        new(open, ownerMissing) { ItemType = result.GetElementType() ?? result.GenericTypeArguments[0], Finisher = finisher };

    public override Scalar Missing(Translation translation) => ownerMissing;

    public override Operand Lift(Func<Scalar, Scalar> lift, RowSet outer) =>
        throw outer.Translation.Refuse("A nested list cannot pass through Distinct, GroupBy, or a step that follows Skip or Take. Select the list last.");
}
