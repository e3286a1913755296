using Portolan.CompilerServices;

namespace Portolan.Mapping;

/// <summary>The classes that a store keeps: those with a map, and the owned ones that are found through them.</summary>
internal sealed class Catalog
{
    public Catalog(IReadOnlyList<Map> maps, List<string> problems)
    {
        var declared = new List<Draft>();
        foreach (var map in maps)
        {
            if (Declare(map, declared, problems) is { } draft)
            {
                declared.Add(draft);
            }
        }

        foreach (var draft in declared)
        {
            Add(draft, declared);
        }

        foreach (var draft in Drafts)
        {
            if (draft.Config.MapName is not null && FindExact(draft.Type, null) is { } first)
            {
                SecondMaps.StartFrom(first, draft, problems);
            }
        }
    }

    /// <summary>Bases come before the classes below them.</summary>
    public List<Draft> Drafts { get; } = [];

    public Draft? FindExact(Type type, string? mapName) => FindExact(Drafts, type, mapName);

    /// <summary>The map that a relation leads to: the one of the same name, else the unnamed one, else the first.</summary>
    public Draft? Find(Type type, string? mapName) => FindExact(type, mapName) ?? FindExact(type, null) ?? Drafts.Find(d => d.Type == type && d.Holder is null);

    /// <summary>The shape of a type that generated code knew only as a type parameter, if some mapped class has a field of it.</summary>
    public Shape? FindShape(Type type) => Drafts
        .SelectMany(d => d.Shape?.Fields ?? [])
        .Select(f => (f as TypedField)?.Shape.Core)
        .FirstOrDefault(shape => shape?.Type == type && (shape is IObjectShape || shape.EnumCodec(asText: false) is not null));

    /// <summary>What to do about a class that a relation needs and that has no map.</summary>
    public static string HowToMap(Type type) =>
        $"Declare `public sealed partial class {TypeNames.Bare(type)}Map : Map<{TypeNames.Of(type)}>;` and give it to the store";

    private static Draft? FindExact(List<Draft> drafts, Type type, string? mapName) =>
        drafts.Find(d => d.Type == type && d.Config.MapName == mapName && d.Holder is null);

    private static Draft? Declare(Map map, List<Draft> declared, List<string> problems)
    {
        if (map.EntityShape is not IObjectShape shape)
        {
            problems.Add(map.EntityShape is null
                ? $"{TypeNames.Of(map.GetType())} has no generated part. Declare it `partial`, in a project that references a Portolan package."
                : $"{TypeNames.Of(map.GetType())} maps {TypeNames.Of(map.EntityType)}, which is not a class with fields of its own. Map a class or a record.");
            return null;
        }

        var draft = new Draft(map.EntityType, map.Describe(new())) { Shape = shape, Source = map };
        if (FindExact(declared, draft.Type, draft.Config.MapName) is not { } other)
        {
            return draft;
        }

        problems.Add(other.Source!.GetType() == map.GetType()
            ? $"{TypeNames.Of(map.GetType())} is given to the store twice. Give it once, or let each call map.Named with a name of its own."
            : $"{TypeNames.Of(other.Source.GetType())} and {TypeNames.Of(map.GetType())} both map {draft.Name}. Drop one, or let it call map.Named(\"...\") with a name of its own.");
        return null;
    }

    private void Add(Draft draft, List<Draft> declared)
    {
        if (Drafts.Contains(draft))
        {
            return;
        }

        for (var type = draft.Type.BaseType; type is not null && draft.Base is null; type = type.BaseType)
        {
            draft.Base = FindExact(declared, type, draft.Config.MapName);
        }

        if (draft.Base is { } above)
        {
            above.HasDerived = true;
            Add(above, declared);
        }

        Drafts.Add(draft);
    }
}
