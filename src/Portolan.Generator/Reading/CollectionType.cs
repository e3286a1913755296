using Microsoft.CodeAnalysis;

namespace Portolan.Generator.Reading;

/// <summary>A list, set, array or dictionary. <paramref name="Create"/> makes one from <c>items</c>, a <c>List</c> or a <c>Dictionary</c>.</summary>
internal sealed record CollectionType(ITypeSymbol? Key, ITypeSymbol Item, string Create)
{
    private const string Generic = "System.Collections.Generic";

    public static CollectionType? Of(ITypeSymbol type, Compilation compilation)
    {
        if (type is IArrayTypeSymbol array)
        {
            return array is { IsSZArray: true, ElementType.SpecialType: not SpecialType.System_Byte } ? new(null, array.ElementType, "items.ToArray()") : null;
        }

        // A class that keeps its items in fields of its own is an object like any other.
        if (type is not INamedTypeSymbol { SpecialType: not SpecialType.System_String } named || named.Ancestry().Exists(t => !t.IsSystem() && t.InstanceFields().Any())
            || named.AllInterfaces.Add(named).Where(i => i.OriginalDefinition.SpecialType == SpecialType.System_Collections_Generic_IEnumerable_T).ToList() is not [var sequence])
        {
            return null;
        }

        var element = sequence.TypeArguments[0];
        var pair = element.Is(Generic, "KeyValuePair`2") ? (INamedTypeSymbol)element : null;
        var source = pair is null
            ? compilation.GetTypeByMetadataName(Generic + ".List`1")!.Construct(element)
            : compilation.GetTypeByMetadataName(Generic + ".Dictionary`2")!.Construct([.. pair.TypeArguments]);
        return Creator(named, source, element, compilation) is { } create ? new(pair?.TypeArguments[0], pair?.TypeArguments[1] ?? element, create) : null;
    }

    private static string? Creator(INamedTypeSymbol type, INamedTypeSymbol source, ITypeSymbol element, Compilation compilation)
    {
        var (code, space) = (type.Code(), type.ContainingNamespace.ToDisplayString());
        if (Fits(source, type))
        {
            return "items";
        }

        if (space is "System.Collections.Immutable" or "System.Collections.Frozen")
        {
            var name = type.TypeKind == TypeKind.Interface ? type.Name.Substring(1).Replace("ImmutableSet", "ImmutableHashSet") : type.Name;
            return name is "ImmutableQueue" or "ImmutableStack" ? null : $"global::{space}.{name}.To{name}(items)";
        }

        if (type.Is(Generic, "ISet`1") || type.Is(Generic, "IReadOnlySet`1"))
        {
            return $"new global::{Generic}.HashSet<{element.Code()}>(items)";
        }

        // A stack lists its top first, and takes it last.
        var items = type.Name is "Stack" or "ConcurrentStack" ? "global::System.Linq.Enumerable.Reverse(items)" : "items";
        var constructors = type.IsAbstract ? [] : type.InstanceConstructors.Where(c => c.DeclaredAccessibility == Accessibility.Public).ToList();
        return constructors.Exists(c => c.Parameters is [var only] && only.Type.SpecialType != SpecialType.System_Object && Fits(source, only.Type)) ? $"new {code}({items})"
            : constructors.Exists(c => c.Parameters.IsEmpty) && type.AllInterfaces.Any(i => i.OriginalDefinition.SpecialType == SpecialType.System_Collections_Generic_ICollection_T)
                ? $"__Shapes.Filled<{code}, {element.Code()}>(new {code}(), items)"
            : null;

        bool Fits(ITypeSymbol from, ITypeSymbol to) => compilation.ClassifyCommonConversion(from, to) is { IsImplicit: true, IsUserDefined: false };
    }
}
