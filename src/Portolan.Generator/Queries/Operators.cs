using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;
using Portolan.Generator.Reading;

namespace Portolan.Generator.Queries;

/// <summary>
/// The members that the translator in <c>Portolan/Criteria</c> knows. Each method gives the cause and the fix for what is not among
/// them, or null. A test runs both over every member of these types, and fails where they disagree.
/// </summary>
internal static class Operators
{
    public const string FormatInResults = "Stores write fractions, dates and formats as text in different ways. Select the value itself, and format it in the results.";

    public const string LookUpInResults = "A store cannot look a row's value up in a captured collection. Test for it with Contains, or select the value and look it up in the results.";

    private static readonly HashSet<string> Anywhere = Names("Equals ReferenceEquals Compare CompareOrdinal CompareTo Contains");

    private static readonly HashSet<string> OfText = Names(
        "StartsWith EndsWith IsNullOrEmpty IsNullOrWhiteSpace ToUpper ToLower ToUpperInvariant ToLowerInvariant Substring IndexOf Replace Concat Format");

    private static readonly HashSet<string> OfTextAlone = Names("Trim TrimStart TrimEnd ToString");

    private static readonly HashSet<string> OfNumbers = Names("Abs Floor Ceiling Truncate Min Max Clamp Sign");

    private static readonly HashSet<string> OfDates = Names("AddYears AddMonths AddDays AddHours AddMinutes AddSeconds AddMilliseconds Add Subtract FromDateTime ToDateTime");

    private static readonly HashSet<string> OfDurations = Names("Add Subtract Negate Duration FromDays FromHours FromMinutes FromSeconds FromMilliseconds");

    private static readonly HashSet<string> PartsOfDates = Names(
        "Year Month Day Hour Minute Second Millisecond Ticks UtcTicks DayOfYear DayOfWeek DayNumber Date TimeOfDay DateTime UtcDateTime");

    private static readonly HashSet<string> PartsOfDurations = Names("Days Hours Minutes Seconds Milliseconds Ticks TotalDays TotalHours TotalMinutes TotalSeconds TotalMilliseconds");

    private static readonly HashSet<string> PartsOfRelations = Names("Count Length Key Keys Values");

    private static readonly HashSet<string> OfCapturedLists = Names("Any All Exists");

    private static readonly HashSet<string> OfGroups = Names("Count LongCount Sum Min Max Average Any All Where Select AsEnumerable Distinct");

    private static readonly HashSet<string> OfRelations = Names(
        "Count LongCount Sum Min Max Average Any Exists All TrueForAll Where Select SelectMany AsEnumerable Distinct First FirstOrDefault Last LastOrDefault ElementAt "
        + "ToList ToArray ToHashSet ContainsKey ContainsValue GetValueOrDefault OrderBy OrderByDescending ThenBy ThenByDescending Order OrderDescending Skip Take OfType");

    public static string Unknown(string what) =>
        $"{what} is not one of the operators of queries, in this form. Use those in docs/operators.md, compute the value before the query, or apply it to the results.";

    public static string? OfCall(IInvocationOperation call, bool subjectReadsRow)
    {
        var (method, owner) = (call.TargetMethod, call.TargetMethod.ContainingType);
        if (Anywhere.Contains(method.Name) || owner.IsPortolan())
        {
            return null;
        }

        if (!owner.IsSystem() || method.MethodKind == MethodKind.DelegateInvoke)
        {
            return $"A store cannot look inside {(method.MethodKind == MethodKind.DelegateInvoke ? "a delegate" : $"the method {owner.Name}.{method.Name}")}. "
                + "Write its condition in the lambda, or put it in a Spec and call IsSatisfiedBy.";
        }

        var subject = Bare(call.Instance ?? call.Arguments[0].Value).Type;
        if (subjectReadsRow && !OfGroups.Contains(method.Name) && IsOnGroup(call))
        {
            return "A group gives its Key and aggregates: Count, Sum, Min, Max, Average, Any and All, perhaps after Where, Select and Distinct. For its items, query them and group the results.";
        }

        if (!IsKnown(method, subject, subjectReadsRow))
        {
            return method.Name == "ToString" ? FormatInResults : Unknown($"{owner.Name}.{method.Name}");
        }

        return call.Arguments.Any(argument => argument.Value is { Type.TypeKind: TypeKind.Delegate } value && LambdaCheck.LambdaIn(value) is null)
            ? "A store cannot look inside a delegate. Write a lambda in its place, which may call a Spec's IsSatisfiedBy."
            : null;
    }

