using System.Linq.Expressions;
using Portolan.Mapping;
using Portolan.Storage;

namespace Portolan.Criteria;

/// <summary>A value that reads no row. It has no stored form until it meets a member, whose codec then converts it.</summary>
/// <param name="type">Its type in the lambda.</param>
/// <param name="read">Gives it for one run.</param>
/// <param name="facts">What holds in every run; null if nothing is known.</param>
/// <param name="isFixed">Whether it is the same in every run and comes from no user, so that it can be a literal.</param>
internal sealed class CapturedOperand(Type type, Func<Inputs, object?> read, Facts? facts, bool isFixed = false) : Operand
{
    public Type Type => type;

    public Func<Inputs, object?> Read => read;

    public Facts? Facts => facts;

    public bool IsNull => facts is { } known && known.HasFlag(Criteria.Facts.Null);

    public static CapturedOperand OfQuery(Term term)
    {
        var index = term.Index;
        return new(term.Type, inputs => inputs[index], term.Facts);
    }

    public static CapturedOperand Fixed(object? value, Type type) => new(type, _ => value, value is null ? Criteria.Facts.Null : null, isFixed: true);

    public static CapturedOperand OfMap(Capture capture, bool isFixed)
    {
        var node = capture.Node!;
        if (!isFixed && node is not (ConstantExpression or UnaryExpression { Operand: ConstantExpression }))
        {
            return new(node.Type, _ => capture.Evaluate(out var _), Reflected.AllowsNull(node.Type) ? null : Criteria.Facts.None);
        }

        var value = capture.Evaluate(out var facts);
        return new(node.Type, _ => value, facts, isFixed: true);
    }

    /// <summary>A function of it, which gives null for null alone.</summary>
    public CapturedOperand Map(Type result, Func<object, object> function) =>
        new(result, inputs => read(inputs) is { } value ? function(value) : null, facts & ~Criteria.Facts.EmptyText, isFixed);

    public CapturedOperand As(Type other) => new(other, inputs => Reflected.Coerce(read(inputs), other), facts, isFixed);

    /// <summary>It in the stored form of <paramref name="codec"/>, to stand beside <paramref name="peer"/>.</summary>
    public ScalarOperand Encode(Translation translation, Codec codec, Scalar? peer = null)
    {
        // A DateTime that is read from an instant meets instants.
        var stored = peer is { Type.Kind: ValueKind.DateTime } ? peer.Type : codec.Type;
        var mayBeNull = facts is null || codec.StoresNull || (codec.Form == CodecForm.Converted && peer is not { IsNullable: false });
        return new(ToScalar(translation, stored, mayBeNull, value => StoredForms.Encode(codec, value)), codec);
    }

    /// <summary>The argument or literal that <paramref name="encode"/> makes of it.</summary>
    public Scalar ToScalar(Translation translation, ColumnType stored, bool mayBeNull, Func<object, Value> encode)
    {
        return IsNull ? Logic.Null(stored)
            : isFixed ? new Literal(Compute(default), stored.Store)
            : translation.Arguments.Add(stored, mayBeNull, Compute);

        Value Compute(Inputs inputs) => read(inputs) is { } value ? encode(value) : default;
    }

    /// <summary>Whether a list holds <paramref name="item"/>, which is not null.</summary>
    public Scalar Holds(Translation translation, Scalar item, Func<object, Value> encode)
    {
        return isFixed
            ? Logic.Or(Compute(default).List.Select(value => Logic.Equal(item, new Literal(value, item.Type.Store))))
            : new InList(item, translation.Arguments.Add(item.Type, isNullable: false, Compute).Index);

        Value Compute(Inputs inputs) => Value.OfList([.. ((object?[])read(inputs)!).OfType<object>().Select(encode).Where(value => !value.IsNull)]);
    }

    /// <summary>The condition that it passes a test, made before the statement is sent.</summary>
    public Scalar Passes(Translation translation, Func<object?, bool> test) =>
        !isFixed ? translation.Arguments.Add(StoreType.Boolean, isNullable: false, inputs => Value.Of(test(read(inputs))))
        : test(read(default)) ? Literal.True : Literal.False;

    public override Scalar Missing(Translation translation) => facts is null ? Passes(translation, value => value is null) : IsNull ? Literal.True : Literal.False;

    public override Operand Lift(Func<Scalar, Scalar> lift, RowSet outer) => this;
}
