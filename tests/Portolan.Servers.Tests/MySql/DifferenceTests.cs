using System.Text.Json.Serialization;

namespace Portolan.Servers.Tests.MySql;

/// <summary>Cases that one of the two servers would get wrong if it had the other's SQL, or its own plainest.</summary>
public sealed partial class DifferenceTests
{
    private const string Awkward = "it's \\ \"Zoë\" 😀";

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Theory, OnStores(Stores.MySql)]
    public async Task Json_keeps_its_digits_and_the_order_of_its_members(string store)
    {
        await using var test = await TestStore.CreateAsync(store, b => b.Map(new DrawingMap()));
        var shape = new Circle(1.2345678901234567890123456789m);

        await test.SeedAsync(new Drawing(1, shape));

        await using var session = test.Store.OpenSession();
        Assert.Equal(shape, (await session.GetAsync<Drawing>(1, Token)).Shape);
    }

    [Theory, OnStores(Stores.MySql)]
    public async Task The_least_integer_can_be_divided(string store)
    {
        await using var test = await CreateAsync(store, new Page(1, "", long.MinValue), new Page(2, "", long.MaxValue));
        await using var session = test.Store.OpenSession();

        Assert.Equal([long.MinValue, long.MaxValue / 2], await session.Query<Page>().OrderBy(p => p.Id).Select(p => p.Size / p.Id).ToListAsync(Token));
    }

    [Theory, OnStores(Stores.MySql)]
    public async Task Texts_longer_than_the_sort_buffer_can_be_sorted_and_grouped(string store)
    {
        var tail = new string('x', 1_000_000);
        await using var test = await CreateAsync(store, new Page(1, "b" + tail, 2), new Page(2, "a" + tail, 1), new Page(3, "b" + tail, 3));
        await using var session = test.Store.OpenSession();
        var pages = session.Query<Page>().ReadOnly();

        Assert.Equal([2, 1, 3], (await pages.OrderBy(p => p.Size).ToListAsync(Token)).Select(p => p.Id));
        Assert.Equal([2, 1, 3], await pages.OrderBy(p => p.Body).Select(p => p.Id).ToListAsync(Token));
        Assert.Equal([2, 1], (await pages.OrderBy(p => p.Body).Take(2).ToListAsync(Token)).Select(p => p.Id));
        Assert.Equal([1, 2], (await pages.GroupBy(p => p.Body).Select(g => g.Count()).ToListAsync(Token)).Order());
        Assert.Equal(2, (await pages.Select(p => p.Body).Distinct().ToListAsync(Token)).Count);
    }

    [Theory, OnStores(Stores.MySql)]
    public async Task Long_texts_can_be_trimmed_and_cut(string store)
    {
        var words = string.Concat(Enumerable.Repeat("Ðe word ", 100_000)) + "end";
        await using var test = await CreateAsync(store, new Page(1, $" {words} ", 0));
        await using var session = test.Store.OpenSession();

        Assert.Equal(words, await session.Query<Page>().Select(p => p.Body.Trim()).SingleAsync(Token));
        Assert.Equal(words + " ", await session.Query<Page>().Select(p => p.Body.Substring(1)).SingleAsync(Token));
    }

    [Theory, OnStores(Stores.MySql)]
    public async Task Defaults_are_added_to_a_filled_table_and_outlast_a_change_to_it(string store)
    {
        await using var test = await TestStore.CreateAsync(store, b => b.Map(new StampedMap()), createSchema: false);
        await test.Database.ExecuteAsync("CREATE TABLE Stamped (Id INT PRIMARY KEY); INSERT INTO Stamped VALUES (1)");

        await test.Store.Schema.CreateAsync(Token);
        await test.Database.ExecuteAsync("ALTER TABLE Stamped ADD Extra INT; ALTER TABLE Stamped FORCE; INSERT INTO Stamped (Id) VALUES (2)");

        await using var session = test.Store.OpenSession();
        var rows = await session.Query<Stamped>().ToListAsync(Token);
        Assert.Equal([(Awkward, Awkward), (Awkward, Awkward)], rows.Select(r => (r.Brief, r.Full)));
        Assert.All(rows, r => Assert.InRange(r.At, DateTimeOffset.UtcNow.AddHours(-1), DateTimeOffset.UtcNow.AddHours(1)));
    }

    private static async Task<TestStore> CreateAsync(string store, params Page[] pages)
    {
        var test = await TestStore.CreateAsync(store, b => b.Map(new PageMap()));
        await test.SeedAsync(pages);
        return test;
    }

    public sealed record Page(int Id, string Body, long Size);

    public sealed record Stamped(int Id, string Brief, string Full, DateTimeOffset At);

    public sealed record Drawing(int Id, Shape Shape);

    [JsonDerivedType(typeof(Circle), "circle")]
    public abstract record Shape;

    public sealed record Circle(decimal R) : Shape;

    [JsonSerializable(typeof(Shape))]
    private sealed partial class ShapeJson : JsonSerializerContext;

    private sealed partial class PageMap : Map<Page>;

    private sealed partial class DrawingMap : Map<Drawing>
    {
        protected override void Configure(MapBuilder<Drawing> map) => map.Member(d => d.Shape).AsJson(ShapeJson.Default.Shape);
    }

    private sealed partial class StampedMap : Map<Stamped>
    {
        protected override void Configure(MapBuilder<Stamped> map)
        {
            map.Member(s => s.Brief).MaxLength(40).Default(Awkward);
            map.Member(s => s.Full).Default(Awkward);
            map.Member(s => s.At).DefaultNow();
        }
    }
}
