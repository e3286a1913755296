namespace Portolan.Conformance.Tests.Servers;

public sealed class GeneratedKeyTests
{
    [Theory, EveryStore]
    public async Task Each_generated_key_goes_to_its_own_object_even_among_equal_rows(string store)
    {
        await using var test = await TestStore.CreateAsync(store, Depot.Map);
        var jobs = Enumerable.Range(0, 300).Select(n => new Job($"job {n % 7}") { Steps = { new($"step {n}") } }).ToList();

        await test.SeedAsync(jobs);

        await using var session = test.Store.OpenSession();
        var stored = await session.Query<Job>().OrderBy(j => j.Id).ToListAsync();
        Assert.Equal(jobs.Select(j => (j.Id, j.Name, j.Steps[0])), stored.Select(j => (j.Id, j.Name, j.Steps.Single())));
    }

    [Theory, EveryStore]
    public async Task Sessions_that_insert_at_once_each_get_their_own_keys(string store)
    {
        await using var test = await TestStore.CreateAsync(store, Depot.Map);
        var batches = Enumerable.Range(0, 8).Select(b => Enumerable.Range(0, 50).Select(n => new Worker($"{b}/{n}")).ToList()).ToList();

        await Task.WhenAll(batches.Select(batch => Task.Run(() => test.SeedAsync(batch))));

        await using var session = test.Store.OpenSession();
        var stored = await session.Query<Worker>().OrderBy(w => w.Id).ToListAsync();
        Assert.Equal(batches.SelectMany(b => b).Select(w => (w.Id, w.Name)).Order(), stored.Select(w => (w.Id, w.Name)));
    }

    [Theory, EveryStore(2), EveryStore(1_000_000)]
    public async Task Later_keys_pass_an_explicit_one(string store, int key)
    {
        await using var test = await TestStore.CreateAsync(store, Depot.Map);
        Worker[] later = [new("a"), new("b"), new("c")];

        await test.SeedAsync(new Worker("given") { Id = key });
        await test.SeedAsync(later);

        Assert.All(later, worker => Assert.True(worker.Id > key));
        Assert.Equal(["given", "a", "b", "c"], await test.NamesAsync());
    }

    [Theory, EveryStore]
    public async Task A_low_explicit_key_does_not_turn_later_keys_back(string store)
    {
        await using var test = await TestStore.CreateAsync(store, Depot.Map);
        var later = new Worker("later");

        await test.SeedAsync(new Worker("high") { Id = 500 });
        await test.SeedAsync(new Worker("low") { Id = 5 });
        await test.SeedAsync(later);

        Assert.True(later.Id > 500);
    }

    [Theory, EveryStore]
    public async Task Explicit_and_generated_keys_do_not_collide_in_one_save(string store)
    {
        await using var test = await TestStore.CreateAsync(store, Depot.Map);

        await test.SeedAsync(new Worker("made"), new Worker("one") { Id = 1 }, new Worker("also made"), new Worker("two") { Id = 2 });

        Assert.Equal(["one", "two", "made", "also made"], await test.NamesAsync());
    }

    [Theory, EveryStore]
    public async Task Later_keys_pass_those_of_a_bulk_insert_and_an_upsert(string store)
    {
        await using var test = await TestStore.CreateAsync(store, Depot.Map);
        await using var session = test.Store.OpenSession();
        Worker afterBulk = new("after the bulk insert"), afterUpsert = new("after the upsert");

        await session.BulkInsertAsync(Enumerable.Range(1, 20).Select(id => new Worker("bulk") { Id = id }));
        await test.SeedAsync(afterBulk);
        await session.UpsertAsync(new Worker("upsert") { Id = 90_000 }, w => w.Id);
        await test.SeedAsync(afterUpsert);

        Assert.InRange(afterBulk.Id, 21, 89_999);
        Assert.True(afterUpsert.Id > 90_000);
    }

    [Theory, EveryServer]
    public async Task Open_transactions_with_explicit_keys_do_not_wait_for_each_other(string store)
    {
        await using var test = await TestStore.CreateAsync(store, Depot.Map);
        await using var session = test.Store.OpenSession();
        await using var transaction = await session.BeginTransactionAsync();
        session.Add(new Worker("first") { Id = 100_000 });
        await session.SaveAsync();

        await test.SeedAsync(new Worker("second") { Id = 900_000 });

        await transaction.CommitAsync();
        Assert.Equal(["first", "second"], await test.NamesAsync());
    }
}
