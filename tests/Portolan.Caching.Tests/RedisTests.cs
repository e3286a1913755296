using System.Diagnostics;
using Microsoft.Extensions.Caching.Hybrid;
using Microsoft.Extensions.Caching.StackExchangeRedis;
using Microsoft.Extensions.DependencyInjection;
using ZiggyCreatures.Caching.Fusion;
using ZiggyCreatures.Caching.Fusion.Backplane.StackExchangeRedis;
using ZiggyCreatures.Caching.Fusion.Serialization.SystemTextJson;
using static Portolan.Caching.Tests.CachedShop;

namespace Portolan.Caching.Tests;

public sealed class RedisTests
{
    [Fact]
    public async Task Two_nodes_share_rows_and_the_backplane_tells_each_of_the_others_commits()
    {
        // With rechecks a day apart, only the backplane can pass the word.
        await using var nodes = await Nodes.StartAsync(AddFusionCache, new() { Timeout = Patient.Timeout, RecheckInterval = TimeSpan.FromDays(1) });
        Assert.Equal(("Miles", 1), await ReadAsync(nodes.First, NameAsync));
        Assert.Equal(("Miles", 0), await ReadAsync(nodes.Second, NameAsync));

        List<double> delays = [];
        for (var i = 0; i < (TestRun.IsLong ? 1000 : 20); i++)
        {
            var (writer, reader) = i % 2 == 0 ? (nodes.First, nodes.Second) : (nodes.Second, nodes.First);
            await RenameAsync(writer, $"Name {i}");
            var watch = Stopwatch.StartNew();
            while ((await ReadAsync(reader, NameAsync)).Value != $"Name {i}")
            {
                Assert.True(watch.Elapsed < Patient.Timeout, "The other node never saw the commit.");
                await Task.Yield();
            }

            delays.Add(watch.Elapsed.TotalMilliseconds);
            Assert.Equal($"Name {i}", (await ReadAsync(writer, NameAsync)).Value);
        }

        delays.Sort();
        TestContext.Current.TestOutputHelper!.WriteLine(
            $"Delay over {delays.Count} commits: median {delays[delays.Count / 2]:F1} ms, 99th percentile {delays[delays.Count * 99 / 100]:F1} ms, most {delays[^1]:F1} ms");
    }

    [Fact]
    public async Task Without_a_backplane_the_recheck_tells_the_other_node()
    {
        await using var nodes = await Nodes.StartAsync(
            (services, redis) => services.AddStackExchangeRedisCache(options => options.Configuration = redis).AddHybridCache(),
            new() { Timeout = Patient.Timeout, RecheckInterval = TimeSpan.FromMilliseconds(100) });
        await UntilAsync(nodes.Second, ("Miles", 0));

        await RenameAsync(nodes.First, "Davis");

        await UntilAsync(nodes.Second, ("Davis", 0));
    }

    [Fact]
    public async Task With_Redis_down_reads_go_to_the_store_and_saves_succeed_and_then_the_cache_recovers()
    {
        var brief = TimeSpan.FromMilliseconds(200);
        await using var nodes = await Nodes.StartAsync(AddFusionCache, new() { Timeout = brief, PauseAfterFailure = brief, RecheckInterval = brief });
        await UntilAsync(nodes.First, ("Miles", 0));
        await UntilAsync(nodes.Second, ("Miles", 0));

        await nodes.Redis.KillAsync();
        await RenameAsync(nodes.First, "Davis");

        Assert.Equal(("Davis", 1), await ReadAsync(nodes.First, NameAsync));
        await UntilAsync(nodes.Second, ("Davis", 1));

        await nodes.Redis.RestartAsync();
        await RenameAsync(nodes.Second, "Back");
        await UntilAsync(nodes.First, ("Back", 0));
        await UntilAsync(nodes.Second, ("Back", 0));
    }

    private static void AddFusionCache(IServiceCollection services, string redis)
    {
        // doc: caching-redis
        services.AddFusionCache()
            .WithSerializer(new FusionCacheSystemTextJsonSerializer())
            .WithDistributedCache(new RedisCache(new RedisCacheOptions { Configuration = redis }))
            .WithBackplane(new RedisBackplane(new RedisBackplaneOptions { Configuration = redis }))
            .AsHybridCache();
        // end
    }

    private static Task UntilAsync(DataStore node, (string Name, int Statements) expected) =>
        TestRun.UntilAsync(async () => await ReadAsync(node, NameAsync) == expected, $"a node reads {expected}");

    /// <summary>Two stores over one database, each with a cache of its own over one Redis server.</summary>
    private sealed class Nodes(RedisServer redis, TestStore test, DataStore second, ServiceProvider[] services) : IAsyncDisposable
    {
        public RedisServer Redis => redis;

        public DataStore First => test.Store;

        public DataStore Second => second;

        public static async Task<Nodes> StartAsync(Action<IServiceCollection, string> addCache, RowCacheOptions options)
        {
            var redis = await RedisServer.StartAsync();
            ServiceProvider[] services = [Build(), Build()];
            var test = await TestStore.CreateAsync(Stores.Sqlite, Node(0));
            await SeedAsync(test);
            return new(redis, test, test.Open(Node(1)), services);

            Action<DataStoreBuilder> Node(int index) => builder => Maps(builder).UseCache("shop", services[index].GetRequiredService<HybridCache>(), options);

            ServiceProvider Build()
            {
                var collection = new ServiceCollection();
                addCache(collection, redis.Address);
                return collection.BuildServiceProvider();
            }
        }

        public async ValueTask DisposeAsync()
        {
            await test.DisposeAsync();
            await Task.WhenAll(services.Select(provider => provider.DisposeAsync().AsTask()));
            await redis.DisposeAsync();
        }
    }
}
