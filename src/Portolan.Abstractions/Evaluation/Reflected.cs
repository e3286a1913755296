using System.Diagnostics.CodeAnalysis;
using System.Globalization;
using System.Reflection;
using System.Runtime.CompilerServices;

namespace Portolan;

/// <summary>Uses the members that an expression names. Naming them there is what keeps them under Native AOT.</summary>
internal static class Reflected
{
    private const BindingFlags Unwrapped = BindingFlags.DoNotWrapExceptions;

    public static object? Read(MemberInfo member, object? owner) =>
        member is FieldInfo field ? field.GetValue(owner) : ((PropertyInfo)member).GetValue(owner, Unwrapped, null, null, null);

    public static void Write(MemberInfo member, object owner, object? value)
    {
        if (member is FieldInfo field)
        {
            field.SetValue(owner, value);
        }
        else
        {
            ((PropertyInfo)member).SetValue(owner, value, Unwrapped, null, null, null);
        }
    }

    /// <summary>Calls a method or constructor. A path through null gives null: so does a call that would need a value in its place.</summary>
    public static object? Call(MethodBase method, object? target, object?[] arguments)
    {
        var parameters = method.GetParameters();
        for (var i = 0; i < arguments.Length; i++)
        {
            if (arguments[i] is null && !AllowsNull(parameters[i].ParameterType))
            {
                return null;
            }

            arguments[i] = Coerce(arguments[i], parameters[i].ParameterType);
        }

        return method is ConstructorInfo constructor ? constructor.Invoke(Unwrapped, null, arguments, null) : method.Invoke(target, Unwrapped, null, arguments, null);
    }

    /// <summary>Gives a number, character or enum the type that the expression says it has.</summary>
    public static object? Coerce(object? value, Type type)
    {
        type = Core(type);
        return value is LooseItems items ? items.ToTypedArray()
            : value is null || value.GetType() == type || !IsNumber(type) || !IsNumber(value.GetType()) ? value
            : type.IsEnum ? Enum.ToObject(type, Coerce(value, Enum.GetUnderlyingType(type))!)
            : Convert.ChangeType(value is char unit ? (int)unit : value, type, CultureInfo.InvariantCulture);
    }

    public static Type Core(Type type) => Nullable.GetUnderlyingType(type) ?? type;

    public static bool AllowsNull(Type type) => !type.IsValueType || Nullable.GetUnderlyingType(type) is not null;

    /// <summary>Characters and enums count, since C# compares them as integers.</summary>
    public static bool IsNumber(Type type) => Type.GetTypeCode(type) is >= TypeCode.Char and <= TypeCode.Decimal;

    public static bool IsInteger(Type type) => Type.GetTypeCode(type) is >= TypeCode.Char and <= TypeCode.UInt64;

    [UnconditionalSuppressMessage("Trimming", "IL2067", Justification = "A struct's default needs no constructor.")]
    public static object? Default(Type type) => AllowsNull(type) ? null : RuntimeHelpers.GetUninitializedObject(type);

    public static Array ArrayOf(Type itemType, IReadOnlyList<object?> items)
    {
        var array = NewArray(itemType, items.Count);
        for (var i = 0; i < items.Count; i++)
        {
            array.SetValue(Coerce(items[i], itemType), i);
        }

        return array;
    }

    [UnconditionalSuppressMessage("AOT", "IL3050", Justification = "An array, ToList or ToArray in the lambda brings the array type with it; without one the error asks for it.")]
    private static Array NewArray(Type itemType, int length)
    {
        try
        {
            return Array.CreateInstance(itemType, length);
        }
        catch (NotSupportedException error) when (!RuntimeFeature.IsDynamicCodeSupported)
        {
            throw new QueryException($"Native AOT compiled no array of {itemType.Name} for a list in the lambda. End that list with ToList() or ToArray().", error);
        }
    }
}
