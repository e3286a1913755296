using Portolan.Conformance.Tests.Mapping;

namespace Portolan.Conformance.Tests.UnitOfWork;

/// <summary>Soft delete and named filters on owned classes.</summary>
public sealed partial class HiddenPartTests
{
    [Theory, EveryStore]
    public async Task A_part_that_leaves_its_list_is_marked_and_keeps_what_it_owns(string store)
    {
        await using var test = await CreateAsync(store);

        var board = await test.ChangeAsync<Board>(1, b => b.Cards.RemoveAt(0));

        Assert.True(board is { Version: 2, Cards: [{ Text: "b" }] });
        await using var session = test.Store.OpenSession();
        Assert.Equal(1, await session.Query<Board>().Select(b => b.Cards.Count).SingleAsync());
        Assert.False(await session.Query<Board>().AnyAsync(b => b.Cards.Any(c => c.Text == "a")));
        Assert.Null(await session.FindAsync<Card>(1));
        Assert.True(await session.Query<Board>().IgnoreFilter("deleted").ReadOnly().SingleAsync() is { Cards: [{ IsGone: true, Tags: ["x"] }, { IsGone: false }] });
    }

    [Theory, EveryStore]
    public async Task A_part_is_marked_by_every_way_to_remove_it_and_can_be_brought_back(string store)
    {
        await using var test = await CreateAsync(store);
        await using var session = test.Store.OpenSession();
        var board = await session.GetAsync<Board>(1);

        session.Remove(board.Cards[0]);
        await session.SaveAsync();
        Assert.Single(board.Cards);
        Assert.Equal(1, await session.Query<Card>().DeleteAsync());
        Assert.Empty((await session.GetAsync<Board>(1)).Cards);

        (await session.Query<Card>().IgnoreFilter("deleted").ToListAsync()).ForEach(card => card.IsGone = false);
        await session.SaveAsync();
        await session.ReloadAsync(board);
        Assert.True(board is { Version: 4, Cards: [{ Text: "a" }, { Text: "b" }] });
    }

    [Theory, EveryStore]
    public async Task A_part_that_moves_is_not_marked_and_a_rollback_takes_a_mark_back(string store)
    {
        await using var test = await CreateAsync(store);
        await using var session = test.Store.OpenSession();
        var board = await session.GetAsync<Board>(1);
        await using (await session.BeginTransactionAsync())
        {
            board.Cards.Clear();
            await session.SaveAsync();
        }

        Assert.True(board is { Version: 1, Cards: [{ IsGone: false }, { IsGone: false }] });
        session.Add(new Board { Cards = { board.Cards[0] } });
        board.Cards.RemoveAt(0);
        await session.SaveAsync();

        Assert.Equal(["b", "a"], (await test.ListAsync<Board>(b => true)).Select(b => Assert.Single(b.Cards).Text));
    }

    [Theory, EveryStore]
    public async Task Hidden_parts_outlive_a_save_of_their_owner_and_go_with_its_row(string store)
    {
        await using var test = await CreateAsync(store);
        await test.SeedAsync(new Board { Cards = { new("c") { IsGone = true, Tags = { "y" } }, new("draft") } });
        await test.ChangeAsync<Board>(1, b => (b.Cards[0].Text, b.Cards[1].IsGone) = ("draft", true));
        Assert.True(await test.ChangeAsync<Board>(1, b => b.Cards.Add(new("d"))) is { Cards: [{ Text: "d" }] });
        await using var session = test.Store.OpenSession();
        var cards = session.Query<Card>().IgnoreFilter("deleted").IgnoreFilter("final");
        Assert.Equal(5, await cards.CountAsync());

        await test.RemoveAsync<Board>(1);
        Assert.Equal(2, await cards.CountAsync());
        await session.Query<Board>().DeleteAsync();
        Assert.Equal(0, await cards.CountAsync());
    }

    [Theory, EveryStore]
    public async Task A_part_that_is_replaced_under_its_key_is_not_marked(string store)
    {
        await using var test = await CreateAsync(store);

        Assert.True(await test.ChangeAsync<Board>(1, b => b.Cards[0] = new("z") { Id = 1 }) is { Cards: [{ Id: 1, Text: "z", Tags: [] }, { Text: "b" }] });
    }

    [Fact]
    public void A_part_whose_place_cannot_be_shared_cannot_be_hidden()
    {
        var error = Assert.Throws<MappingException>(() => new DataStoreBuilder().UseMemory().Map(new FrameMap(), new CardMap()).Build());

        Assert.Contains("would still take up its place in Frame.Card", error.Message);
    }

    private static async Task<TestStore> CreateAsync(string store)
    {
        var test = await TestStore.CreateAsync(store, b => b.Map(new BoardMap(), new CardMap()));
        await test.SeedAsync(new Board { Cards = { new("a") { Tags = { "x" } }, new("b") } });
        return test;
    }

    public sealed class Board
    {
        public int Id { get; init; }

        public int Version { get; init; }

        public List<Card> Cards { get; } = [];
    }

    public sealed class Card(string text)
    {
        public int Id { get; init; }

        public string Text { get; set; } = text;

        public bool IsGone { get; set; }

        public List<string> Tags { get; } = [];
    }

    public sealed record Frame(int Id, Card Card);

    public sealed partial class BoardMap : Map<Board>
    {
        protected override void Configure(MapBuilder<Board> map)
        {
            map.Version();
            map.Owns(b => b.Cards).KeepOrder();
        }
    }

    public sealed partial class CardMap : Map<Card>
    {
        protected override void Configure(MapBuilder<Card> map)
        {
            map.SoftDelete(c => c.IsGone);
            map.Filter("final", c => c.Text != "draft");
        }
    }

    public sealed partial class FrameMap : Map<Frame>
    {
        protected override void Configure(MapBuilder<Frame> map) => map.Owns(f => f.Card);
    }
}
