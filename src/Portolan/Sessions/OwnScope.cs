using Microsoft.Extensions.DependencyInjection;

namespace Portolan.Sessions;

/// <summary>
/// The services of a session that was opened from the store, outside any scope. Without them its saves would pass by the container's
/// listeners. The scope is made on first use, and ends with the session.
/// </summary>
internal sealed class OwnScope(Container container, DataSession session) : IServiceProvider, IAsyncDisposable
{
    private AsyncServiceScope? _scope;

    public bool HasListeners => container.HasListeners;

    public object? GetService(Type serviceType)
    {
        if (_scope is not { } scope)
        {
            _scope = scope = container.Services.CreateAsyncScope();
            scope.ServiceProvider.GetRequiredService<ScopeOwner>().Session = session;
        }

        return scope.ServiceProvider.GetService(serviceType);
    }

    public ValueTask DisposeAsync() => _scope?.DisposeAsync() ?? default;
}

/// <summary>The root of the application's services.</summary>
internal sealed class Container(IServiceProvider services)
{
    public IServiceProvider Services => services;

    public bool HasListeners { get; } = services.GetService<IServiceProviderIsService>()?.IsService(typeof(ISaveListener)) ?? true;
}

/// <summary>Names the session that made a scope, so that the scope's services get that session and not a second one.</summary>
internal sealed class ScopeOwner
{
    public DataSession? Session { get; set; }
}
