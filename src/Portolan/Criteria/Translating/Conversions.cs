using System.Reflection;
using Portolan.Mapping;
using Portolan.Storage;

namespace Portolan.Criteria;

/// <summary>Casts, written or implied.</summary>
internal static class Conversions
{
    public static Operand Convert(Translation translation, Operand operand, Term term)
    {
        var type = Reflected.Core(term.Type);
        var method = term.Owner == typeof(decimal) ? null : term.Detail as MethodInfo;
        return operand switch
        {
            _ when method is not null && type.IsAssignableTo(typeof(IRef)) => new RefOperand(operand, target => Reflected.Call(method, null, [target])),
            CapturedOperand captured => method is null ? captured.As(type) : captured.Map(type, value => Reflected.Call(method, null, [value])!),
            ScalarOperand { Codec.Wrapped: var (_, inner) } wrapper when method is not null && inner.ClrType == type => new ScalarOperand(wrapper.Scalar, inner),
            _ when method is not null => throw translation.Refuse($"A store cannot run {method.DeclaringType!.Name}'s own conversion to {type.Name}. Convert the captured value, or the results."),
            ChoiceOperand choice => Choices.Choose(translation, choice.Test, Convert(translation, choice.Then, term), Convert(translation, choice.Otherwise, term)),
            EntityOperand entity when !type.IsAssignableFrom(entity.Entity.ClrType) => Narrow(translation, entity, type),
            ScalarOperand value when Reflected.IsNumber(type) && (value.Codec.ClrType != type || value.IsCastToInteger) => ToNumber(translation, value, type),
            _ => operand,
        };
    }

    public static ScalarOperand ToNumber(Translation translation, ScalarOperand value, Type type)
    {
        // C# compares enums, characters and small integers as integers. They stay as stored, and the other side is converted.
        var isChar = value.Codec.ClrType == typeof(char);
        if ((isChar || !value.IsNative) && Reflected.IsInteger(type) && Reflected.IsInteger(value.Codec.ClrType))
        {
            return new(value.Scalar, value.Codec) { DecodesNull = value.DecodesNull, IsCastToInteger = !type.IsEnum && type != typeof(char), IsCast = true };
        }

        value = StoredForms.Native(translation, value);
        var codec = BuiltinCodecs.For(type)!;
        var (from, to) = (value.Scalar.Type, codec.Type);
        return isChar || type == typeof(char) || !Reflected.IsNumber(value.Codec.ClrType) ? throw translation.Unsupported()
            : from.Kind == to.Kind && (to.Kind != ValueKind.Real || from.Store == to.Store) ? new(value.Scalar, codec) { IsCast = true }
            : new(new Cast(value.Scalar, to.Kind == ValueKind.Integer ? StoreType.Int64 : to.Store), codec);
    }

    private static EntityOperand Narrow(Translation translation, EntityOperand entity, Type type)
    {
        var other = Logic.Not(entity.Is(translation, type));
        return EntityOperand.At(entity.Narrow(translation, type), [.. entity.Key.Select(part => Logic.NullIf(other, part))], entity.Row.Rows);
    }
}
