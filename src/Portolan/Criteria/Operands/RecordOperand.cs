using System.Linq.Expressions;
using System.Reflection;
using Portolan.Storage;

namespace Portolan.Criteria;

internal readonly record struct RecordPart(string Name, Type Type, Operand Value);

/// <summary>An object that the lambda makes. Its members are known by the names of its constructor's parameters and of those it assigns.</summary>
/// <param name="parts">What it is made of.</param>
/// <param name="create">Makes it from their values; null if it can only be taken apart.</param>
internal sealed class RecordOperand(RecordPart[] parts, Func<object?[], object?>? create) : Operand
{
    public RecordPart[] Parts => parts;

    public Func<object?[], object?>? Create => create;

    /// <summary>The type whose constructor the lambda calls, if it calls one.</summary>
    public Type? Made { get; private init; }

    public static RecordOperand Of(Translation translation, Term term, Bindings? scope)
    {
        if (term.Kind == ExpressionType.NewArrayInit)
        {
            var itemType = term.Type.GetElementType()!;
            return new([.. term.Operands.Select(o => Part("", itemType, o))], values => itemType == typeof(object) ? values : Reflected.ArrayOf(itemType, values));
        }

        var (creation, assigned) = term.Kind == ExpressionType.New ? (term, []) : (term[0], term.Operands[1..]);
        var constructor = creation.Detail as ConstructorInfo;
        var parameters = constructor?.GetParameters() ?? [];
        var invoker = constructor is null ? null : ConstructorInvoker.Create(constructor);
        RecordPart[] parts = [.. parameters.Zip(creation.Operands, (p, o) => Part(p.Name ?? "", p.ParameterType, o)), .. assigned.Select(a => Part(a.Name, a.Type, a[0]))];
        return new(parts, values =>
        {
            var made = invoker?.Invoke(values.AsSpan(0, parameters.Length)) ?? Reflected.Default(term.Type)!;
            for (var i = 0; i < assigned.Length; i++)
            {
                Reflected.Write((MemberInfo)assigned[i].Detail!, made, values[parameters.Length + i]);
            }

            return made;
        })
        { Made = term.Type };

        RecordPart Part(string name, Type type, Term value) => new(name, type, translation.Translate(value, scope));
    }

    /// <summary>A tuple. Lambdas cannot hold tuple literals, so they call its factory.</summary>
    public static RecordOperand OfFactory(Term call, Operand[] operands) => new(
        [.. operands.Select((operand, i) => new RecordPart($"Item{i + 1}", call[i].Type, operand))], values => Reflected.Call((MethodInfo)call.Detail!, null, values));

    public Operand? Find(string name) =>
        Array.FindLast(parts, p => p.Name == name).Value ?? Array.FindLast(parts, p => p.Name.Equals(name, StringComparison.OrdinalIgnoreCase)).Value;

    public RecordOperand With(RecordPart[] others) => new(others, create) { Made = Made };

    public override Scalar Missing(Translation translation) => Literal.False;

    public override Operand Lift(Func<Scalar, Scalar> lift, RowSet outer) => With(Array.ConvertAll(parts, p => p with { Value = p.Value.Lift(lift, outer) }));
}
