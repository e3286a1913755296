using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Portolan.Generator.Emitting;
using Portolan.Generator.Reading;

namespace Portolan.Generator;

/// <summary>
/// Gives each map typed access to the fields of its class, and each assembly its <c>MapAll()</c>. It decides nothing about
/// storage: that is the library's work, when a store is built.
/// </summary>
[Generator(LanguageNames.CSharp)]
public sealed class MapGenerator : IIncrementalGenerator
{
    /// <inheritdoc />
    public void Initialize(IncrementalGeneratorInitializationContext context)
    {
        var names = context.SyntaxProvider
            .CreateSyntaxProvider(
                static (node, _) => node is ClassDeclarationSyntax { BaseList: not null },
                static (syntax, token) => MapReader.NameIfMap(syntax.SemanticModel.GetDeclaredSymbol(syntax.Node, token) as INamedTypeSymbol))
            .Where(static name => name is not null)
            .Collect();

        // A mapped class can change in any file or assembly, so it is read again after each edit. What is read holds no symbols and
        // compares by value, so nothing is written or compiled again unless it differs.
        var assembly = names.Combine(context.CompilationProvider).Select(static (input, token) => MapReader.Read(input.Left!, input.Right, token));

        context.RegisterSourceOutput(
            assembly.SelectMany(static (read, _) => read.Maps),
            static (output, map) => output.AddSource(map.FileName, MapWriter.Write(map)));
        context.RegisterSourceOutput(
            assembly.Select(static (read, _) => read.Shared),
            static (output, shared) =>
            {
                if (shared is not null)
                {
                    output.AddSource("Portolan.Shapes.g.cs", MapWriter.Write(shared));
                }
            });
        context.RegisterSourceOutput(assembly.SelectMany(static (read, _) => read.Findings), static (output, finding) => output.ReportDiagnostic(finding.ToDiagnostic()));
    }
}
