using System.Collections.Frozen;
using System.Collections.Immutable;
using System.Collections.ObjectModel;

namespace Portolan.Conformance.Tests.Mapping;

/// <summary>Collections whose items have no key of their own.</summary>
public sealed partial class CollectionTests
{
    [Theory, EveryStore]
    public async Task A_list_of_scalars_keeps_its_order_its_repeats_and_its_nulls(string store)
    {
        await using var test = await CreateAsync(store);
        await test.SeedAsync(new Recipe { Id = 1, Tags = { "b", "a", "b" }, Scores = { 3, null } }, new Recipe { Id = 2 });

        var changed = await test.ChangeAsync<Recipe>(1, r => r.Tags.Insert(1, "c"));

        Assert.Equal(["b", "c", "a", "b"], changed.Tags);
        Assert.Equal([3, null], changed.Scores);
        Assert.Equal(1, Assert.Single(await test.ListAsync<Recipe>(r => r.Tags.Contains("c"))).Id);
        Assert.Equal(2, Assert.Single(await test.ListAsync<Recipe>(r => r.Tags.Count == 0)).Id);
        Assert.Equal(["b"], (await test.ChangeAsync<Recipe>(1, r => r.Tags.RemoveRange(0, 3))).Tags);
        await Assert.ThrowsAsync<InvalidEntityException>(() => test.ChangeAsync<Recipe>(1, r => r.Tags.Add(new('x', 31))));
    }

    [Theory, EveryStore]
    public async Task A_dictionary_is_rows_of_name_and_value_whose_names_differ_by_case_and_spaces(string store)
    {
        await using var test = await CreateAsync(store);
        await test.SeedAsync(new Recipe { Id = 1, Facts = { ["salt"] = "1", ["Salt"] = "2", ["salt "] = "3", [""] = "4" } }, new Recipe { Id = 2 });

        var changed = await test.ChangeAsync<Recipe>(1, r =>
        {
            r.Facts.Remove("Salt");
            (r.Facts["salt"], r.Facts["fat"]) = ("9", "0");
        });

        Assert.Equal(new Dictionary<string, string> { ["salt"] = "9", ["salt "] = "3", [""] = "4", ["fat"] = "0" }, changed.Facts);
        Assert.Equal(1, Assert.Single(await test.ListAsync<Recipe>(r => r.Facts.ContainsKey("fat") && r.Facts["salt"] == "9")).Id);
        await test.AssertLoadsUnchangedAsync<Recipe>();
        await test.RemoveAsync<Recipe>(1);
        await test.SeedAsync(new Recipe { Id = 1 });
        Assert.Empty((await test.ReadAsync<Recipe>(1)).Facts);
    }

    [Theory, EveryStore]
    public async Task Values_in_a_list_or_dictionary_may_have_members_and_lists_of_their_own(string store)
    {
        await using var test = await CreateAsync(store);
        await test.SeedAsync(new Recipe { Id = 1, Steps = { new("chop", 1, ["knife", "board"]), new("fry", 2, ["pan"]) }, Cooks = { [DayOfWeek.Friday] = new("Ada", 3) } });

        var changed = await test.ChangeAsync<Recipe>(1, r =>
        {
            r.Steps.Reverse();
            r.Steps[0].Tools.Add("lid");
            r.Steps.Add(new("eat", 3, ["fork"]));
            r.Cooks[DayOfWeek.Monday] = new("Bo", 1);
        });

        Assert.Equal(["fry 2 pan,lid", "chop 1 knife,board", "eat 3 fork"], changed.Steps.Select(s => $"{s.Text} {s.Position} {string.Join(',', s.Tools)}"));
        Assert.Equal([new("Bo", 1), new("Ada", 3)], changed.Cooks.Values);
        Assert.Single(await test.ListAsync<Recipe>(r => r.Steps.Any(s => s.Text == "eat")));
        Assert.Equal(["knife", "board"], (await test.ChangeAsync<Recipe>(1, r => r.Steps.RemoveAt(0))).Steps[0].Tools);
        await test.RemoveAsync<Recipe>(1);
    }

    [Theory, EveryStore]
    public async Task A_dictionary_may_hold_objects_with_keys(string store)
    {
        await using var test = await CreateAsync(store);
        await test.SeedAsync(new Recipe { Id = 1, Photos = { ["front"] = new(), ["back"] = new() } });
        var before = await test.ReadAsync<Recipe>(1);

        var changed = await test.ChangeAsync<Recipe>(1, r =>
        {
            r.Photos.Remove("front", out var photo);
            r.Photos["side"] = photo!;
        });

        Assert.Equal(["back", "side"], changed.Photos.Keys.Order());
        Assert.Equal(before.Photos["front"].Id, changed.Photos["side"].Id);
    }

    [Theory, EveryStore]
    public async Task Every_kind_of_collection_comes_back(string store)
    {
        await using var test = await TestStore.CreateAsync(store, b => b.Map(new KindsMap()));
        var kinds = new Kinds(1, [2, 1], [2, 1], [2, 1], [2, 1], new([2, 1]), new([1, 2]), [2, 1], new HashSet<int> { 2 }, FrozenSet.Create(2), ImmutableDictionary<int, int>.Empty.Add(2, 1));
        await test.SeedAsync(kinds);

        var loaded = await test.ReadAsync<Kinds>(1);

        Assert.All<IEnumerable<int>>([loaded.Array, loaded.Sequence, loaded.Fixed, loaded.Watched, loaded.Queue, loaded.Stack, loaded.Own], items => Assert.Equal([2, 1], items));
        Assert.Equal((2, 2, 1), (Assert.Single(loaded.Set), Assert.Single(loaded.Frozen), loaded.Table[2]));
        await test.AssertLoadsUnchangedAsync<Kinds>();
    }

    private static Task<TestStore> CreateAsync(string store) => TestStore.CreateAsync(store, b => b.Map(new RecipeMap()));

    public sealed record Step(string Text, int Position, List<string> Tools);

    public sealed record Cook(string Name, int Stars);

    public sealed class Photo
    {
        public int Id { get; private set; }
    }

    public sealed class Recipe
    {
        public int Id { get; init; }

        public List<string> Tags { get; } = [];

        public List<int?> Scores { get; } = [];

        public List<Step> Steps { get; } = [];

        public Dictionary<string, string> Facts { get; } = [];

        public SortedDictionary<DayOfWeek, Cook> Cooks { get; } = [];

        public Dictionary<string, Photo> Photos { get; } = [];
    }

    // doc: mapping-collections
    public sealed partial class RecipeMap : Map<Recipe>
    {
        protected override void Configure(MapBuilder<Recipe> map)
        {
            map.Owns(r => r.Tags, tag => tag.Member(t => t).Column("Tag").MaxLength(30));
            map.Owns(r => r.Facts).Table("Nutrition").NameColumn("Nutrient", maxLength: 50);
        }
    }
    // end

    private sealed class Numbers : Collection<int>;

    private sealed record Kinds(
        int Id, int[] Array, IEnumerable<int> Sequence, ImmutableArray<int> Fixed, ObservableCollection<int> Watched, Queue<int> Queue, Stack<int> Stack, Numbers Own,
        IReadOnlySet<int> Set, FrozenSet<int> Frozen, IImmutableDictionary<int, int> Table);

    private sealed partial class KindsMap : Map<Kinds>;
}
