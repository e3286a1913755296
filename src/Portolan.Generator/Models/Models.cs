using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Text;

namespace Portolan.Generator.Models;

/// <summary>All that is generated for one assembly. Every text in these records is C#.</summary>
internal sealed record AssemblyModel(EquatableList<MapModel> Maps, SharedModel? Shared, EquatableList<Finding> Findings);

/// <summary>The shapes that the assembly's maps share, and the maps of its <c>MapAll()</c>.</summary>
internal sealed record SharedModel(string Suffix, ShapeSet Shapes, EquatableList<string> Maps);

/// <summary>The generated part of a map, with the shapes that only code inside it can name.</summary>
internal sealed record MapModel(string FileName, string? Namespace, EquatableList<string> Declarations, string Type, string Shape, ShapeSet Shapes);

/// <summary>A static class with a method for each class or struct, and the accessors that those use.</summary>
internal sealed record ShapeSet(string Name, EquatableList<ObjectModel> Objects, EquatableList<AccessorClass> Accessors);

/// <summary>A class or struct. <paramref name="Create"/> is null for a struct and for an abstract class.</summary>
internal sealed record ObjectModel(string Method, string Type, bool IsStruct, bool IsRecord, string? Create, EquatableList<string> Fields);

/// <summary>The unsafe accessors of one type. Those of a generic type must stand in a class with the same type parameters.</summary>
internal sealed record AccessorClass(string Declaration, EquatableList<string> Methods);

/// <summary>A diagnostic that keeps no syntax tree alive.</summary>
internal sealed record Finding(DiagnosticDescriptor Descriptor, string File, TextSpan Span, LinePositionSpan Lines, EquatableList<string> Arguments)
{
    public static Finding At(ISymbol symbol, DiagnosticDescriptor descriptor, params string[] arguments)
    {
        var location = symbol.Locations[0];
        return new(descriptor, location.GetLineSpan().Path, location.SourceSpan, location.GetLineSpan().Span, new(arguments));
    }

    public Diagnostic ToDiagnostic() => Diagnostic.Create(Descriptor, Location.Create(File, Span, Lines), [.. Arguments]);
}
