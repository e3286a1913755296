using System.Collections;
using Portolan.Storage;

namespace Portolan.Mapping;

/// <summary>All the maps of a store, checked and resolved. It is immutable and shared by threads.</summary>
internal sealed class Model
{
    private readonly Dictionary<Type, EntityModel[]> _byType = [];
    private readonly Dictionary<Type, Codec> _codecs = [];

    public Model(IReadOnlyList<RowLayout> layouts, IReadOnlyList<Table> tables, Naming naming)
    {
        (Layouts, Tables, Naming) = (layouts, tables, naming);
        Entities = [.. layouts.SelectMany(l => l.Entities)];
        foreach (var entity in Entities)
        {
            if (entity.Item is null)
            {
                var others = _byType.GetValueOrDefault(entity.ClrType, []);
                _byType[entity.ClrType] = entity.MapName is null ? [entity, .. others] : [.. others, entity];
            }

            foreach (var scalar in entity.Scalars)
            {
                if (scalar is { Codec.Form: CodecForm.Wrapper or CodecForm.Converted or CodecForm.EnumText })
                {
                    _codecs.TryAdd(scalar.Codec.ClrType, scalar.Codec);
                }
            }
        }
    }

    public IReadOnlyList<RowLayout> Layouts { get; }

    public IReadOnlyList<EntityModel> Entities { get; }

    /// <summary>By <see cref="Table.Ordinal"/>.</summary>
    public IReadOnlyList<Table> Tables { get; }

    public Naming Naming { get; }

    /// <summary>The maps of exactly this class, the unnamed one first.</summary>
    public EntityModel[] MapsOf(Type type) => _byType.GetValueOrDefault(type, []);

    public EntityModel? Find(Type type, string? mapName = null)
    {
        foreach (var entity in MapsOf(type))
        {
            if (entity.MapName == mapName)
            {
                return entity;
            }
        }

        return null;
    }

    public EntityModel Get(Type type, string? mapName = null) => Find(type, mapName) ?? throw Unmapped(type, mapName);

    /// <summary>The codec for a value that no member stands beside: a built-in one, or else that of some member of this type.</summary>
    public Codec? CodecFor(Type type) => BuiltinCodecs.For(type) ?? _codecs.GetValueOrDefault(Nullable.GetUnderlyingType(type) ?? type);

    private MappingException Unmapped(Type type, string? mapName) =>
        new(MapsOf(type) is { Length: > 0 } maps
            ? $"{type.Name} has no {(mapName is null ? "unnamed map" : $"map named \"{mapName}\"")}. Its maps are: {string.Join(", ", maps.Select(m => m.MapName ?? "the unnamed one"))}. Ask for one of those."
            : typeof(IRef).IsAssignableFrom(type) ? "A Ref was given where an object is needed. Await it, and pass the object that it leads to."
            : typeof(IEnumerable).IsAssignableFrom(type) && type != typeof(string) ? $"{TypeNames.Of(type)} is a collection, and is not mapped. Pass its objects one at a time."
            : $"{TypeNames.Of(type)} is not mapped. Declare `public sealed partial class {TypeNames.Bare(type)}Map : Map<{TypeNames.Of(type)}>;` and pass it to DataStoreBuilder.Map, or call MapAll().");
}
