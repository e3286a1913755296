namespace Portolan.Conformance.Tests.Servers;

/// <summary>Round trips are counted on the wire.</summary>
public sealed class RoundTripTests
{
    [Theory, EveryServer]
    public async Task Round_trips_of_a_save_grow_with_its_depth_and_not_with_its_rows(string store)
    {
        await using var test = await TestStore.CreateAsync(store, Depot.Map);
        var server = await DatabaseServer.SharedAsync(store);
        await using var proxy = new FaultProxy(server);
        await using var proxied = Depot.Open(store, server.ConnectionString(test.Database.Name, proxy.Port));

        async Task<int[]> CountAsync(int rows)
        {
            await using var session = proxied.OpenSession();
            var jobs = Enumerable.Range(0, rows).Select(n => new Job($"job {n}") { Steps = { new("a"), new("b") } }).ToList();
            async Task<int> SaveAsync(Action<Job> change)
            {
                jobs.ForEach(change);
                var before = proxy.RoundTrips;
                await session.SaveAsync();
                return proxy.RoundTrips - before;
            }

            return [await SaveAsync(j => session.Add(j)), await SaveAsync(j => j.Runs++), await SaveAsync(j => session.Remove(j))];
        }

        await CountAsync(5);
        var (few, many) = (await CountAsync(5), await CountAsync(200));

        // A server may start to answer a long request while the rest is on its way, which the proxy counts as one more.
        Assert.All(few, trips => Assert.InRange(trips, 2, 8));
        Assert.All(few.Zip(many), trips => Assert.InRange(trips.Second, 2, trips.First + 4));
    }
}
