using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;
using Microsoft.Extensions.Logging;

namespace Portolan.Identity;

/// <summary>Adds identities to a store and to an application's services.</summary>
public static class IdentitySetup
{
    /// <summary>Maps the one table that <see cref="PortolanIdentityStore"/> uses.</summary>
    public static DataStoreBuilder MapIdentities(this DataStoreBuilder builder, string table = "Identities")
    {
        ArgumentNullException.ThrowIfNull(builder);
        ArgumentException.ThrowIfNullOrWhiteSpace(table);
        return builder.Map(new IdentityMap(table));
    }

    /// <summary>
    /// Adds <see cref="Identities"/> and each of its services as singletons. They keep their rows in the application's
    /// <see cref="DataStore"/>, unless another <see cref="IIdentityStore"/> is registered.
    /// </summary>
    public static IServiceCollection AddPortolanIdentity(this IServiceCollection services, Action<IdentitySettings>? configure = null)
    {
        ArgumentNullException.ThrowIfNull(services);
        if (configure is not null)
        {
            services.AddSingleton(configure);
        }

        services.TryAddSingleton<IIdentityStore>(provider => new PortolanIdentityStore(provider.GetRequiredService<DataStore>()));
        services.TryAddSingleton(Create);
        services.TryAddSingleton(provider => provider.GetRequiredService<Identities>().Registration);
        services.TryAddSingleton(provider => provider.GetRequiredService<Identities>().Identification);
        services.TryAddSingleton(provider => provider.GetRequiredService<Identities>().Search);
        services.TryAddSingleton(provider => provider.GetRequiredService<Identities>().Recovery);
        services.TryAddSingleton(provider => provider.GetRequiredService<Identities>().Import);
        return services;
    }

    private static Identities Create(IServiceProvider provider)
    {
        var settings = new IdentitySettings();
        foreach (var configure in provider.GetServices<Action<IdentitySettings>>())
        {
            configure(settings);
        }

        return new Identities(
            provider.GetRequiredService<IIdentityStore>(),
            settings,
            provider.GetService<TimeProvider>(),
            provider.GetService<ILoggerFactory>()?.CreateLogger("Portolan.Identity"));
    }
}
