namespace Portolan.Conformance.Tests.Mapping;

public sealed partial class ValueObjectTests
{
    [Theory, EveryStore]
    public async Task Nested_and_optional_values_are_saved_changed_and_queried(string store)
    {
        await using var test = await CreateAsync(store);
        await test.SeedAsync(new Shop { Id = 1, Site = new("Oslo", new(59.9, 10.7)) }, new Shop { Id = 2, Site = new("Rome", null) }, new Shop { Id = 3 });

        Assert.Equal([new("Oslo", new(59.9, 10.7)), new("Rome", null), null], (await test.ListAsync<Shop>(s => true)).Select(s => s.Site));
        Assert.Equal(1, Assert.Single(await test.ListAsync<Shop>(s => s.Site!.Point!.Value.North > 50)).Id);
        Assert.Equal(3, Assert.Single(await test.ListAsync<Shop>(s => s.Site == null)).Id);
        Assert.Null((await test.ChangeAsync<Shop>(1, s => s.Site = null)).Site);
        Assert.Equal(new("Bern", new(0, 0)), (await test.ChangeAsync<Shop>(3, s => s.Site = new("Bern", new(0, 0)))).Site);
        await test.AssertLoadsUnchangedAsync<Shop>();
    }

    [Theory, EveryStore]
    public async Task A_value_whose_members_are_all_null_differs_from_an_absent_one(string store)
    {
        await using var test = await CreateAsync(store);
        await test.SeedAsync(new Shop { Id = 1, Contact = new() }, new Shop { Id = 2 });

        Assert.NotNull(Assert.Single(await test.ListAsync<Shop>(s => s.Contact != null)).Contact);
        Assert.Null((await test.ReadAsync<Shop>(2)).Contact);
        Assert.Null((await test.ChangeAsync<Shop>(1, s => s.Contact = null)).Contact);
    }

    [Theory, EveryStore]
    public async Task With_no_presence_column_an_all_null_value_is_refused(string store)
    {
        await using var test = await CreateAsync(store, map => map.Member(s => s.Contact).WithoutPresenceColumn());
        await test.SeedAsync(new Shop { Id = 1, Contact = new() { Phone = "1" } });

        var error = await Assert.ThrowsAsync<InvalidEntityException>(() => test.ChangeAsync<Shop>(1, s => s.Contact!.Phone = null));

        Assert.Contains("Shop.Contact", error.Message);
        Assert.Equal("1", (await test.ReadAsync<Shop>(1)).Contact!.Phone);
    }

    [Theory, EveryStore]
    public async Task A_value_may_hold_a_reference_and_a_list(string store)
    {
        await using var test = await CreateAsync(store);
        await test.SeedAsync(new Shop { Id = 1, Lease = new(new Owner(5, "Ada"), [2024]) }, new Shop { Id = 2 });
        await test.SeedAsync(new Owner(6, "Bo"));

        var lease = (await test.ChangeAsync<Shop>(1, s => s.Lease!.Years.Add(2025))).Lease!;

        Assert.Equal(5, lease.Landlord.Key);
        Assert.Equal([2024, 2025], lease.Years);
        Assert.Equal(1, Assert.Single(await test.ListAsync<Shop>(s => s.Lease!.Landlord.Value.Name == "Ada")).Id);
        Assert.Null((await test.ChangeAsync<Shop>(1, s => s.Lease = null)).Lease);
        Assert.Empty((await test.ChangeAsync<Shop>(1, s => s.Lease = new(new Owner(7, "Cy"), []))).Lease!.Years);
    }

    [Theory, EveryStore]
    public async Task A_value_of_a_derived_class_is_refused_since_its_own_members_would_be_lost(string store)
    {
        await using var test = await CreateAsync(store);

        var error = await Assert.ThrowsAsync<InvalidEntityException>(() => test.SeedAsync(new Shop { Contact = new PostalContact { Box = 3 } }));

        Assert.Contains("Shop.Contact: It holds a PostalContact", error.Message);
    }

    [Theory, EveryStore]
    public async Task Owns_configures_a_value_and_its_rules_name_the_path(string store)
    {
        await using var test = await CreateAsync(store, map => map.Owns(s => s.Site, site =>
        {
            site.Member(s => s.City).MaxLength(4).Must(city => city != "Troy", "It is gone.").Unique();
            site.Rule(s => s.Point is not { North: > 90 }, "It is off the map.");
        }));
        await test.SeedAsync(new Shop(), new Shop(), new Shop { Site = new("Oslo", null) });

        var error = await Assert.ThrowsAsync<InvalidEntityException>(() => test.SeedAsync(new Shop { Site = new("Troy", new(91, 0)) }));

        Assert.Contains("Shop.Site.City: It is gone.", error.Message);
        Assert.Contains("Shop.Site: It is off the map.", error.Message);
        await Assert.ThrowsAsync<DuplicateKeyException>(() => test.SeedAsync(new Shop { Site = new("Oslo", null) }));
    }

    [Theory, EveryStore]
    public async Task An_owned_value_may_have_a_table_of_its_own(string store)
    {
        await using var test = await CreateAsync(store, map => map.Owns(s => s.Site).Table("Premises").ForeignKey("ShopId"));
        await test.SeedAsync(new Shop { Id = 1, Site = new("Oslo", null) }, new Shop { Id = 2 });

        Assert.Null((await test.ChangeAsync<Shop>(1, s => s.Site = null)).Site);
        Assert.Equal(new("Rome", new(1, 2)), (await test.ChangeAsync<Shop>(2, s => s.Site = new("Rome", new(1, 2)))).Site);
        Assert.Equal(2, Assert.Single(await test.ListAsync<Shop>(s => s.Site != null)).Id);
    }

    private static Task<TestStore> CreateAsync(string store, Action<MapBuilder<Shop>>? configure = null) =>
        TestStore.CreateAsync(store, b => b.Map(new ShopMap(configure), new OwnerMap()));

    private readonly record struct Point(double North, double East);

    private sealed record Site(string City, Point? Point);

    private class Contact
    {
        public string? Phone { get; set; }

        public string? Email { get; set; }
    }

    private sealed class PostalContact : Contact
    {
        public int Box { get; init; }
    }

    private sealed record Lease(Ref<Owner> Landlord, List<int> Years);

    private sealed record Owner(int Id, string Name);

    private sealed class Shop
    {
        public int Id { get; init; }

        public Site? Site { get; set; }

        public Contact? Contact { get; set; }

        public Lease? Lease { get; set; }
    }

    private sealed partial class ShopMap(Action<MapBuilder<Shop>>? configure) : Configured<Shop>(configure);

    private sealed partial class OwnerMap() : Configured<Owner>(map => map.Key(o => o.Id).Assigned());
}
