using Portolan.CompilerServices;
using Portolan.Storage;

namespace Portolan.Mapping;

/// <summary>Finds the stored form of a value that is one column, from its type, its map and the store's conventions.</summary>
internal sealed class CodecChooser(Catalog catalog, Conventions conventions, List<string> problems)
{
    /// <summary>The most digits that a <see cref="decimal"/> has.</summary>
    private const int MaxPrecision = 29;

    /// <summary>The field's column; null if it is not one.</summary>
    public ColumnSpec? Choose(FieldPlan plan)
    {
        var (draft, shape) = (plan.Owner, plan.Field.Shape.Core);
        var isKey = draft.Config.Tenant == plan.Config || Array.IndexOf(draft.Config.Key ?? [], plan.Config) >= 0;
        if (Wrapped(shape, isKey) is { } inner && draft.Config.Find(plan.FullName.Length == 0 ? inner.Name : $"{plan.FullName}.{inner.Name}") is { } content)
        {
            // A wrapper is its content, so what a map says of one holds for the other.
            content.IsUsed = true;
            content.Path = plan.Config.Path;
            plan.Config.Column ??= content.Column;
            plan.Config.Facets.Merge(content.Facets);
        }

        var declaring = plan.Parent?.Field.Shape.Core.Type ?? draft.Type;
        return Choose(shape, plan.Config.Facets.Or(conventions.Find(declaring, plan.Field.Name)?.Facets), plan.Label, isKey);
    }

    /// <summary>The column for a dictionary's keys.</summary>
    public ColumnSpec ChooseName(FieldPlan dictionary, Shape key)
    {
        var spec = Choose(key.Core, new() { MaxLength = dictionary.Config.NameLength }, $"The keys of {dictionary.Label}", isKey: true);
        if (spec is null)
        {
            problems.Add($"{dictionary.Label} has keys of type {TypeNames.Of(key.Type)}, which is not one column. Convert that type in the store's conventions, or store the dictionary with AsJson.");
        }

        return spec ?? ColumnSpec.Of(typeof(string));
    }

    /// <summary>Whether the items of a list are one column each, even if their type has a field named like a key.</summary>
    public bool IsScalar(Shape item, TypeConfig items) =>
        items.Key is null && (items.Find("")?.Facets.Conversion is not null || conventions.Find(item.Type)?.Facets.Conversion is not null || Wrapped(item, isKey: false) is not null);

    private static TypedField? Wrapped(Shape shape, bool isKey) =>
        shape is IObjectShape { IsValueLike: true, Fields: [TypedField only] } wrapper && (isKey || !only.IsNullable)
        && (wrapper.Create is not null || shape.Type.IsValueType) && only.Shape.Core.Type != shape.Type
            ? only
            : null;

    private ColumnSpec? Choose(Shape shape, Facets stated, string label, bool isKey, int depth = 0)
    {
        var facets = stated.Or(conventions.Find(shape.Type)?.Facets);
        if (facets.Conversion is { } conversion)
        {
            return Converted(shape.Type, conversion, facets.AfterConversion(), label);
        }

        if (shape.Type.IsEnum)
        {
            var asText = facets.AsText || conventions.StoresEnumsAsText;
            return Limited(shape.EnumCodec(asText) ?? catalog.FindShape(shape.Type)?.EnumCodec(asText) ?? BuiltinCodecs.For(shape.Type)!, facets, label);
        }

        if (Builtin(shape.Type, facets, mayBeNull: !isKey && depth == 0) is { } codec)
        {
            return Limited(codec, facets, label);
        }

        shape = shape is IObjectShape or IContainerShape or IRefListShape ? shape : catalog.FindShape(shape.Type) ?? shape;

        // Records that wrap each other in a circle are no wrappers.
        return depth < 8 && Wrapped(shape, isKey) is { } field && catalog.Find(field.Shape.Type, null) is null
            && Choose(field.Shape.Core, facets.Or(conventions.Find(shape.Type, field.Name)?.Facets), label, isKey, depth + 1) is { } inner
                ? inner with { Codec = field.Wrap((IObjectShape)shape, inner.Codec) }
                : null;
    }

    private Codec? Builtin(Type type, Facets facets, bool mayBeNull) =>
        type == typeof(DateTime) && facets.IsUtc ? BuiltinCodecs.Utc()
        : type == typeof(decimal) && facets is { Precision: not null, Scale: >= 0 and < MaxPrecision } ? new DecimalCodec(facets.Scale)
        : type == typeof(string) && mayBeNull && conventions.StoresEmptyTextAsNull ? BuiltinCodecs.EmptyAsNull()
        : BuiltinCodecs.For(type);

    private ColumnSpec Converted(Type type, Conversion conversion, Facets rest, string label)
    {
        if (!(Nullable.GetUnderlyingType(conversion.Type) ?? conversion.Type).IsAssignableFrom(type))
        {
            problems.Add($"{label} is a {TypeNames.Of(type)}, but its {(conversion.Stored is null ? "JsonTypeInfo" : "converter")} is for {TypeNames.Of(conversion.Type)}. Give it one for its own type.");
        }

        if (conversion.Stored is null)
        {
            return Limited(conversion.Create(null), rest, label);
        }

        if (Builtin(Nullable.GetUnderlyingType(conversion.Stored) ?? conversion.Stored, rest, mayBeNull: false) is not { } stored)
        {
            problems.Add($"{label} is converted to {TypeNames.Of(conversion.Stored)}, which no store keeps. Convert it to a number, text, bytes, a Guid or a time.");
            return ColumnSpec.Of(typeof(string));
        }

        return Limited(stored, rest, label) with { Codec = conversion.Create(stored) };
    }

    private ColumnSpec Limited(Codec codec, Facets facets, string label)
    {
        var (type, store) = (codec.Type, codec.Type.Store);
        Require(facets.MaxLength is null || store is StoreType.Text or StoreType.Binary, "MaxLength", "text and bytes");
        Require(facets.Precision is null || store == StoreType.Decimal, "Precision", "decimals");
        Require(!facets.AsText || codec.Form == CodecForm.EnumText, "AsText", "enums");
        Require(!facets.IsUtc || store == StoreType.Instant, "Utc", "a DateTime");
        Require(!facets.UsesStoreCollation || store == StoreType.Text, "StoreCollation", "text");
        if (facets.MaxLength < 1)
        {
            problems.Add($"{label} has MaxLength({facets.MaxLength}). Give a length of at least 1.");
        }

        if (facets.Precision is { } precision && (precision is < 1 or > MaxPrecision || facets.Scale < 0 || facets.Scale > Math.Min(precision, MaxPrecision - 1)))
        {
            problems.Add($"{label} has Precision({precision}, {facets.Scale}). Give from 1 to {MaxPrecision} digits, and a scale from 0 to that number, at most {MaxPrecision - 1}.");
        }

        return new(
            codec,
            new(store, facets.MaxLength ?? type.MaxLength, facets.Precision ?? type.Precision, facets.Precision is null ? type.Scale : facets.Scale),
            facets.UsesStoreCollation);

        void Require(bool fits, string call, string what)
        {
            if (!fits)
            {
                problems.Add($"{label} is a {TypeNames.Of(codec.ClrType)} stored as {store}, but {call} is for {what}. Drop the call, or change the member's type.");
            }
        }
    }
}
