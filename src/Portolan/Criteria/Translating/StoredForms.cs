using Portolan.Mapping;
using Portolan.Storage;

namespace Portolan.Criteria;

/// <summary>Between a member's stored form and the value that C# would compute with.</summary>
internal static class StoredForms
{
    /// <summary>A member's value, given its column and the condition that its owner is not there.</summary>
    public static ScalarOperand Of(ScalarMember member, Scalar stored, Scalar ownerMissing) => member.Codec.Form != CodecForm.EmptyAsNull
        ? new(stored, member.Codec) { DecodesNull = member.Codec.StoresNull && !member.IsOptional }
        : ScalarOperand.Of(member.IsOptional ? stored : Logic.NullIf(ownerMissing, new Coalesce(stored, Logic.Text(""))), typeof(string));

    /// <summary>The value in a form that the store can compute with.</summary>
    public static ScalarOperand Native(Translation translation, ScalarOperand value) => value.IsNative ? value
        : Decoded(value) ?? throw translation.Refuse(value.Codec.Wrapped is var (name, _)
            ? $"A store knows nothing of {value.Codec.ClrType.Name}'s own code. Compute with its {name}."
            : $"This {value.Codec.ClrType.Name} is stored in another form, which a query can only {(value.Codec.Form == CodecForm.Json ? "test for null" : "compare, sort")} and select. Map it as a plain member to do more.");

    /// <summary>The value in a form that sorts as it does. A converter is trusted to keep the order.</summary>
    public static ScalarOperand Ordered(Translation translation, ScalarOperand value) =>
        value.Codec.Form is CodecForm.EnumText or CodecForm.Json ? Native(translation, value) : Decoded(value) ?? value;

    /// <summary>The name of an enum or a Boolean. As in C#, a number that has none is written in digits.</summary>
    public static Scalar Name(Translation translation, ScalarOperand value)
    {
        if (value.Codec.Form == CodecForm.EnumText)
        {
            return value.Scalar;
        }

        var name = Table(value, StoreType.Text, one => Value.Of(one.ToString())) ?? throw translation.Unsupported();
        return value.Codec.Form == CodecForm.Enum ? new Coalesce(name, new Call(Function.Spell, StoreType.Text, value.Scalar)) : name;
    }

    /// <summary>Whether equal values have equal stored forms under both.</summary>
    public static bool Agree(Codec left, Codec right) => left.Type.Kind == right.Type.Kind
        && (left.Form is CodecForm.Plain or CodecForm.Enum ? right.Form is CodecForm.Plain or CodecForm.Enum : left.Form == right.Form && left.ClrType == right.ClrType);

    /// <summary>A value in the stored form of another member.</summary>
    public static Scalar Recode(Translation translation, ScalarOperand value, Codec target)
    {
        if (Agree(value.Codec, target))
        {
            return value.Scalar;
        }

        if (target.Wrapped is var (_, inner))
        {
            return Recode(translation, value, inner);
        }

        var native = Native(translation, value);
        return Agree(native.Codec, target) ? native.Scalar
            : target.Form == CodecForm.EmptyAsNull ? Logic.NullIf(Logic.Equal(native.Scalar, Logic.Text("")), native.Scalar)
            : Table(native, target.Type, one => Convert(target, one)) ?? throw translation.Refuse($"A store cannot run the converter of this {target.ClrType.Name}. Give it a captured value, or a member that is stored the same way.");
    }

    /// <summary>A captured value as an argument. C# turns enums, characters and small integers into wider numbers before it compares them.</summary>
    public static Value Encode(Codec codec, object value)
    {
        var stored = Convert(codec, value);
        return ValueCheck.Problem(new ColumnType(codec.Type.Store is StoreType.Int16 or StoreType.Int32 ? StoreType.Int64 : codec.Type.Store), stored) is { } problem
            ? throw new QueryException($"A value in the query does not fit. {problem}")
            : stored;
    }

    public static Value Convert(Codec codec, object value)
    {
        value = value is IRef { Target: { } loaded } ? loaded : value;
        var isNumber = Reflected.IsNumber(value.GetType()) && Reflected.IsNumber(codec.ClrType);
        try
        {
            return codec.ClrType.IsInstanceOfType(value) ? codec.EncodeBoxed(value)
                : value is char unit && codec.ClrType == typeof(string) ? Value.Of(unit.ToString())
                : !isNumber ? throw new QueryException($"A {value.GetType().Name} in the query stands beside a {codec.ClrType.Name}. Pass a value of that type.")
                : codec is { Form: CodecForm.Plain or CodecForm.Enum, Type.Kind: ValueKind.Integer } ? Value.Of(ObjectOrder.ToLong(value))
                : codec is { Form: CodecForm.Plain, Type.Kind: ValueKind.Real } ? Value.Of(ObjectOrder.ToDouble(value))
                : codec.EncodeBoxed(Reflected.Coerce(value, codec.ClrType));
        }
        catch (Exception error) when (error is not (PortolanException or OutOfMemoryException))
        {
            throw new QueryException($"A value in the query cannot be stored as a {codec.ClrType.Name} is: converting it threw {error.GetType().Name}. Mend the value or the converter.", error);
        }
    }

    private static ScalarOperand? Decoded(ScalarOperand value) =>
        !value.IsNative && BuiltinCodecs.For(value.Codec.ClrType) is { } plain && Table(value, plain.Type, plain.EncodeBoxed) is { } scalar ? new(scalar, plain) : null;

    /// <summary>Converts a type with few values by listing them.</summary>
    private static Choice? Table(ScalarOperand value, ColumnType result, Func<object, Value> convert)
    {
        var type = value.Codec.ClrType;
        object[] all = type == typeof(bool) ? [false, true]
            : type.IsEnum && !type.IsDefined(typeof(FlagsAttribute), inherit: false) ? [.. Enum.GetValuesAsUnderlyingType(type).Cast<object>().Distinct().Select(n => Enum.ToObject(type, n))]
            : [];
        return all.Length == 0 ? null : new(
            [.. all.Select(one => (Logic.Equal(value.Scalar, new Literal(Convert(value.Codec, one), value.Codec.Type.Store)), (Scalar)new Literal(convert(one), result.Store)))],
            Logic.Null(result),
            result.Store);
    }
}
