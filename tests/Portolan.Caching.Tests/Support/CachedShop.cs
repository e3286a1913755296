using Microsoft.Extensions.Caching.Hybrid;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Time.Testing;

namespace Portolan.Caching.Tests;

/// <summary>A small shop with Microsoft's HybridCache in front of it.</summary>
internal sealed class CachedShop : IAsyncDisposable
{
    public static readonly TimeSpan Life = TimeSpan.FromMinutes(5);

    /// <summary>A busy machine must not look like a cache that is down.</summary>
    public static readonly RowCacheOptions Patient = new() { Timeout = TimeSpan.FromMinutes(3) };

    private readonly ServiceProvider _services = new ServiceCollection().AddHybridCache().Services.BuildServiceProvider();

    private CachedShop() => Cache = new(_services.GetRequiredService<HybridCache>());

    public TestStore Test { get; private set; } = null!;

    public DataStore Store => Test.Store;

    public WatchedCache Cache { get; }

    public FakeTimeProvider Time { get; } = new(new DateTimeOffset(2030, 1, 1, 0, 0, 0, TimeSpan.Zero));

    public static DataStoreBuilder Maps(DataStoreBuilder builder) =>
        builder.Map(new ArtistMap(), new AlbumMap(), new TagMap(), new OldTagMap(), new OrderMap(), new MemoMap(), new SampleMap());

    public static async Task<CachedShop> OpenAsync(string store = Stores.Memory, RowCacheOptions? options = null, Action<DataStoreBuilder>? configure = null)
    {
        var shop = new CachedShop();
        shop.Test = await TestStore.CreateAsync(store, builder =>
        {
            Maps(builder).UseTime(shop.Time).UseCache("shop", shop.Cache, options ?? Patient);
            configure?.Invoke(builder);
        });
        await SeedAsync(shop.Test);
        return shop;
    }

    public static Task SeedAsync(TestStore test)
    {
        var artist = new Artist("Miles");
        return test.SeedAsync(new Album("Kind of Blue", artist), new Album("Bootleg", artist) { IsHidden = true }, new Tag("jazz"), Order.Create());
    }

    public static Task<string> NameAsync(DataSession session) => session.Query<Artist>().Where(a => a.Id == 1).Select(a => a.Name).Cached(Life).SingleAsync();

    public static Task RenameAsync(DataStore store, string name) => store.RunAsync(async session => (await session.GetAsync<Artist>(1)).Name = name);

    /// <summary>Reads in a new session, and says how many statements reached the store.</summary>
    public static async Task<(T Value, int Statements)> ReadAsync<T>(DataStore store, Func<DataSession, Task<T>> read, object? tenant = null)
    {
        await using var session = store.OpenSession(tenant);
        return (await read(session), session.StatementCount);
    }

    public Task<(T Value, int Statements)> ReadAsync<T>(Func<DataSession, Task<T>> read, object? tenant = null) => ReadAsync(Store, read, tenant);

    /// <summary>Checks that a read goes to the store, and that the same again does not.</summary>
    public async Task MissThenHitAsync<T>(T expected, Func<DataSession, Task<T>> read, object? tenant = null)
    {
        var (first, second) = (await ReadAsync(read, tenant), await ReadAsync(read, tenant));
        Assert.Equal((expected, true, expected, 0), (first.Value, first.Statements > 0, second.Value, second.Statements));
    }

    public async ValueTask DisposeAsync()
    {
        await Test.DisposeAsync();
        await _services.DisposeAsync();
    }
}
