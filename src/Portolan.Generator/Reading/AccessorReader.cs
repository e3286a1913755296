using Microsoft.CodeAnalysis;
using Portolan.Generator.Models;
using static Portolan.Generator.Reading.Symbols;

namespace Portolan.Generator.Reading;

/// <summary>Collects the unsafe accessors of one type, which reach its private and readonly fields with no reflection.</summary>
internal sealed class AccessorReader(INamedTypeSymbol definition, string className, ShapeReader home)
{
    private readonly List<string> _methods = [];

    /// <summary>The method that gives the field by reference, as the caller's code names it.</summary>
    public string Field(IFieldSymbol field, ShapeReader caller)
    {
        var declared = field.OriginalDefinition;
        var name = $"Field{definition.InstanceFields().TakeWhile(f => f.Name != declared.Name).Count()}";
        Add($"[UnsafeAccessor(UnsafeAccessorKind.Field, Name = {Literal(declared.Name)})] "
            + $"public static extern ref {declared.Type.Code()} {name}({(definition.IsValueType ? "ref " : "")}{definition.Code()} owner);");
        return Path(field.ContainingType, caller) + name;
    }

    /// <summary>The method that runs the parameterless constructor, which may be private or leave required members unset.</summary>
    public string Constructor(INamedTypeSymbol type, ShapeReader caller)
    {
        Add($"[UnsafeAccessor(UnsafeAccessorKind.Constructor)] public static extern {definition.Code()} New();");
        return Path(type, caller) + "New";
    }

    public AccessorClass ToModel()
    {
        var parameters = definition.Nesting().SelectMany(t => t.TypeParameters).ToList();
        return new(className + TypeArguments(parameters) + string.Concat(parameters.Select(p => p.Constraints())), new(_methods));
    }

    private string Path(INamedTypeSymbol type, ShapeReader caller) => $"{home.PathFrom(caller)}{className}{TypeArguments(type.Nesting().SelectMany(t => t.TypeArguments))}.";

    private void Add(string method)
    {
        if (!_methods.Contains(method))
        {
            _methods.Add(method);
        }
    }
}
