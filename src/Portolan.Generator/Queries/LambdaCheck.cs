using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;

namespace Portolan.Generator.Queries;

/// <summary>Walks one lambda. A part that reads no row is computed before the query is sent, and so may be anything.</summary>
internal sealed class LambdaCheck(StoredProperties properties, Action<IOperation, string> report)
{
    // The translator refuses deeper nesting by itself; this keeps the compiler's stack safe.
    private const int MaxDepth = 400;

    private readonly List<IParameterSymbol> _rows = [];
    private readonly List<(IOperation Part, string Fix)> _faults = [];

    public void Run(IAnonymousFunctionOperation lambda)
    {
        // Any further parameters are a prepared query's arguments.
        _rows.Add(lambda.Symbol.Parameters[0]);
        ReadsRow(lambda.Body, depth: 0);
        _faults.ForEach(fault => report(fault.Part, fault.Fix));
    }

    private bool ReadsRow(IOperation operation, int depth)
    {
        if (operation is IParameterReferenceOperation reference)
        {
            return _rows.Contains(reference.Parameter, SymbolEqualityComparer.Default);
        }

        if (operation is INameOfOperation || depth > MaxDepth)
        {
            return false;
        }

        var (readsRow, faults, readers) = (false, _faults.Count, new List<IOperation>());
        foreach (var child in operation.ChildOperations)
        {
            // The items of a relation are rows too; those of a captured list are not.
            if (readsRow && LambdaIn(child) is { } inner)
            {
                _rows.AddRange(inner.Symbol.Parameters);
            }

            if (ReadsRow(child, depth + 1))
            {
                readsRow = true;
                readers.Add(child);
            }
        }

        // Only the innermost fault is reported, since what stands on it is beside the point.
        if (readsRow && _faults.Count == faults && Fault(operation, readers) is { } fix)
        {
            _faults.Add((operation, fix));
        }

        return readsRow;
    }

    public static IAnonymousFunctionOperation? LambdaIn(IOperation operation) => operation switch
    {
        IAnonymousFunctionOperation lambda => lambda,
        IArgumentOperation argument => LambdaIn(argument.Value),
        IDelegateCreationOperation creation => LambdaIn(creation.Target),
        IConversionOperation conversion => LambdaIn(conversion.Operand),
        _ => null,
    };

    private string? Fault(IOperation operation, List<IOperation> readers) => operation switch
    {
        IInvocationOperation call => Operators.OfCall(call, subjectReadsRow: readers[0] == call.ChildOperations.First()),
        IPropertyReferenceOperation { Property.IsIndexer: true, Instance: { Type.SpecialType: not SpecialType.System_String } items } when !readers.Contains(items) => Operators.LookUpInResults,
        IArrayElementReferenceOperation item when !readers.Contains(item.ArrayReference) => Operators.LookUpInResults,

        // A choice between captured values, and an object that the lambda makes, are taken apart before the store sees them.
        IPropertyReferenceOperation { Instance: not (IConditionalOperation or IObjectCreationOperation) } read => Operators.OfProperty(read.Property) ?? properties.Fault(read.Property),
        IBinaryOperation pair => Operators.OfBinary(pair, readers),
        IUnaryOperation { OperatorKind: UnaryOperatorKind.BitwiseNegation } => Operators.Unknown("The operator ~"),
        IInterpolationOperation hole => hole is { Alignment: null, FormatString: null } ? Operators.OfTextPart(hole.Expression) : Operators.FormatInResults,
        _ => null,
    };
}
