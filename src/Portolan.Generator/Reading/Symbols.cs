using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace Portolan.Generator.Reading;

/// <summary>Questions about symbols, and their spelling in generated code.</summary>
internal static class Symbols
{
    /// <summary>The type's full name, with no nullable annotations.</summary>
    public static string Code(this ITypeSymbol type) => type.ToDisplayString(SymbolDisplayFormat.FullyQualifiedFormat);

    public static string Literal(string text) => SymbolDisplay.FormatLiteral(text, quote: true);

    public static string Literal(bool value) => value ? "true" : "false";

    /// <summary>The text with an underscore for all that a name cannot hold.</summary>
    public static string Identifier(string text) => new([.. text.Select(c => SyntaxFacts.IsIdentifierPartCharacter(c) ? c : '_')]);

    /// <summary>The name that <see cref="IAssemblySymbol.GetTypeByMetadataName"/> takes.</summary>
    public static string FullMetadataName(this INamedTypeSymbol type) =>
        type.ContainingType is { } outer ? $"{outer.FullMetadataName()}+{type.MetadataName}"
        : type.ContainingNamespace is { IsGlobalNamespace: false } space ? $"{space.ToDisplayString().Replace("@", "")}.{type.MetadataName}"
        : type.MetadataName;

    public static bool Is(this ITypeSymbol? type, string space, string metadataName) =>
        type is INamedTypeSymbol { ContainingType: null } && type.MetadataName == metadataName && type.ContainingNamespace?.ToDisplayString() == space;

    /// <summary>Whether it belongs to .NET itself, whose private fields are no one's to store.</summary>
    public static bool IsSystem(this ITypeSymbol type)
    {
        var space = type.ContainingNamespace;
        while (space is { ContainingNamespace.IsGlobalNamespace: false })
        {
            space = space.ContainingNamespace;
        }

        return space?.Name == "System";
    }

    public static bool IsPortolan(this ITypeSymbol type) => type.ContainingAssembly?.Name is "Portolan" or "Portolan.Abstractions";

    public static bool IsSequence(this ITypeSymbol type) =>
        type.SpecialType != SpecialType.System_String && type.AllInterfaces.Any(i => i.SpecialType == SpecialType.System_Collections_IEnumerable);

    public static bool IsFromReferenceAssembly(this ITypeSymbol type) =>
        type.ContainingAssembly.GetAttributes().Any(a => a.AttributeClass.Is("System.Runtime.CompilerServices", "ReferenceAssemblyAttribute"));

    /// <summary>The compilation with the private members of other assemblies, which the compiler does not import by default.</summary>
    public static Compilation WithPrivateMembers(this Compilation compilation) =>
        compilation.WithOptions(compilation.Options.WithMetadataImportOptions(MetadataImportOptions.All));

    /// <summary>The type and its bases, the topmost first.</summary>
    public static List<INamedTypeSymbol> Ancestry(this INamedTypeSymbol type) => [.. type.BaseType?.Ancestry() ?? [], type];

    /// <summary>The type and those that it is nested in, the outermost first.</summary>
    public static List<INamedTypeSymbol> Nesting(this INamedTypeSymbol type) => [.. type.ContainingType?.Nesting() ?? [], type];

    public static IEnumerable<IFieldSymbol> InstanceFields(this INamedTypeSymbol type) => type.GetMembers().OfType<IFieldSymbol>().Where(f => !f.IsStatic);

    /// <summary>The type and every type in its name.</summary>
    public static IEnumerable<ITypeSymbol> Parts(this ITypeSymbol type) => type switch
    {
        IArrayTypeSymbol array => array.ElementType.Parts().Prepend(type),
        INamedTypeSymbol named => named.Nesting().SelectMany(t => t.TypeArguments).SelectMany(Parts).Prepend(type),
        _ => [type],
    };

    /// <summary>Whether C# lets it be null. Code with no annotations does, for every reference type.</summary>
    public static bool MayBeNull(this ITypeSymbol type) =>
        type.IsValueType ? type.OriginalDefinition.SpecialType == SpecialType.System_Nullable_T
        : type is ITypeParameterSymbol ? type.NullableAnnotation == NullableAnnotation.Annotated
        : type.NullableAnnotation != NullableAnnotation.NotAnnotated;

    public static string TypeArguments(IEnumerable<ITypeSymbol> types) => string.Join(", ", types.Select(Code)) is { Length: > 0 } list ? $"<{list}>" : "";

    /// <summary>The parameter's <c>where</c> clause, after a space; empty if it has none.</summary>
    public static string Constraints(this ITypeParameterSymbol parameter)
    {
        var kind = parameter.HasUnmanagedTypeConstraint ? "unmanaged" : parameter.HasValueTypeConstraint ? "struct" : parameter.HasReferenceTypeConstraint ? "class" : null;
        string?[] all = [kind, .. parameter.ConstraintTypes.Select(Code), parameter.HasConstructorConstraint ? "new()" : null];
        return string.Join(", ", all.OfType<string>()) is { Length: > 0 } list ? $" where {parameter.Code()} : {list}" : "";
    }
}
