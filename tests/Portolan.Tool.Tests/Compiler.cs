extern alias generator;

using System.Reflection;
using System.Runtime.InteropServices;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace Portolan.Tool.Tests;

/// <summary>Compiles a folder of code in this process, with the generators that a user's project would run.</summary>
internal static class Compiler
{
    private static readonly MetadataReference[] References =
    [
        .. Directory.GetFiles(RuntimeEnvironment.GetRuntimeDirectory(), "*.dll")
            .Where(path => Path.GetFileName(path) is "System.Private.CoreLib.dll" or "System.Runtime.dll" or "System.Collections.dll" or "System.Linq.Expressions.dll"
                or "System.Text.Json.dll" or "System.Text.Encodings.Web.dll" or "System.Memory.dll" or "System.ComponentModel.dll")
            .Append(typeof(Map).Assembly.Location).Append(typeof(Ref<>).Assembly.Location).Append(typeof(Identity.Identities).Assembly.Location)
            .Select(path => MetadataReference.CreateFromFile(path)),
    ];

    private static readonly Lazy<ISourceGenerator> Json = new(() =>
    {
        var packs = Path.Combine(RuntimeEnvironment.GetRuntimeDirectory(), "..", "..", "..", "packs", "Microsoft.NETCore.App.Ref");
        var path = Directory.GetFiles(packs, "System.Text.Json.SourceGeneration.dll", SearchOption.AllDirectories).Max(StringComparer.Ordinal)!;
        return ((IIncrementalGenerator)Assembly.LoadFrom(path).CreateInstance("System.Text.Json.SourceGeneration.JsonSourceGenerator")!).AsSourceGenerator();
    });

    /// <summary>Gives the path of the assembly, and asserts that there was no warning.</summary>
    public static string Build(string folder)
    {
        var (name, token) = ($"Code{Guid.NewGuid():N}", TestContext.Current.CancellationToken);
        var files = Directory.GetFiles(folder, "*.cs", SearchOption.AllDirectories).Select(path => CSharpSyntaxTree.ParseText(File.ReadAllText(path), path: path, cancellationToken: token));
        var options = new CSharpCompilationOptions(OutputKind.DynamicallyLinkedLibrary, warningLevel: 9999, nullableContextOptions: NullableContextOptions.Enable);
        CSharpGeneratorDriver.Create(new generator::Portolan.Generator.MapGenerator().AsSourceGenerator(), Json.Value)
            .RunGeneratorsAndUpdateCompilation(CSharpCompilation.Create(name, files, References, options), out var whole, out var generated, token);
        var assembly = Path.Combine(folder, $"{name}.dll");
        using var output = File.Create(assembly);
        var warnings = generated.Concat(whole.Emit(output, cancellationToken: token).Diagnostics).Where(d => d.Severity >= DiagnosticSeverity.Warning).ToList();
        Assert.True(warnings.Count == 0, string.Join('\n', warnings));
        return assembly;
    }
}
