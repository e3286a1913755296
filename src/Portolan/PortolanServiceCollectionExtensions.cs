using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;
using Microsoft.Extensions.Logging;
using Portolan.Sessions;

namespace Portolan;

/// <summary>Portolan in a dependency injection container.</summary>
public static class PortolanServiceCollectionExtensions
{
    /// <summary>
    /// Adds a singleton <see cref="DataStore"/>, and a scoped <see cref="DataSession"/>, <see cref="IUnitOfWork"/> and
    /// <see cref="IRepository{T}"/>. They use the container's logging, <see cref="TimeProvider"/>, <see cref="DataSessionOptions"/> and
    /// <see cref="ISaveListener"/>s. Several calls add up, in order.
    /// </summary>
    public static IServiceCollection AddPortolan(this IServiceCollection services, Action<DataStoreBuilder> configure)
    {
        ArgumentNullException.ThrowIfNull(configure);
        return services.AddPortolan((_, builder) => configure(builder));
    }

    /// <inheritdoc cref="AddPortolan(IServiceCollection, Action{DataStoreBuilder})" />
    public static IServiceCollection AddPortolan(this IServiceCollection services, Action<IServiceProvider, DataStoreBuilder> configure)
    {
        ArgumentNullException.ThrowIfNull(services);
        ArgumentNullException.ThrowIfNull(configure);
        services.AddSingleton(new StoreSetup(configure));
        services.TryAddSingleton(Build);
        services.TryAddScoped<ScopeOwner>();
        services.TryAddScoped(scope => scope.GetRequiredService<ScopeOwner>().Session ?? scope.GetRequiredService<DataStore>().OpenSession(scope.GetService<DataSessionOptions>(), scope));
        services.TryAddScoped<IUnitOfWork>(scope => scope.GetRequiredService<DataSession>());
        services.TryAddScoped(typeof(IRepository<>), typeof(Repository<>));
        return services;
    }

    private static DataStore Build(IServiceProvider services)
    {
        var builder = new DataStoreBuilder().UseServices(services).UseTime(services.GetService<TimeProvider>() ?? TimeProvider.System);
        if (services.GetService<ILoggerFactory>() is { } logging)
        {
            builder.UseLogging(logging);
        }

        foreach (var setup in services.GetServices<StoreSetup>())
        {
            setup.Configure(services, builder);
        }

        var store = builder.Build();
        store.Container = new(services);
        return store;
    }

    private sealed record StoreSetup(Action<IServiceProvider, DataStoreBuilder> Configure);
}
