using Xunit;

namespace Portolan.Testing;

/// <summary>A store over data that belongs to one test. Disposing it closes every store that it opened, and deletes the data.</summary>
public sealed class TestStore : IAsyncDisposable
{
    private readonly TestPlace _place;
    private readonly Action<DataStoreBuilder> _configure;
    private readonly List<DataStore> _opened = [];

    private TestStore(string name, TestPlace place, Action<DataStoreBuilder> configure) => (Name, _place, _configure) = (name, place, configure);

    /// <summary>One of <see cref="Stores"/>.</summary>
    public string Name { get; }

    public DataStore Store => _opened[0];

    /// <summary>The database of a SQL store, through its bare driver.</summary>
    public TestDatabase Database => _place.Database ?? throw new InvalidOperationException($"{Name} is not a SQL store.");

    /// <summary>The folder of a file store.</summary>
    public string Folder => _place.Folder?.Path ?? throw new InvalidOperationException($"{Name} is not a file store.");

    /// <summary>Builds a store over empty data, and creates its schema unless told not to.</summary>
    public static async Task<TestStore> CreateAsync(string store, Action<DataStoreBuilder> configure, bool createSchema = true) =>
        await StartAsync(new TestStore(store, await TestPlace.CreateAsync(store), configure), createSchema);

    /// <summary>Builds a SQL store over Chinook as its own script made it. PostgreSQL's has names in snake case.</summary>
    public static async Task<TestStore> ChinookAsync(string store, Action<DataStoreBuilder> configure) =>
        await StartAsync(new TestStore(store, await TestPlace.CreateChinookAsync(store), configure), createSchema: false);

    /// <summary>Chooses a store by its name, for a connection string or folder of the caller's own.</summary>
    public static DataStoreBuilder Builder(string store, string address) => TestPlace.Use(new DataStoreBuilder(), store, address);

    public static bool Has(string store, Ability ability) => ability switch
    {
        Ability.Sql => Stores.Sql.Contains(store),
        Ability.Persistence => store != Stores.Memory,
        _ => Stores.Servers.Contains(store),
    };

    /// <summary>Skips the test on a store that lacks the ability.</summary>
    public static void Require(string store, Ability ability) => Assert.SkipUnless(Has(store, ability), $"The {store} store lacks the ability {ability}.");

    /// <summary>Points a builder, such as that of <c>AddPortolan</c>, at this test's data.</summary>
    public DataStoreBuilder Use(DataStoreBuilder builder) => _place.Use(builder);

    /// <summary>Builds one more store over the same data, as another process would, with the same maps unless others are given.</summary>
    public DataStore Open(Action<DataStoreBuilder>? configure = null)
    {
        if (_opened.Count > 0)
        {
            Require(Name, Ability.Persistence);
        }

        var builder = Use(new DataStoreBuilder());
        (configure ?? _configure)(builder);
        _opened.Add(builder.Build());
        return _opened[^1];
    }

    /// <summary>Adds objects and saves them, in a session of their own.</summary>
    public async Task SeedAsync(params IEnumerable<object> entities)
    {
        await using var session = Store.OpenSession();
        foreach (var entity in entities)
        {
            session.Add(entity);
        }

        await session.SaveAsync();
    }

    public async ValueTask DisposeAsync()
    {
        foreach (var store in _opened)
        {
            await store.DisposeAsync();
        }

        await _place.DisposeAsync();
    }

    private static async Task<TestStore> StartAsync(TestStore test, bool createSchema)
    {
        try
        {
            var store = test.Open();
            await (createSchema ? store.Schema.CreateAsync() : Task.CompletedTask);
            return test;
        }
        catch
        {
            await test.DisposeAsync();
            throw;
        }
    }
}
