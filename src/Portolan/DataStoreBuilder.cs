using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Abstractions;
using Portolan.Criteria;
using Portolan.Mapping;
using Portolan.Memory;
using Portolan.Storage;

namespace Portolan;

/// <summary>Puts a store and its maps together.</summary>
public sealed class DataStoreBuilder
{
    private readonly List<Map> _maps = [];
    private readonly List<ISaveListener> _listeners = [];
    private readonly List<Func<Store, Model, Store>> _decorators = [];
    private readonly Conventions _conventions = new();
    private Func<StoreContext, Store>? _createStore;
    private Func<Store, StoreContext, Store>? _front;
    private Naming _naming = Naming.AsWritten;
    private ILoggerFactory? _logging;
    private bool _showsValues;
    private TimeProvider _time = TimeProvider.System;

    internal IServiceProvider? Services { get; private set; }

    /// <summary>Adds maps. The generated <c>MapAll()</c> adds every map of an assembly.</summary>
    public DataStoreBuilder Map(params IEnumerable<Map> maps)
    {
        ArgumentNullException.ThrowIfNull(maps);
        _maps.AddRange(maps);
        return this;
    }

    /// <summary>Keeps the rows in this process, under the same rules as a database. Each store that is built has its own.</summary>
    public DataStoreBuilder UseMemory() => UseStore(context => new MemoryStore(context, new Keeper(), MemoryStore.DefaultWriteTimeout));

    /// <summary>Sets how the names of tables and columns are spelled.</summary>
    public DataStoreBuilder UseNaming(Naming naming)
    {
        _naming = naming ?? throw new ArgumentNullException(nameof(naming));
        return this;
    }

    /// <summary>Sets rules that hold for every map.</summary>
    public DataStoreBuilder UseConventions(Action<Conventions> configure)
    {
        ArgumentNullException.ThrowIfNull(configure);
        configure(_conventions);
        return this;
    }

    /// <summary>Logs statements and warnings. Logs and traces hold the values of arguments only with <paramref name="showValues"/>.</summary>
    public DataStoreBuilder UseLogging(ILoggerFactory loggerFactory, bool showValues = false)
    {
        (_logging, _showsValues) = (loggerFactory ?? throw new ArgumentNullException(nameof(loggerFactory)), showValues);
        return this;
    }

    /// <summary>Sets the clock for timestamps.</summary>
    public DataStoreBuilder UseTime(TimeProvider time)
    {
        _time = time ?? throw new ArgumentNullException(nameof(time));
        return this;
    }

    /// <summary>Sets the services that <c>CreateWith</c> factories and validation can ask for.</summary>
    public DataStoreBuilder UseServices(IServiceProvider services)
    {
        Services = services ?? throw new ArgumentNullException(nameof(services));
        return this;
    }

    /// <summary>Adds a listener to the saves of every session. Sessions on different threads call it at once.</summary>
    public DataStoreBuilder AddListener(ISaveListener listener)
    {
        _listeners.Add(listener ?? throw new ArgumentNullException(nameof(listener)));
        return this;
    }

    /// <summary>Checks the maps and makes the store. It opens no connection.</summary>
    /// <exception cref="MappingException">It lists every mistake, each with its fix.</exception>
    public DataStore Build()
    {
        var logging = _logging ?? NullLoggerFactory.Instance;
        var model = ModelBuilder.Build(_maps, new(_naming, _conventions, Services, logging.CreateLogger("Portolan")), Check);
        var context = new StoreContext(model.Tables, logging, _showsValues, _time, Services);
        var store = _createStore!(context);
        foreach (var decorate in _decorators)
        {
            store = decorate(store, model);
        }

        return new(new(model, _front?.Invoke(store, context) ?? store, context), [.. _listeners]);
    }

    /// <summary>Sets where the rows are kept. A later call replaces an earlier one, so a test can swap the application's store.</summary>
    internal DataStoreBuilder UseStore(Func<StoreContext, Store> create)
    {
        _createStore = create;
        return this;
    }

    /// <summary>Wraps the store. The last one added is the outermost.</summary>
    internal DataStoreBuilder Decorate(Func<Store, Model, Store> decorate)
    {
        _decorators.Add(decorate);
        return this;
    }

    /// <summary>Wraps the store outside of every decorator, as a cache must. A later call replaces an earlier one.</summary>
    internal DataStoreBuilder UseFront(Func<Store, StoreContext, Store> wrap)
    {
        _front = wrap;
        return this;
    }

    private void Check(Model model, List<string> problems)
    {
        ModelCheck.Run(model, problems);
        if (_createStore is null)
        {
            problems.Add("No store is chosen. Call UseSqlite, UsePostgreSql, UseMySql, UseFiles or UseMemory before Build.");
        }
    }
}
