using Portolan.CompilerServices;

namespace Portolan.Mapping;

/// <summary>Decides whether a collection or an object is owned, and makes the drafts of what is.</summary>
internal static class Ownership
{
    /// <summary>The key that a class has with no word from its map.</summary>
    public static MemberConfig[]? ConventionalKey(IObjectShape shape, TypeConfig config)
    {
        return Named("Id") ?? Named(TypeNames.Bare(shape.Type) + "Id");

        MemberConfig[]? Named(string name) =>
            Array.Exists(shape.Fields, f => string.Equals(f.Name, name, StringComparison.OrdinalIgnoreCase)) && config.Find(name) is not { IsIgnored: true }
                ? [config.Member(name)]
                : null;
    }

    /// <summary>Whether the field lies inside a value of this type that has no key.</summary>
    public static bool Encloses(FieldPlan plan, Type type)
    {
        for (var outer = plan.Parent ?? plan.Owner.Holder; outer is not null; outer = outer.Parent ?? outer.Owner.Holder)
        {
            if (outer.Field.Shape.Core.Type == type)
            {
                return true;
            }
        }

        return false;
    }

    public static FieldKind PlanCollection(FieldPlan plan, Catalog catalog, CodecChooser codecs, List<string> problems)
    {
        var (role, config) = (plan.Config.Role, ItemConfig(plan));
        var collection = plan.Field.Shape.Core as ICollectionShape;
        var item = collection?.Item.Shape.Core;
        var problem = (role, collection) switch
        {
            (Role.References or Role.HasOne, _) => $"is a list, so {role} does not fit it. Use HasMany or Owns.",
            (Role.Owns, null) => "is a RefList, but what is owned always loads with its owner. Make it a plain list, or use HasMany.",
            (Role.HasMany, { Key: not null }) => "is a dictionary, whose names only an owner can store. Use Owns, or make it a list.",
            _ when item is IRefShape => "is a list of Refs. Make it a RefList, or a plain list with HasMany.",
            _ when item is IRefListShape or ICollectionShape && !codecs.IsScalar(item, config) =>
                "is a list of lists. Give each inner list a class of its own, or store the whole with AsJson.",
            (Role.None, not null) when catalog.Find(item!.Type, null) is { Source: not null } mapped =>
                $"is a plain list of the mapped class {mapped.Name}, and owning deletes. Call map.Owns if each {mapped.Name} is a part of its {plan.Owner.Name}, or map.HasMany if it lives on without it.",
            _ => null,
        };
        if (problem is not null)
        {
            problems.Add($"{plan.Label} {problem}");
            return FieldKind.Broken;
        }

        if (collection is null || role == Role.HasMany)
        {
            return FieldKind.Inverse;
        }

        plan.Spec = collection.Key is null ? null : codecs.ChooseName(plan, collection.Key);
        if (catalog.Find(item!.Type, null) is null && (codecs.IsScalar(item, config) || !HasKey(item, config)))
        {
            // What the map says of a list of scalars, such as a length, holds for its items.
            config.Member("").Facets.Merge(plan.Config.Facets);
            Own(plan, Add(catalog, new(item.Type, config) { Holder = plan }));
        }
        else
        {
            OwnKeyed(plan, item, config, catalog, problems);
        }

        return FieldKind.Owned;
    }

    /// <summary>Plans one owned object that has a key. One with none is a value object, whose statements become its owner's.</summary>
    public static bool PlanSingle(FieldPlan plan, Catalog catalog, List<string> problems)
    {
        var (shape, member, config) = (plan.Field.Shape.Core, plan.Config, ItemConfig(plan));
        if (catalog.Find(shape.Type, null) is not null || HasKey(shape, config))
        {
            OwnKeyed(plan, shape, config, catalog, problems);
            return true;
        }

        plan.Owner.Config.Absorb(member, config);
        member.Table ??= config.Table ?? (member.ForeignKey is null ? null : TypeNames.Bare(shape.Type));
        if (member.Table is not null)
        {
            member.TableKey ??= member.ForeignKey;
            member.Column ??= "";
        }

        return false;
    }

    private static TypeConfig ItemConfig(FieldPlan plan)
    {
        var config = new TypeConfig { MapName = plan.Owner.Config.MapName };
        plan.Config.ConfigureItems?.Invoke(config);
        return config;
    }

    private static bool HasKey(Shape shape, TypeConfig config) =>
        shape is IObjectShape { Type.IsValueType: false } known && (config.Key ?? ConventionalKey(known, config)) is not null;

    private static void OwnKeyed(FieldPlan plan, Shape shape, TypeConfig config, Catalog catalog, List<string> problems)
    {
        var target = catalog.FindExact(shape.Type, config.MapName);
        var declared = catalog.Find(shape.Type, config.MapName)?.Source;
        if (plan.Config.ConfigureItems is { } configure && (target is not null || declared is not null))
        {
            if (declared is not null || target!.IsPlanned)
            {
                problems.Add($"{plan.Label} configures its items, but {TypeNames.Of(shape.Type)} is mapped elsewhere. State it all in that one place.");
            }
            else
            {
                configure(target.Config);
            }
        }

        // The parts of a second map's aggregate belong to that map alone.
        if (target is null && declared is not null)
        {
            config = declared.Describe(new());
            config.MapName = plan.Owner.Config.MapName;
        }

        Own(plan, target ?? Add(catalog, new(shape.Type, config) { Shape = (IObjectShape)shape, Source = declared }));
    }

    private static Draft Add(Catalog catalog, Draft draft)
    {
        catalog.Drafts.Add(draft);
        return draft;
    }

    private static void Own(FieldPlan plan, Draft target)
    {
        plan.Target = target;
        target.Owners.Add(plan);
        target.Config.Table = plan.Config.Table ?? target.Config.Table;
        target.Config.Schema ??= plan.Owner.Root.Config.Schema;
    }
}
