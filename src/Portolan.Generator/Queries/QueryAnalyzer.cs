using System.Collections.Immutable;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Diagnostics;
using Microsoft.CodeAnalysis.Operations;
using Portolan.Generator.Reading;

namespace Portolan.Generator.Queries;

/// <summary>
/// Reports the parts of query, spec and filter lambdas that no store can run. It reports only what is sure to fail with any map;
/// the rest is left to the translator, which refuses it when the query runs.
/// </summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
public sealed class QueryAnalyzer : DiagnosticAnalyzer
{
    /// <inheritdoc />
    public override ImmutableArray<DiagnosticDescriptor> SupportedDiagnostics { get; } = [Diagnostics.Untranslatable];

    /// <inheritdoc />
    public override void Initialize(AnalysisContext context)
    {
        context.ConfigureGeneratedCodeAnalysis(GeneratedCodeAnalysisFlags.None);
        context.EnableConcurrentExecution();
        context.RegisterCompilationStartAction(start =>
        {
            var properties = new StoredProperties(start.Compilation);
            start.RegisterOperationAction(operation => Analyze(operation, properties), OperationKind.AnonymousFunction);
        });
    }

    private static void Analyze(OperationAnalysisContext context, StoredProperties properties)
    {
        var lambda = (IAnonymousFunctionOperation)context.Operation;
        if (IsForStore(lambda))
        {
            new LambdaCheck(properties, (part, fix) => context.ReportDiagnostic(Diagnostic.Create(Diagnostics.Untranslatable, part.Syntax.GetLocation(), part.Syntax, fix))).Run(lambda);
        }
    }

    /// <summary>Whether the lambda is given, as an expression over a row, to a method of Portolan that hands it to a store.</summary>
    private static bool IsForStore(IAnonymousFunctionOperation lambda)
    {
        var parent = lambda.Parent;
        while (parent is IConversionOperation or IDelegateCreationOperation)
        {
            parent = parent.Parent;
        }

        return parent is IArgumentOperation { Parameter: { ContainingSymbol: IMethodSymbol method } parameter }
            && parameter.Type.Is("System.Linq.Expressions", "Expression`1")
            && method.ContainingType.IsPortolan()
            && lambda.Symbol.Parameters is [var row, ..] && !row.Type.IsPortolan()

            // The other lambdas of maps only name members.
            && (method.ContainingType.Name is not ("MapBuilder" or "TypeConvention") || method.Name == "Filter");
    }
}