    public static string? OfProperty(IPropertySymbol property)
    {
        var owner = property.ContainingType;
        var isKnown = IsTime(owner) ? PartsOfDates.Contains(property.Name)
            : IsSystemType(owner, "TimeSpan") ? PartsOfDurations.Contains(property.Name)
            : owner.IsSystem() && owner.IsSequence() ? property.IsIndexer || PartsOfRelations.Contains(property.Name)
            : !IsSystemType(owner, "Guid", "Decimal", "Uri");
        return isKnown ? null : Unknown($"{owner.Name}.{property.Name}");
    }

    public static string? OfBinary(IBinaryOperation pair, List<IOperation> readers)
    {
        var type = Core(pair.Type);
        return pair.OperatorKind switch
        {
            BinaryOperatorKind.Add when type?.SpecialType == SpecialType.System_String => readers.Select(OfTextPart).FirstOrDefault(fault => fault is not null),
            _ when type is null or { SpecialType: SpecialType.System_Boolean } => null,
            BinaryOperatorKind.ExclusiveOr or BinaryOperatorKind.LeftShift or BinaryOperatorKind.RightShift or BinaryOperatorKind.UnsignedRightShift => Unknown("This operator"),
            BinaryOperatorKind.Multiply or BinaryOperatorKind.Divide when pair.OperatorMethod is { } method && IsSystemType(method.ContainingType, "TimeSpan") =>
                "A store cannot multiply or divide a TimeSpan. Compute with its TotalSeconds.",
            _ when pair.OperatorMethod is { ContainingType: var owner } && !owner.IsSystem() => $"A store cannot run {owner.Name}'s own operator. Compute with its stored members.",
            _ => null,
        };
    }

    /// <summary>For a value that is joined into a text.</summary>
    public static string? OfTextPart(IOperation part) =>
        Core(Bare(part).Type) is { } type && Bare(part) is not (IConditionalOperation or ICoalesceOperation)
        && HasManySpellings(type) ? FormatInResults : null;

    private static bool IsOnGroup(IInvocationOperation call) => call.TargetMethod.ContainingType.Name == "Enumerable" && Bare(call.Arguments[0].Value) is var source
        && (source is IInvocationOperation { TargetMethod.Name: "Where" or "Select" or "Distinct" or "AsEnumerable" } step ? IsOnGroup(step) : source.Type?.Is("System.Linq", "IGrouping`2") == true);

    private static bool HasManySpellings(ITypeSymbol type) =>
        type.SpecialType is >= SpecialType.System_UInt64 and <= SpecialType.System_Double || IsTime(type) || IsSystemType(type, "TimeSpan");

    private static bool IsKnown(IMethodSymbol method, ITypeSymbol? subject, bool subjectReadsRow)
    {
        var (name, owner) = (method.Name, method.ContainingType);
        if (owner.SpecialType == SpecialType.System_String || (subject?.SpecialType == SpecialType.System_String && name == "ToString"))
        {
            return OfText.Contains(name) || (OfTextAlone.Contains(name) && method.Parameters.IsEmpty);
        }

        if (name == "ToString")
        {
            return Core(subject) is { IsValueType: true } value && !method.IsStatic && !HasManySpellings(value) && method.Parameters is [] or [{ Type.Name: "IFormatProvider" }];
        }

        if (IsSystemType(owner, "Math", "MathF", "Decimal"))
        {
            return OfNumbers.Contains(name) || (name == "Round" && method.ReturnType.SpecialType != SpecialType.System_Single);
        }

        if (IsTime(owner))
        {
            return owner.Name == "TimeOnly" ? name == "ToTimeSpan" : OfDates.Contains(name);
        }

        if (IsSystemType(owner, "TimeSpan"))
        {
            return OfDurations.Contains(name);
        }

        if (subject is IArrayTypeSymbol { ElementType.SpecialType: SpecialType.System_Byte })
        {
            return name == "SequenceEqual";
        }

        if (subject is not null && subject.IsSequence() && name != "Create")
        {
            return (subjectReadsRow ? OfRelations : OfCapturedLists).Contains(name) && (name != "ToArray" || owner.Name == "Enumerable");
        }

        return name is "HasFlag" or "GetValueOrDefault" || (name == "Create" && IsSystemType(owner, "Tuple", "ValueTuple"));
    }

    private static IOperation Bare(IOperation operation) => operation is IConversionOperation { IsImplicit: true } conversion ? Bare(conversion.Operand) : operation;

    private static ITypeSymbol? Core(ITypeSymbol? type) =>
        type is INamedTypeSymbol { OriginalDefinition.SpecialType: SpecialType.System_Nullable_T } nullable ? nullable.TypeArguments[0] : type;

    private static bool IsTime(ITypeSymbol type) => IsSystemType(type, "DateTime", "DateTimeOffset", "DateOnly", "TimeOnly");

    private static bool IsSystemType(ITypeSymbol type, params string[] names) => names.Contains(type.Name) && type.Is("System", type.MetadataName);

    private static HashSet<string> Names(string names) => [.. names.Split(' ')];
}
