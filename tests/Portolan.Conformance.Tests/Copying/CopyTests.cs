namespace Portolan.Conformance.Tests.Copying;

public sealed class CopyTests
{
    [Theory, EveryStore]
    public async Task A_copy_there_and_back_keeps_keys_cycles_and_hidden_rows_under_other_names(string store)
    {
        await using var source = await SeededAsync();
        await using var middle = await TestStore.CreateAsync(store, b => Maps(b, isOther: true).UseNaming(Naming.SnakeCase), createSchema: false);
        await using var back = await TestStore.CreateAsync(Stores.Memory, b => Maps(b));

        Assert.Equal(11, await source.Store.CopyToAsync(middle.Store));
        await middle.Store.CopyToAsync(back.Store);

        const string Expected = "1 Empty Wood captain  flags  calls ; 2 Argo Steel captain 3 flags a,b calls Bari; 3 Sunk Wood captain  flags  calls ; 2 on 2 mentor 3 ; 3 on 2 mentor 2 Adriatic";
        Assert.Equal([Expected, Expected, Expected], [await DescribeAsync(source.Store), await DescribeAsync(middle.Store), await DescribeAsync(back.Store)]);
        var next = new Sailor("Next", new Ship("Next", 1));
        await using var session = middle.Store.OpenSession(1);
        session.Add(next);
        await session.SaveAsync();
        Assert.True(next.Id > 3 && next.Ship.Value.Id > 3);
    }

    [Theory, EveryStore]
    public async Task A_cycle_with_no_optional_link_is_copied(string store)
    {
        const int Count = 2500;
        await using var source = await TestStore.CreateAsync(Stores.Memory, b => b.Map(new KnotMap(isTied: false)));
        await using var target = await TestStore.CreateAsync(store, b => b.Map(new KnotMap()));
        List<Knot> knots = [.. Enumerable.Range(1, Count).Select(id => new Knot(id, (id % Count) + 1))];
        await source.SeedAsync(knots);
        var progress = new Recorder();

        await source.Store.CopyToAsync(target.Store, progress);

        await using var session = target.Store.OpenSession();
        Assert.Equal(knots, await session.Query<Knot>().OrderBy(k => k.Id).ToListAsync());
        Assert.Equal([new("Knot", 1000, 1000, 0, 1), new("Knot", 2000, 2000, 0, 1), new("Knot", Count, Count, 1, 1)], progress.Reports);

        // The checks hold again afterwards.
        session.Add(new Knot(0, NextId: -5));
        await Assert.ThrowsAsync<ForeignKeyException>(() => session.SaveAsync());
    }

    [Theory, EveryStore]
    public async Task A_broken_link_in_such_a_cycle_is_still_refused(string store)
    {
        await using var source = await TestStore.CreateAsync(Stores.Memory, b => b.Map(new KnotMap(isTied: false)));
        await using var target = await TestStore.CreateAsync(store, b => b.Map(new KnotMap()));
        await source.SeedAsync(new Knot(1, 2), new Knot(2, 3));

        await Assert.ThrowsAsync<ForeignKeyException>(() => source.Store.CopyToAsync(target.Store));
        await using var session = target.Store.OpenSession();
        Assert.False(await session.Query<Knot>().AnyAsync());
    }

    [Theory, EveryStore]
    public async Task A_copy_that_fails_or_is_cancelled_leaves_the_target_as_it_was(string store)
    {
        await using var source = await SeededAsync();
        await using var target = await TestStore.CreateAsync(store, b => Maps(b, isOther: true));
        using var cancellation = new CancellationTokenSource();

        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => source.Store.CopyToAsync(target.Store, new Recorder(CancelLate), cancellation.Token));
        Assert.Equal("", await DescribeAsync(target.Store));

        await target.SeedAsync(new Harbour("Bari"));
        await Assert.ThrowsAsync<DuplicateKeyException>(() => source.Store.CopyToAsync(target.Store));
        Assert.Equal("", await DescribeAsync(target.Store));

