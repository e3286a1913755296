using System.Collections.Concurrent;
using Microsoft.Extensions.Logging;
using Portolan.Criteria;
using Portolan.Mapping;
using Portolan.Storage;
using Portolan.Tracking;

namespace Portolan.Loading;

/// <summary>What the sessions of one store share. It is safe across threads.</summary>
internal sealed class StoreRuntime(Model model, Store store, StoreContext context)
{
    private readonly ConcurrentDictionary<Type, object> _parts = [];

    public Model Model => model;

    public Store Store => store;

    public IServiceProvider? Services => context.Services;

    public TimeProvider Time => context.Time;

    public ILogger Logger => field ??= context.Logging.CreateLogger("Portolan");

    public LoadSelects Selects { get; } = new(model);

    public PlanCache Plans => field ??= new(model);

    public TrackingModel Tracking { get; } = new(model);

    /// <summary>The store's one <typeparamref name="T"/>, such as a cache of translations, made on first use.</summary>
    public T Get<T>(Func<StoreRuntime, T> create)
        where T : class => (T)(_parts.TryGetValue(typeof(T), out var part) ? part : _parts.GetOrAdd(typeof(T), create(this)));
}
