using Portolan.Criteria;
using Portolan.Mapping;
using Portolan.Storage;
using Portolan.Tracking;

namespace Portolan.Loading;

/// <summary>The state of one session, as the stages below the public API see it.</summary>
internal sealed class SessionContext(StoreRuntime runtime, StoreConnection connection, TenantScope scope, ReadOptions reads, IServiceProvider? services)
{
    public StoreRuntime Runtime => runtime;

    public Model Model => runtime.Model;

    public StoreConnection Connection => connection;

    public TenantScope Scope => scope;

    /// <summary>Where the session's reads go unless a query says otherwise.</summary>
    public ReadOptions Reads => reads;

    /// <summary>Those of the session's scope, or else the store's.</summary>
    public IServiceProvider? Services => services ?? runtime.Services;

    public SessionGate Gate { get; } = new();

    public Tracker Tracker => field ??= new(runtime.Tracking);
}