        void CancelLate(CopyProgress progress)
        {
            if (progress.TablesDone == progress.TableCount - 1)
            {
                cancellation.Cancel();
            }
        }
    }

    [Fact]
    public async Task A_value_that_the_target_cannot_hold_is_refused_by_its_member()
    {
        await using var source = await SeededAsync();
        await using var target = await TestStore.CreateAsync(Stores.Memory, b => Maps(b, isOther: true));
        await using var session = source.Store.OpenSession(tenant: 1);
        session.Add(new Ship("Much too long", 1));
        await session.SaveAsync();

        Assert.Contains("Ship.Name", (await Assert.ThrowsAsync<InvalidEntityException>(() => source.Store.CopyToAsync(target.Store))).Message);
    }

    [Fact]
    public async Task A_target_that_lacks_a_class_is_refused()
    {
        await using var source = await SeededAsync();
        await using var target = await TestStore.CreateAsync(Stores.Memory, b => b.Map(new HarbourMap()));

        Assert.Contains("Ship", (await Assert.ThrowsAsync<MappingException>(() => source.Store.CopyToAsync(target.Store))).Message);
        await Assert.ThrowsAsync<ArgumentException>(() => source.Store.CopyToAsync(source.Store));
    }

    [Fact]
    public async Task Changes_to_the_source_during_a_copy_are_not_in_it()
    {
        await using var source = await SeededAsync();
        await using var target = await TestStore.CreateAsync(Stores.Memory, b => Maps(b));
        await using var session = source.Store.OpenSessionForAllTenants();
        var before = await DescribeAsync(source.Store);

        await source.Store.CopyToAsync(target.Store, new Recorder(_ => Assert.True(session.Query<Sailor>().UpdateAsync(u => u.Set(s => s.Mentor, (Ref<Sailor>?)null)).IsCompletedSuccessfully)));
        Assert.Equal(before, await DescribeAsync(target.Store));
    }

    private static DataStoreBuilder Maps(DataStoreBuilder builder, bool isOther = false) => builder.Map(new ShipMap(isOther), new SailorMap(), new PilotMap(), new HarbourMap());

    /// <summary>The first sailor is deleted, so that a store which made up its own keys would show.</summary>
    private static async Task<TestStore> SeededAsync()
    {
        var test = await TestStore.CreateAsync(Stores.Memory, b => Maps(b));
        await using var session = test.Store.OpenSessionForAllTenants();
        var gone = new Sailor("Gone", new Ship("Empty", 1));
        session.Add(gone);
        await session.SaveAsync();
        session.Remove(gone);
        var argo = new Ship("Argo", 1) { Hull = Hull.Steel, Flags = { "a", "b" }, Harbours = { new("Bari") } };
        var (hand, pilot, sunk) = (new Sailor("Hand", argo), new Pilot("Pilot", argo, "Adriatic"), new Ship("Sunk", 2));
        foreach (var entity in new object[] { hand, pilot, sunk, new Harbour("Split") })
        {
            session.Add(entity);
            await session.SaveAsync();
        }

        (argo.Captain, hand.Mentor, pilot.Mentor) = (pilot, pilot, hand);
        session.Remove(sunk);
        await session.SaveAsync();
        return test;
    }

    private static async Task<string> DescribeAsync(DataStore store)
    {
        await using var session = store.OpenSessionForAllTenants();
        var ships = await session.Query<Ship>().IgnoreFilter("deleted").OrderBy(s => s.Id).Include(s => s.Harbours).ToListAsync();
        var sailors = await session.Query<Sailor>().OrderBy(s => s.Id).ToListAsync();
        return string.Join("; ", ships
            .Select(s => $"{s.Id} {s.Name} {s.Hull} captain {s.Captain?.Key} flags {string.Join(",", s.Flags)} calls {string.Join(",", s.Harbours.Value.Select(h => h.Id))}")
            .Concat(sailors.Select(s => $"{s.Id} on {s.Ship.Key} mentor {s.Mentor?.Key} {(s as Pilot)?.Waters}")));
    }

    private sealed class Recorder(Action<CopyProgress>? then = null) : IProgress<CopyProgress>
    {
        public List<CopyProgress> Reports { get; } = [];

        public void Report(CopyProgress value)
        {
            Reports.Add(value);
            then?.Invoke(value);
        }
    }
}
