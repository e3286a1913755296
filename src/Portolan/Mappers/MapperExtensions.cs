using Portolan.Mappers;

namespace Portolan;

/// <summary>Hands classes to hand-written mappers.</summary>
public static class MapperExtensions
{
    /// <summary>Has a mapper store a mapped class and what it owns. Every other class stays in the builder's store.</summary>
    public static DataStoreBuilder UseMapper<T>(this DataStoreBuilder builder, IDataMapper mapper)
        where T : class
    {
        ArgumentNullException.ThrowIfNull(builder);
        ArgumentNullException.ThrowIfNull(mapper);
        return builder.Decorate((store, model) =>
        {
            var known = store.As<MapperStore>();
            var mappers = known ?? new MapperStore(store, model);
            mappers.Route(model.Get(typeof(T)), mapper);
            return known is null ? mappers : store;
        });
    }
}
