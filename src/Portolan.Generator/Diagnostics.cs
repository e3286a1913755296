using Microsoft.CodeAnalysis;

namespace Portolan.Generator;

/// <summary>The build errors that Portolan reports.</summary>
internal static class Diagnostics
{
    public static readonly DiagnosticDescriptor NotPartial = Error(
        "PORT001", "A map must be partial", "The map {0} gets generated code, so {1} must be declared partial and not file-local");

    public static readonly DiagnosticDescriptor ReferenceAssembly = Error(
        "PORT002",
        "A mapped class comes from a reference assembly",
        "{0} comes from a reference assembly, which leaves out private fields. Set CompileUsingReferenceAssemblies to false in this project, as Portolan's package does.");

    public static readonly DiagnosticDescriptor UnknownClass = Error(
        "PORT003",
        "A map must name its class",
        "The map {0} is for {1}, whose fields cannot be known here. Name a class, or make the map abstract and derive a partial map for each class.");

    public static readonly DiagnosticDescriptor Untranslatable = Error("PORT004", "No store can run this lambda", "No store can run `{0}`. {1}");

    public static readonly DiagnosticDescriptor PrivateGenericClass = Error(
        "PORT005", "The class of a generic map must not be private", "The generic map {0} cannot reach the fields of the private generic class {1}. Declare {1} internal.");

    private static DiagnosticDescriptor Error(string id, string title, string message) =>
        new(id, title, message, "Portolan", DiagnosticSeverity.Error, isEnabledByDefault: true);
}
