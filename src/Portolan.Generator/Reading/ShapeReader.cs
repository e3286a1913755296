using Microsoft.CodeAnalysis;
using Portolan.Generator.Models;
using static Portolan.Generator.Reading.Symbols;

namespace Portolan.Generator.Reading;

/// <summary>
/// Describes types as calls to <c>Portolan.CompilerServices.Shapes</c>, for code in one scope: the assembly, or a map. A map's reader
/// leaves to the shared one every type that the whole assembly can name.
/// </summary>
internal sealed class ShapeReader(Compilation compilation, ISymbol scope, string className, ShapeReader? shared)
{
    public const string SharedNamespace = "Portolan.Generated";

    // A generic class can hold ever larger forms of itself.
    private const int MostTypeParts = 24;

    private readonly Dictionary<ITypeSymbol, string> _methods = new(SymbolEqualityComparer.IncludeNullability);
    private readonly Dictionary<INamedTypeSymbol, AccessorReader> _accessors = new(SymbolEqualityComparer.Default);
    private readonly HashSet<string> _names = [];
    private readonly List<ObjectModel> _objects = [];

    public ShapeSet ToModel() => new(className, new(_objects), new(_accessors.Values.Select(a => a.ToModel())));

    /// <summary>The path from the caller's code to a member of this reader's class.</summary>
    public string PathFrom(ShapeReader? caller) => caller == this ? "" : shared is null ? $"global::{SharedNamespace}.{className}." : className + ".";

    /// <summary>An expression that gives the type's shape, for the map's own code.</summary>
    public string RootShapeOf(ITypeSymbol type) => ShapeOf(type, caller: null);

    private string ShapeOf(ITypeSymbol type) => ShapeOf(type, this);

    private string ShapeOf(ITypeSymbol type, ShapeReader? caller)
    {
        var code = type.Code();
        if (type is INamedTypeSymbol { TypeArguments: [var argument] } generic)
        {
            if (generic.OriginalDefinition.SpecialType == SpecialType.System_Nullable_T)
            {
                return $"__Shapes.Nullable({ShapeOf(argument)})";
            }

            if (generic.Is("Portolan", "Ref`1") || generic.Is("Portolan", "RefList`1"))
            {
                return generic.Name == "Ref" ? $"__Shapes.Ref({ShapeOf(argument)})" : $"__Shapes.RefList<{argument.Code()}>()";
            }
        }

        if (CollectionType.Of(type, compilation) is { } collection && CanName(collection.Item))
        {
            var item = $"{ShapeOf(collection.Item)}, {Literal(collection.Item.MayBeNull())}, static items => {collection.Create}";
            return collection.Key is { } key
                ? $"__Shapes.Dictionary<{code}, {key.Code()}, {collection.Item.Code()}>({ShapeOf(key)}, {item})"
                : $"__Shapes.List<{code}, {collection.Item.Code()}>({item})";
        }

        return type.TypeKind == TypeKind.Enum ? $"__Shapes.Enum<{code}>()"
            : !HasOwnFields(type) ? $"__Shapes.Opaque<{code}>()"
            : shared is not null && shared.CanDescribe((INamedTypeSymbol)type) ? shared.ShapeOf(type, this)
            : $"{PathFrom(caller)}{MethodOf((INamedTypeSymbol)type)}()";
    }

    // A class is described whole or not at all: one whose state lies partly out of sight would lose that part.
    private static bool HasOwnFields(ITypeSymbol type) =>
        type is INamedTypeSymbol { TypeKind: TypeKind.Class or TypeKind.Struct, IsStatic: false } named && !named.IsSystem() && named.Parts().Count() <= MostTypeParts
        && !named.Ancestry().Exists(t => t.IsSystem() ? t.IsSequence() : t.IsFromReferenceAssembly());

    private bool CanDescribe(INamedTypeSymbol type) => CanName(type) && !type.Parts().Any(part => part is ITypeParameterSymbol);

    private bool CanName(ITypeSymbol type) =>
        type.Parts().All(part => part is { TypeKind: not (TypeKind.Pointer or TypeKind.FunctionPointer or TypeKind.Error), IsRefLikeType: false } and not INamedTypeSymbol { IsFileLocal: true }
            && !part.GetAttributes().Any(a => a.AttributeClass.Is("System", "ObsoleteAttribute") && a.ConstructorArguments is [_, { Value: true }]))
        && compilation.IsSymbolAccessibleWithin(type, scope);

    private string MethodOf(INamedTypeSymbol type)
    {
        type = (INamedTypeSymbol)type.WithNullableAnnotation(NullableAnnotation.NotAnnotated);
        if (_methods.TryGetValue(type, out var method))
        {
            return method;
        }

        _methods[type] = method = Unique(type.Name + "Shape");
        var layers = type.Ancestry().FindAll(t => !t.IsSystem());
        var fields = new EquatableList<string>(layers.SelectMany(t => t.InstanceFields())
            .Select(field => IsOverridden(field, layers) ? $"__Shapes.Overridden({Literal(field.Name)})" : FieldOf(field)).OfType<string>());
        _objects.Add(new(method, type.Code(), type.IsValueType, type.IsRecord, type.IsValueType || type.IsAbstract ? null : CreatorOf(type), fields));
        return method;
    }

    private static bool IsOverridden(IFieldSymbol field, List<INamedTypeSymbol> layers) =>
        layers.SkipWhile(t => !SymbolEqualityComparer.Default.Equals(t, field.ContainingType)).Skip(1).Any(below =>
            below.GetMembers(field.Name).Length > 0 && below.GetMembers().Any(m => m is IPropertySymbol { IsOverride: true } && field.Name == $"<{m.Name}>k__BackingField"));

    private string CreatorOf(INamedTypeSymbol type) =>
        type.InstanceConstructors.FirstOrDefault(c => c.Parameters.IsEmpty) is null
            ? $"global::System.Runtime.CompilerServices.RuntimeHelpers.GetUninitializedObject(typeof({type.Code()}))"
            : AccessorsOf(type).Constructor(type, this) + "()";

    private string? FieldOf(IFieldSymbol field)
    {
        var (owner, type) = (field.ContainingType, field.Type);
        if (!CanName(type) || field.RefKind != RefKind.None)
        {
            return type.TypeKind == TypeKind.Delegate ? null : $"__Shapes.Unreachable({Literal(field.Name)}, {Literal(type.ToDisplayString())})";
        }

        var accessor = AccessorsOf(owner).Field(field, this);
        var (parameter, argument) = owner.IsValueType ? (owner.Code(), "ref owner") : ("object", $"({owner.Code()})owner");
        return $"__Shapes.Field({Literal(field.Name)}, {ShapeOf(type)}, {Literal(type.MayBeNull())}, static (ref {parameter} owner) => ref {accessor}({argument}))";
    }

    // The runtime matches an accessor's type parameters by position, so those of a generic map must not come before them.
    private AccessorReader AccessorsOf(INamedTypeSymbol type)
    {
        var definition = type.OriginalDefinition;
        if (shared is not null && definition.IsGenericType && shared.CanName(definition))
        {
            return shared.AccessorsOf(definition);
        }

        if (!_accessors.TryGetValue(definition, out var accessors))
        {
            _accessors[definition] = accessors = new(definition, Unique(definition.Name + "Access"), this);
        }

        return accessors;
    }

    private string Unique(string name)
    {
        var unique = name;
        for (var number = 2; !_names.Add(unique); number++)
        {
            unique = name + number;
        }

        return unique;
    }
}
