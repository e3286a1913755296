namespace Portolan.Mapping;

/// <summary>An <see cref="EntityModel"/> in the making: a class under one map, or the items of an owned collection.</summary>
internal sealed class Draft(Type type, TypeConfig config)
{
    public Type Type { get; } = type;

    public TypeConfig Config { get; set; } = config;

    public string Name => Holder?.Label ?? TypeNames.Bare(Type);

    /// <summary>Null for items with no key.</summary>
    public IObjectShape? Shape { get; init; }

    /// <summary>The map that declares it; null for an owned class with none.</summary>
    public Map? Source { get; init; }

    /// <summary>For items with no key: the collection that holds them.</summary>
    public FieldPlan? Holder { get; init; }

    public Draft? Base { get; set; }

    public Draft Root => Base?.Root ?? this;

    /// <summary>The naming that its map states, or that it takes from its base or, with no map of its own, from its owner.</summary>
    public Naming? Naming => Config.Naming ?? Base?.Naming ?? (Source is null ? (Holder ?? Owners.FirstOrDefault())?.Owner.Naming : null);

    public bool HasDerived { get; set; }

    public bool IsPlanned { get; set; }

    /// <summary>Its own fields, without those of a mapped base.</summary>
    public List<FieldPlan> Fields { get; } = [];

    /// <summary>Those, and the fields of its value objects.</summary>
    public List<FieldPlan> AllFields { get; } = [];

    public List<MemberPath> IgnoredCollections { get; } = [];

    /// <summary>The members that own it.</summary>
    public List<FieldPlan> Owners { get; } = [];

    /// <summary>The foreign keys that it adds to its base's.</summary>
    public List<Link> Links { get; } = [];

    /// <summary>The tables that it adds to its base's.</summary>
    public List<TablePart> Parts { get; } = [];

    public EntityModel Entity { get; set; } = null!;

    public RowLayout Layout => Entity.Layout;

    /// <summary>Where its own members go.</summary>
    public TablePart Part => Entity.OwnPart ?? Layout.Parts[0];

    /// <summary>Whether rows of other classes leave its columns empty.</summary>
    public bool SharesTable => Base is not null && !Root.Config.HasTablePerClass;

    /// <summary>The word that starts the names of foreign keys to it.</summary>
    public string Stem => Holder is null ? Name : Holder.Owner.Stem + Holder.Stem;

    /// <summary>The start of a sentence about its map.</summary>
    public string InMap => Config.MapName is { } name ? $"In the map \"{name}\" of {Name}," : $"In the map of {Name},";

    public bool Is(Draft other) => this == other || (Base?.Is(other) ?? false);

    /// <summary>The field that a map's statement is about, inherited ones too.</summary>
    public FieldPlan? Find(MemberConfig member) => Find(f => string.Equals(f.FullName, member.Path, StringComparison.OrdinalIgnoreCase));

    public FieldPlan? Find(Predicate<FieldPlan> match) => AllFields.Find(match) ?? Base?.Find(match);

    /// <summary>Its foreign keys, inherited ones too.</summary>
    public List<Link> FindLinks(Predicate<Link> match) => [.. Base?.FindLinks(match) ?? [], .. Links.FindAll(match)];
}
