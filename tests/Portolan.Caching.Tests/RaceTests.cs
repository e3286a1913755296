using static Portolan.Caching.Tests.CachedShop;

namespace Portolan.Caching.Tests;

public sealed class RaceTests
{
    private static readonly Func<DataSession, int, Task<IEnumerable<int>>>[] Reads =
    [
        async (s, id) => (await s.GetAsync<Order>(id)).AllNumbers,
        async (s, id) => (await s.Query<Order>().Where(o => o.Id == id).Cached(Life).SingleAsync()).AllNumbers,
        async (s, id) => (await s.Query<Order>().ReadOnly().Cached(Life).ToPageAsync(id, 1)).Items.Single().AllNumbers,
        async (s, id) => [await s.Query<Order>().Where(o => o.Id == id).Select(o => o.Lines.Max(l => l.Number)).Cached(Life).SingleAsync()],
    ];

    [Theory, EveryStore]
    public async Task No_cached_read_is_older_than_the_last_acknowledged_commit_or_half_of_one(string store)
    {
        const int Seed = 20301;
        await using var shop = await OpenAsync(store);
        await shop.Test.SeedAsync(Order.Create());
        var (commits, hits) = (TestRun.IsLong ? 2000 : 40, 0);
        var acknowledged = new int[3];

        // Lets other threads in at every cache call.
        shop.Cache.Before = async () => await Task.Yield();
        var writing = Task.WhenAll(Task.Run(() => WriteAsync(1)), Task.Run(() => WriteAsync(2)));
        await Task.WhenAll([writing, .. Enumerable.Range(0, 4).Select(reader => Task.Run(() => KeepReadingAsync(new Random(Seed + reader))))]);

        Assert.True(hits > 0);

        async Task WriteAsync(int id)
        {
            var random = new Random(Seed - id);
            for (var number = 1; number <= commits; number++)
            {
                await shop.Store.RunAsync(async s => (await s.GetAsync<Order>(id)).Renumber(number));
                Volatile.Write(ref acknowledged[id], number);
                for (var reads = random.Next(1, 6); reads > 0; reads--)
                {
                    await CheckAsync(random, id);
                }
            }
        }

        async Task KeepReadingAsync(Random random)
        {
            while (!writing.IsCompleted)
            {
                await CheckAsync(random, random.Next(1, 3));
            }
        }

        async Task CheckAsync(Random random, int id)
        {
            var (least, read) = (Volatile.Read(ref acknowledged[id]), Reads[random.Next(Reads.Length)]);
            var (numbers, statements) = await shop.ReadAsync(s => read(s, id));
            Assert.InRange(Assert.Single(numbers.Distinct()), least, commits);
            Interlocked.Add(ref hits, statements == 0 ? 1 : 0);
        }
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task Wherever_a_commit_falls_in_a_read_the_read_is_whole_and_puts_no_old_rows_back(bool isWarm)
    {
        await using var shop = await OpenAsync(options: new() { Timeout = Patient.Timeout, RecheckInterval = TimeSpan.FromDays(1) });
        var number = 0;
        Task CommitAsync() => shop.Store.RunAsync(async s => (await s.GetAsync<Order>(1)).Renumber(++number));
        async Task<int> NumberAsync(Func<DataSession, int, Task<IEnumerable<int>>> read) => Assert.Single((await shop.ReadAsync(s => read(s, 1))).Value.Distinct());

        foreach (var read in Reads)
        {
            var step = 0;
            do
            {
                Assert.Equal(number, await NumberAsync(read));
                await (isWarm ? Task.CompletedTask : CommitAsync());
            }
            while (await shop.Cache.InterruptAsync(++step, () => NumberAsync(read), CommitAsync));

            Assert.True(step > 3);
        }
    }

    [Fact]
    public async Task A_stamp_that_arrives_after_another_nodes_later_one_hides_no_commit()
    {
        await using var shop = await OpenAsync(Stores.Sqlite);
        var slow = new WatchedCache(shop.Cache);
        var node = shop.Test.Open(b => Maps(b).UseTime(shop.Time).UseCache("shop", slow, Patient));
        await ReadAsync(node, NameAsync);
        var (sent, arrives) = (new TaskCompletionSource(), new TaskCompletionSource());
        slow.Before = () =>
        {
            slow.Before = null;
            sent.SetResult();
            return arrives.Task;
        };

        var first = RenameAsync(node, "First");
        await sent.Task;
        await shop.Cache.RemoveAsync(shop.Cache.Written.Keys);
        var meanwhile = ReadAsync(node, NameAsync);
        await Task.WhenAny(meanwhile, Task.Delay(200));
        await RenameAsync(shop.Store, "Second");
        arrives.SetResult();
        await Task.WhenAll(first, meanwhile);

        Assert.Equal("Second", (await ReadAsync(node, NameAsync)).Value);
    }

    [Fact]
    public async Task An_old_stamp_that_comes_back_or_a_lost_one_revives_no_old_rows()
    {
        await using var shop = await OpenAsync();
        await shop.MissThenHitAsync("Miles", NameAsync);
        var stamps = shop.Cache.Written.Where(entry => entry.Value is string).ToList();
        Assert.NotEmpty(stamps);

        await RenameAsync(shop.Store, "Davis");
        await Task.WhenAll(stamps.Select(stamp => shop.Cache.SetAsync(stamp.Key, (string)stamp.Value!).AsTask()));
        await shop.MissThenHitAsync("Davis", NameAsync);

        await shop.Cache.RemoveAsync(stamps.Select(stamp => stamp.Key));
        await shop.MissThenHitAsync("Davis", NameAsync);
    }
}
