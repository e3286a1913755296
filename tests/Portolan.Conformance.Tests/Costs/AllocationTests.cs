using System.Data.Common;

namespace Portolan.Conformance.Tests.Costs;

/// <summary>SQLite answers on the calling thread, so that thread's count of bytes is the whole cost, whatever other tests do meanwhile.</summary>
public sealed partial class AllocationTests
{
    [Theory, OnStores(Stores.Sqlite)]
    public async Task Results_allocate_little_more_than_the_objects_in_them(string store)
    {
        await using var test = await TestStore.CreateAsync(store, b => b.Map(new SongMap()));
        await test.SeedAsync(Enumerable.Range(0, 3500).Select(n => new Song { Name = $"The song number {n}", Composer = $"The composer of song {n}", Seconds = n, Price = 0.99m }));
        await using var connection = await test.Database.OpenAsync();
        await using var command = connection.CreateCommand();
        command.CommandText = "SELECT Id, Name, Composer, Seconds, Price FROM Song";

        var byHand = await BytesAsync(() => Task.FromResult(Read(command)));
        var readOnly = await BytesAsync(() => InSessionAsync(test, session => session.Query<Song>().ReadOnly().ToListAsync()));
        var tracked = await BytesAsync(() => InSessionAsync(test, session => session.Query<Song>().ToListAsync()));

        Assert.InRange(readOnly / byHand, 0.5, 1.05);
        Assert.InRange(tracked / byHand, 0.5, 1.8);
    }

    [Theory, OnStores(Stores.Sqlite)]
    public async Task A_save_allocates_nothing_for_an_object_that_has_not_changed(string store)
    {
        await using var test = await TestStore.CreateAsync(store, b => b.Map(new SongMap()));
        await test.SeedAsync(Enumerable.Range(0, 10_000).Select(n => new Song { Seconds = n }));
        await using var session = test.Store.OpenSession();
        var songs = await session.Query<Song>().ToListAsync();

        Assert.InRange(await BytesAsync(() => session.SaveAsync()), 1, songs.Count * 12);
    }

    [Theory, OnStores(Stores.Sqlite)]
    public async Task A_find_in_a_new_session_allocates_at_most_two_kilobytes(string store)
    {
        await using var test = await TestStore.CreateAsync(store, b => b.Map(new SongMap()));
        await test.SeedAsync(new Song());
        await using DataSession warm = test.Store.OpenSession();
        await warm.GetAsync<Song>(1);

        Assert.InRange(await BytesAsync(() => test.Store.OpenSession().GetAsync<Song>(1).AsTask()), 1, 2048);
    }

    [Theory, OnStores(Stores.Sqlite)]
    public async Task A_chain_of_any_length_costs_the_same_for_each_link(string store)
    {
        var (few, many) = (await ChainAsync(store, 3_000), await ChainAsync(store, 30_000));

        Assert.InRange(many.Save / few.Save, 0.5, 1.5);
        Assert.InRange(many.Load / few.Load, 0.5, 1.5);
    }

    private static async Task<(double Save, double Load)> ChainAsync(string store, int length)
    {
        await using var test = await TestStore.CreateAsync(store, b => b.Map(new LinkMap()));
        var save = await BytesAsync(() => test.SeedAsync(Enumerable.Range(1, length).Aggregate((Link?)null, (previous, _) => new() { Previous = previous })!));
        var load = await BytesAsync(() => InSessionAsync(test, session => session.Query<Link>().ToListAsync()));
        return (save / length, load / length);
    }

    private static async Task InSessionAsync(TestStore test, Func<DataSession, Task> work)
    {
        await using var session = test.Store.OpenSession();
        await work(session);
    }

    private static async Task<double> BytesAsync(Func<Task> work)
    {
        await work();
        var before = GC.GetAllocatedBytesForCurrentThread();
        var task = work();
        var bytes = GC.GetAllocatedBytesForCurrentThread() - before;
        Assert.True(task.IsCompleted, "The work went on in another thread, where its bytes were not counted.");
        await task;
        return bytes;
    }

    private static List<Song> Read(DbCommand command)
    {
        List<Song> songs = [];
        using var reader = command.ExecuteReader();
        while (reader.Read())
        {
            songs.Add(new() { Id = reader.GetInt32(0), Name = reader.GetString(1), Composer = reader.GetString(2), Seconds = reader.GetInt32(3), Price = reader.GetDecimal(4) });
        }

        return songs;
    }

    public sealed class Song
    {
        public int Id { get; init; }

        public string Name { get; init; } = "";

        public string? Composer { get; init; }

        public int Seconds { get; init; }

        public decimal Price { get; init; }
    }

    public sealed class Link
    {
        public int Id { get; init; }

        public Link? Previous { get; init; }
    }

    public sealed partial class SongMap : Map<Song>;

    public sealed partial class LinkMap : Map<Link>;
}
