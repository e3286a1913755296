using System.Collections.Immutable;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Portolan.Generator.Models;

namespace Portolan.Generator.Reading;

/// <summary>Reads the maps of a compilation.</summary>
internal static class MapReader
{
    /// <summary>The name of a map that can be made; null for any other class.</summary>
    public static string? NameIfMap(INamedTypeSymbol? type) => type is { IsAbstract: false } && MappedType(type) is not null ? type.FullMetadataName() : null;

    public static AssemblyModel Read(ImmutableArray<string> names, Compilation compilation, CancellationToken cancellationToken)
    {
        if (names.IsEmpty)
        {
            return new(new([]), null, new([]));
        }

        compilation = compilation.WithPrivateMembers();
        var suffix = Symbols.Identifier(compilation.AssemblyName ?? "");
        var shared = new ShapeReader(compilation, compilation.Assembly, "Shapes_" + suffix, shared: null);
        var (maps, all, findings) = (new List<MapModel>(), new List<string>(), new List<Finding>());
        foreach (var name in names.Distinct().OrderBy(name => name, StringComparer.Ordinal))
        {
            cancellationToken.ThrowIfCancellationRequested();
            if (compilation.Assembly.GetTypeByMetadataName(name) is not { } map)
            {
                continue;
            }

            if (ReadMap(map, compilation, shared, findings, cancellationToken) is { } model)
            {
                // File names must differ in more than case.
                maps.Add(maps.Exists(m => string.Equals(m.FileName, model.FileName, StringComparison.OrdinalIgnoreCase)) ? model with { FileName = $"{maps.Count}.{model.FileName}" } : model);
            }

            if (!map.IsGenericType && !map.Nesting()[0].IsFileLocal
                && map.InstanceConstructors.Any(c => c.Parameters.All(p => p.IsOptional) && compilation.IsSymbolAccessibleWithin(c, compilation.Assembly)))
            {
                all.Add(map.Code());
            }
        }

        var hasBuilder = compilation.GetTypeByMetadataName("Portolan.DataStoreBuilder") is not null;
        return new(new(maps), new(suffix, shared.ToModel(), new(hasBuilder ? all : [])), new(findings));
    }

    private static ITypeSymbol? MappedType(INamedTypeSymbol? map) =>
        map is null ? null : map.Is("Portolan", "Map`1") ? map.TypeArguments[0] : MappedType(map.BaseType);

    private static MapModel? ReadMap(INamedTypeSymbol map, Compilation compilation, ShapeReader shared, List<Finding> findings, CancellationToken cancellationToken)
    {
        var type = MappedType(map)!;

        // A map that derives from a whole one inherits its generated part, and an unknown type is the compiler's to report.
        if (map.BaseType!.Ancestry().Skip(1).Any(b => !b.IsAbstract) || type.TypeKind == TypeKind.Error)
        {
            return null;
        }

        if (Obstacle(map, type, compilation, cancellationToken) is { } finding)
        {
            findings.Add(finding);
            return null;
        }

        var own = new ShapeReader(compilation, map, "PortolanShapes", shared);
        var shape = own.RootShapeOf(type);
        return new(
            map.FullMetadataName().Replace('+', '.').Replace('`', '_') + ".g.cs",
            map.ContainingNamespace.IsGlobalNamespace ? null : map.ContainingNamespace.ToDisplayString(),
            new(map.Nesting().Select(Declaration)),
            type.Code(),
            shape,
            own.ToModel());
    }

    private static Finding? Obstacle(INamedTypeSymbol map, ITypeSymbol mapped, Compilation compilation, CancellationToken cancellationToken)
    {
        if (map.Nesting().FindLast(t => t.IsFileLocal || !IsPartial(t, cancellationToken)) is { } closed)
        {
            return Finding.At(closed, Diagnostics.NotPartial, map.Name, closed.Name);
        }

        if (mapped is not INamedTypeSymbol { TypeKind: TypeKind.Class } type)
        {
            return Finding.At(map, Diagnostics.UnknownClass, map.Name, mapped.ToDisplayString());
        }

        if (type.Ancestry().Find(t => !t.IsSystem() && t.IsFromReferenceAssembly()) is { } stripped)
        {
            return Finding.At(map, Diagnostics.ReferenceAssembly, stripped.ToDisplayString());
        }

        return map.IsGenericType && type.IsGenericType && !compilation.IsSymbolAccessibleWithin(type.OriginalDefinition, compilation.Assembly)
            ? Finding.At(map, Diagnostics.PrivateGenericClass, map.Name, type.Name)
            : null;
    }

    private static bool IsPartial(INamedTypeSymbol type, CancellationToken cancellationToken) =>
        type.DeclaringSyntaxReferences.Any(r => r.GetSyntax(cancellationToken) is TypeDeclarationSyntax syntax && syntax.Modifiers.Any(SyntaxKind.PartialKeyword));

    private static string Declaration(INamedTypeSymbol type)
    {
        var kind = type.TypeKind == TypeKind.Interface ? "interface" : (type.IsRecord ? "record " : "") + (type.IsValueType ? "struct" : "class");
        var name = SyntaxFacts.GetKeywordKind(type.Name) == SyntaxKind.None ? type.Name : "@" + type.Name;
        return $"partial {kind} {name}{Symbols.TypeArguments(type.TypeParameters)}";
    }
}
