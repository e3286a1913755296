namespace Portolan.Conformance.Tests.UnitOfWork;

/// <summary>One foreign key with every kind of member on it: a scalar, a plain reference and a plain list.</summary>
public sealed partial class RelationSideTests
{
    [Theory, EveryStore]
    public async Task Whichever_member_is_changed_the_others_follow(string store)
    {
        await using var test = await CreateAsync(store);
        await test.SeedAsync(new Team { Players = { new(), new(), new(), new() } }, new Team());
        await using var session = test.Store.OpenSession();
        var from = await session.GetAsync<Team>(1);
        Player[] players = [.. from.Players];

        players[0].TeamId = 2;
        await session.SaveAsync();
        var to = players[0].Team!;
        players[1].Team = to;
        to.Players.Add(players[2]);
        from.Players.Remove(players[3]);
        await session.SaveAsync();

        Assert.Empty(from.Players);
        Assert.Equal([1, 2, 3], to.Players.Select(p => p.Id).Order());
        Assert.Equal([(2, to), (2, to), (2, to), (null, null)], players.Select(p => (p.TeamId, p.Team)));
        Assert.Equal(0, await session.CountSaveAsync());
        Assert.Equal([2, 2, 2, null], (await test.AllAsync<Player>()).Select(p => p.TeamId));
    }

    [Theory, EveryStore]
    public async Task A_list_and_a_reference_that_disagree_are_refused(string store)
    {
        await using var test = await CreateAsync(store);
        await using var session = test.Store.OpenSession();
        session.Add(new Team { Players = { new() { Team = new() } } });

        Assert.Equal("Team", Assert.Single((await Assert.ThrowsAsync<InvalidEntityException>(() => session.SaveAsync())).Errors).Member);
    }

    [Theory, EveryStore]
    public async Task A_part_whose_key_holds_its_owners_can_move_and_other_keys_cannot_change(string store)
    {
        await using var test = await CreateAsync(store);
        await test.SeedAsync(new Basket { Items = { new() { Product = "tea" }, new() { Product = "jam" } } });
        await using var session = test.Store.OpenSession();
        var (from, to) = (await session.GetAsync<Basket>(1), new Basket());
        var (jam, tea) = (from.Items[0], from.Items[1]);

        from.Items.Remove(tea);
        to.Items.Add(tea);
        session.Add(to);
        await session.SaveAsync();
        jam.Product = "oil";

        Assert.Contains("key cannot change", (await Assert.ThrowsAsync<InvalidEntityException>(() => session.SaveAsync())).Message);
        Assert.Equal(2, tea.BasketId);
        Assert.True(await test.AllAsync<Basket>() is [{ Items: [{ Product: "jam" }] }, { Items: [{ Product: "tea" }] }]);
    }

    [Theory, EveryStore]
    public async Task A_part_can_be_replaced_by_one_with_the_same_key(string store)
    {
        await using var test = await CreateAsync(store);
        await test.SeedAsync(new Basket { Items = { new() { Product = "tea", Count = 1 } } });

        await test.Store.RunAsync(async session => (await session.GetAsync<Basket>(1)).Items[0] = new() { Product = "tea", Count = 2 });

        Assert.True(await test.StoredAsync<Basket>(1) is { Items: [{ Count: 2 }] });
    }

    [Theory, EveryStore]
    public async Task A_branch_of_an_owned_tree_moves_with_its_twigs_and_raises_both_roots(string store)
    {
        await using var test = await CreateAsync(store);
        await test.SeedAsync(new Folder { Children = { new() { Children = { new() { Children = { new() } } } } } }, new Folder());
        await using var session = test.Store.OpenSession();
        var (from, to) = (await session.GetAsync<Folder>(1), await session.GetAsync<Folder>(2));

        to.Children.Add(from.Children[0].Children[0]);
        from.Children.Clear();
        await session.SaveAsync();

        Assert.Equal(4, (await test.AllAsync<Folder>()).Count);
        Assert.True(await test.StoredAsync<Folder>(1) is { Revision: 2, Children: [] });
        Assert.True(await test.StoredAsync<Folder>(2) is { Revision: 2, Children: [{ Children: [_] }] });
    }

    [Theory, EveryStore]
    public async Task A_root_that_is_put_inside_its_own_tree_is_refused(string store)
    {
        await using var test = await CreateAsync(store);
        await test.SeedAsync(new Folder { Children = { new() } });
        await using var session = test.Store.OpenSession();
        var root = await session.GetAsync<Folder>(1);

        root.Children[0].Children.Add(root);

        Assert.Contains("owns itself", (await Assert.ThrowsAsync<InvalidEntityException>(() => session.SaveAsync())).Message);
    }

    private static Task<TestStore> CreateAsync(string store) => TestStore.CreateAsync(store, b => b.Map(new TeamMap(), new PlayerMap(), new BasketMap(), new FolderMap()));

    public sealed class Team
    {
        public int Id { get; private set; }

        public List<Player> Players { get; } = [];
    }

    public sealed class Player
    {
        public int Id { get; private set; }

        public int? TeamId { get; set; }

        public Team? Team { get; set; }
    }

    public sealed class Basket
    {
        public int Id { get; private set; }

        public List<BasketItem> Items { get; } = [];
    }

    public sealed class BasketItem
    {
        public int BasketId { get; private set; }

        public required string Product { get; set; }

        public int Count { get; set; }
    }

    public sealed class Folder
    {
        public int Id { get; private set; }

        public int Revision { get; private set; }

        public List<Folder> Children { get; } = [];
    }

    public sealed partial class TeamMap : Map<Team>
    {
        protected override void Configure(MapBuilder<Team> map) => map.HasMany(t => t.Players);
    }

    public sealed partial class PlayerMap : Map<Player>;

    public sealed partial class BasketMap : Map<Basket>
    {
        protected override void Configure(MapBuilder<Basket> map) => map.Owns(b => b.Items, item =>
        {
            item.Key(i => i.BasketId, i => i.Product);
            item.Member(i => i.Product).MaxLength(20);
        });
    }

    public sealed partial class FolderMap : Map<Folder>
    {
        protected override void Configure(MapBuilder<Folder> map)
        {
            map.Owns(f => f.Children).ForeignKey("ParentId");
            map.Version(f => f.Revision);
        }
    }
}
