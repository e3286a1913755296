using Portolan.Storage;

namespace Portolan.Mapping;

/// <summary>How one field will be stored, decided before any column exists.</summary>
internal sealed class FieldPlan(Draft owner, FieldPlan? parent, MemberPath path, string fullName, MemberConfig config)
{
    public Draft Owner { get; } = owner;

    /// <summary>The value object or lazy member that holds it.</summary>
    public FieldPlan? Parent { get; } = parent;

    public MemberPath Path { get; } = path;

    public string FullName { get; } = fullName;

    public MemberConfig Config { get; } = config;

    public TypedField Field => Path.Last;

    public string Label => FullName.Length == 0 ? Owner.Name : $"{Owner.Name}.{FullName}";

    /// <summary>Such as <c>BillingCity</c>.</summary>
    public string Stem => FullName.Replace(".", "", StringComparison.Ordinal);

    public FieldKind Kind { get; set; }

    public ColumnSpec? Spec { get; set; }

    /// <summary>The class on the other side of a relation.</summary>
    public Draft? Target { get; set; }

    /// <summary>The fields of a value object, or the one content of a lazy member.</summary>
    public List<FieldPlan> Children { get; } = [];

    /// <summary>What was built from it; null until then, and after a mistake.</summary>
    public Member? Member { get; set; }

    public bool IsBuilt { get; set; }

    /// <summary>The name of its column by convention.</summary>
    public string DefaultColumn => Parent switch
    {
        { Kind: FieldKind.Lazy } => Parent.DefaultColumn,
        not null => Parent.Column + Field.Name,
        null => Owner.Holder is null || Kind == FieldKind.Scalar ? Field.Name : "",
    };

    /// <summary>The name of its column, or the start of the names of its columns.</summary>
    public string Column => Config.Column ?? DefaultColumn;

    /// <summary>Whether a row may have nothing for it.</summary>
    public bool MayBeAbsent => Field.IsNullable || IsInOptional;

    public bool IsInOptional => Parent?.MayBeAbsent ?? Owner.SharesTable;

    public bool IsInLazy => Parent is not null && (Parent.Kind == FieldKind.Lazy || Parent.IsInLazy);

    /// <summary>The statement that moves it to a joined table, if there is one.</summary>
    public MemberConfig? Joined => Config.Table is not null ? Config : Parent?.Joined;

    public FieldPlan Top => Parent?.Top ?? this;

    public MemberSite Site => new(Owner.Entity, Path, FullName);
}

internal enum FieldKind
{
    /// <summary>A mistake was reported.</summary>
    Broken,
    Scalar,
    ValueObject,
    Lazy,
    Reference,
    Owned,
    Inverse,
}

/// <summary>The stored form of a value, with its limits.</summary>
internal sealed record ColumnSpec(Codec Codec, ColumnType Type, bool UsesStoreCollation = false)
{
    public static ColumnSpec Of(Type scalar) => Of(BuiltinCodecs.For(scalar)!);

    public static ColumnSpec Of(Codec codec) => new(codec, codec.Type);

    /// <summary>The form of a column that holds what this slot does.</summary>
    public static ColumnSpec Of(Slot slot) => new(slot.Codec, slot.Column.Type, slot.Column.UsesStoreCollation);
}
