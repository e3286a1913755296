using System.Collections.Immutable;
using System.Reflection;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Diagnostics;
using Microsoft.CodeAnalysis.Emit;
using Portolan.Generator.Queries;

namespace Portolan.Generator.Tests;

/// <summary>Compiles programs in memory, with the generator and the analyzer.</summary>
internal static class Compiler
{
    private const string Usings = "global using System; global using System.Collections.Generic; global using System.Linq; global using Portolan;";

    private static readonly MetadataReference[] Platform =
    [
        .. ((string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES")!).Split(Path.PathSeparator)
            .Where(path => Path.GetFileName(path) is "Portolan.dll" or "Portolan.Abstractions.dll" || Path.GetFileName(path).StartsWith("System.") || path.EndsWith(".Abstractions.dll"))
            .Select(path => MetadataReference.CreateFromFile(path)),
    ];

    public static CSharpCompilation Create(string source, string name = "Shop", params MetadataReference[] references) => CSharpCompilation.Create(
        name,
        [CSharpSyntaxTree.ParseText(Usings), CSharpSyntaxTree.ParseText(source, path: "Program.cs")],
        [.. Platform, .. references],
        new(OutputKind.DynamicallyLinkedLibrary, nullableContextOptions: NullableContextOptions.Enable, allowUnsafe: true));

    public static GeneratorDriver Driver() =>
        CSharpGeneratorDriver.Create([new MapGenerator().AsSourceGenerator()], driverOptions: new(IncrementalGeneratorOutputKind.None, trackIncrementalGeneratorSteps: true));

    /// <summary>The program with its generated files.</summary>
    public static Compilation Generate(this Compilation compilation, out ImmutableArray<Diagnostic> diagnostics)
    {
        Driver().RunGeneratorsAndUpdateCompilation(compilation, out var output, out diagnostics);
        return output;
    }

    /// <summary>The errors of the compiler and of the analyzer.</summary>
    public static async Task<IEnumerable<Diagnostic>> AnalyzeAsync(this Compilation compilation)
    {
        var diagnostics = await compilation.WithAnalyzers([new QueryAnalyzer()]).GetAllDiagnosticsAsync();
        Assert.DoesNotContain(diagnostics, d => d.Id == "AD0001");
        return diagnostics.Where(d => d.Severity == DiagnosticSeverity.Error);
    }

    public static byte[] ToImage(this Compilation compilation, bool asReferenceAssembly = false)
    {
        using var image = new MemoryStream();
        var result = compilation.Emit(image, options: new EmitOptions(metadataOnly: asReferenceAssembly, includePrivateMembers: !asReferenceAssembly));
        Assert.Empty(result.Diagnostics.Where(d => d.Severity == DiagnosticSeverity.Error || (d.Severity == DiagnosticSeverity.Warning && d.Location.SourceTree?.FilePath != "Program.cs")).Select(d => d.ToString()));
        return image.ToArray();
    }

    /// <summary>Generates, compiles and calls <c>Program.Run()</c>.</summary>
    public static T Run<T>(this Compilation compilation)
    {
        var image = compilation.Generate(out var diagnostics).ToImage();
        Assert.Empty(diagnostics);
        return (T)Assembly.Load(image).GetType("Program")!.GetMethod("Run")!.Invoke(null, BindingFlags.DoNotWrapExceptions, null, null, null)!;
    }
}
