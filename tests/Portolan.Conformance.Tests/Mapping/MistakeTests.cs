using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.RegularExpressions;
using Microsoft.Extensions.Logging;

namespace Portolan.Conformance.Tests.Mapping;

/// <summary>Maps are checked before any store is touched, so these run once.</summary>
public sealed partial class MistakeTests
{
    private static readonly Dictionary<string, Action<MapBuilder<Band>>> BandMistakes = new()
    {
        ["no field answers to \"_nmae\".*Name one of Id, Name,"] = map => map.Field("_nmae"),
        ["no field answers to \"Shout\""] = map => map.Member(b => b.Shout).Column("X"),
        ["no field answers to \"_gone\""] = map => map.Ignore("_gone"),
        ["does not name a member. Write a plain path"] = map => map.Member(b => b.Name.Trim()),
        ["Label.Name lies inside Label, which is not a value object"] = map => map.Member(b => b.Label!.Value.Name).MaxLength(3),
        ["Band.Year .* MaxLength is for text and bytes"] = map => map.Member(b => b.Year).MaxLength(4),
        ["Band.Name .* Precision is for decimals"] = map => map.Member(b => b.Name).Precision(4, 2),
        ["Band.Name .* AsText is for enums"] = map => map.Member(b => b.Name).AsText(),
        ["Band.Year .* Utc is for a DateTime"] = map => map.Member(b => b.Year).Utc(),
        ["Band.Year .* StoreCollation is for text"] = map => map.Member(b => b.Year).StoreCollation(),
        [@"MaxLength\(0\). Give a length of at least 1"] = map => map.Member(b => b.Name).MaxLength(0),
        [@"Precision\(2, 3\). Give from 1 to 29 digits"] = map => map.Member(b => b.Fee).Precision(2, 3),
        ["converted to Version, which no store keeps"] = map => map.Member(b => b.Year).Convert(y => new Version(y, 0), v => v.Major),
        ["Band.Year is a Int32, but its converter is for String"] = map => map.Field<string>("Year").Convert(s => s, s => s),
        ["its JsonTypeInfo is for JsonElement"] = map => map.Member(b => b.Home).AsJson(Json.Default.JsonElement),
        ["Band.Home is not one column"] = map => map.Member(b => b.Home).MaxLength(3),
        ["Band.Name and Band.Home.City would both be stored in the column Band.Name"] = map => map.Member(b => b.Home.City).Column("name"),
        ["column of Band.Name has a name that is empty"] = map => map.Member(b => b.Name).Column(" "),
        ["table of Band has a name that is empty"] = map => map.Table(""),
        ["Band has no key. Give it a member named Id or BandId"] = map => map.Ignore(b => b.Id),
        ["Band.Home cannot be a key: it has several members"] = map => map.Key(b => b.Home),
        ["Band.Tags cannot be a key"] = map => map.Key(b => b.Tags),
        ["key has 2 members, but Columns names 1"] = map => map.Key(b => b.Id, b => b.Year).Columns("A"),
        ["key of Band depends on itself"] = map => map.Key(b => b.Support),
        ["Band.Id cannot be a key: the store fills it"] = map => map.Member(b => b.Id).DefaultSql("1"),
        ["foreign key of Band.Label has 2 columns, but the key of Label has 1"] = map => map.References(b => b.Label).ForeignKey("A", "B"),
        ["Band.Support would be the row's own key"] = map => map.References(b => b.Support).ForeignKey("Id"),
        ["share the column Band.Name, but one is Text and the other Int32"] = map => map.Member(b => b.Name).References<Label>(),
        ["holds the key of Home, which is not mapped"] = map => map.Member(b => b.Year).References<Home>(),
        ["Band.LabelId would hold the keys of both"] = map => map.References(b => b.Support).ForeignKey("LabelId"),
        ["Band.Tags is a list, so References does not fit"] = map => map.References(b => b.Tags),
        ["Band.Tags leads to String, which is not mapped"] = map => map.HasMany(b => b.Tags),
        ["Band.Label is a Ref, .* HasOne does not fit"] = map => map.HasOne(b => b.Label),
        ["Band.Home is a Home, not a list"] = map => map.HasMany("Home"),
        ["loads on demand already"] = map => map.Member(b => b.Label).Lazy(),
        ["Declare it Ref<String>, or drop Lazy"] = map => map.Member(b => b.Name).Lazy(),
        ["Band.Name is not a value object, so it has no presence column"] = map => map.Member(b => b.Name).WithoutPresenceColumn(),
        ["Band.Tags is not a dictionary"] = map => map.Owns(b => b.Tags).NameColumn("N"),
        ["Band.Home is not a list, so it has no order"] = map => map.Owns(b => b.Home).KeepOrder(),
        ["Band.Tags is stored in another table, so it has no Column"] = map => map.Member(b => b.Tags).Column("T"),
        ["Band.Tags would both be stored in the table Label"] = map => map.Owns(b => b.Tags).Table("Label"),
        ["owned items always load whole"] = map => map.Owns(b => b.Tags, tag => tag.Filter("short", t => t.Length < 3)),
        ["always load whole unless they have a key"] = map => map.Owns(b => b.Tags, tag => tag.SoftDelete()),
        ["SoftDelete is called for Home, which has no key"] = map => map.Owns(b => b.Home, home => home.SoftDelete()),
        ["Version is called for Home, which has no key"] = map => map.Owns(b => b.Home, home => home.Version()),
        ["Version needs an int or a long"] = map => map.Version(b => b.Name),
        ["Tenant needs one column that is not nullable"] = map => map.Tenant(b => b.Label),
        ["CreatedAt needs a DateTime"] = map => map.CreatedAt(b => b.Year),
        ["SoftDelete needs a bool"] = map => map.SoftDelete(b => b.Year),
        ["an index names Tags, which has no column"] = map => map.Index(b => b.Tags),
        ["an index has no members"] = map => map.Unique(),
        ["DefaultNow does not fit"] = map => map.Member(b => b.Year).DefaultNow(),
        ["cannot hold its own default"] = map => map.Member(b => b.Name).MaxLength(2).Default("abc"),
        ["its default is a String"] = map => map.Field("Year").Default("1999"),
        ["has an empty SQL expression"] = map => map.Member(b => b.Year).DefaultSql(""),
        ["its rule is for String"] = map => map.Field<string>("Year").Must(s => s != "", "x"),
        ["is given 2 key columns, but the key has 1"] = map => map.Member(b => b.Year).InTable("More", "A", "B"),
        ["Cached is given no time"] = map => map.Cached(TimeSpan.Zero),
        ["filter name \"\" is empty or taken"] = map => map.Filter("", b => true),
#pragma warning disable PORT004 // With the analyzer off, Build must still see it.
        ["GetHashCode"] = map => map.Filter("odd", b => b.Name.GetHashCode() > 0),
#pragma warning restore PORT004
        ["asks for services, but the store has none"] = map => map.CreateWith(_ => new()),
    };

    public static TheoryData<string> BandPatterns => [.. BandMistakes.Keys];

    [Theory, MemberData(nameof(BandPatterns))]
    public void A_wrong_call_is_one_mistake_with_its_fix(string pattern) => Assert.Matches(pattern, Assert.Single(Problems(new BandMap(BandMistakes[pattern]), new LabelMap())));

    [Fact]
    public void Every_mistake_of_every_map_is_listed_at_once()
    {
        var problems = Problems(new BandMap(map => map.Member(b => b.Year).MaxLength(4)), new MessMap(), new LabelMap(), new LabelMap());

        string[] patterns =
        [
            "LabelMap is given to the store twice",
            "Band.Year .* MaxLength",
            "Mess has no key",
            "Mess.Bands is a plain list of the mapped class Band, and owning deletes. Call map.Owns .* or map.HasMany",
            "Mess.Stream is a Stream, which has no stored form. Give it one with Convert or AsJson, or call map.Ignore",
            @"Mess.Place leads to Home, which is not mapped. Declare `public sealed partial class HomeMap : Map<Home>;`.*Lazy\(\)",
            "Mess.Homes leads to Home, which is not mapped",
            "Mess.Refs is a list of Refs. Make it a RefList",
            "Mess.Grid is a list of lists",
            "Mess.ByHome has keys of type Home, which is not one column",
            "Mess.Chain.Next is a Link inside a Link",
            "Mess.Secret is a Hidden, which has a field of a type that the map's code cannot name",
            "Two fields of Mess go by the name Note",
        ];
        Assert.All(patterns, pattern => Assert.Single(problems, problem => Regex.IsMatch(problem, pattern)));
        Assert.All(problems, problem => Assert.Contains(patterns, pattern => Regex.IsMatch(problem, pattern)));
    }

    [Fact]
    public void A_collection_must_say_which_reference_it_follows_where_two_would_do()
    {
        Assert.Matches(@"Team.Games could be the other side of Game.Home or Game.Away. Choose with map.HasMany\(x => x.Games\).ForeignKey", Assert.Single(Problems(new TeamMap(null), new GameMap())));
        Assert.Contains("is a RefList, but what is owned", Assert.Single(Problems(new TeamMap(map => map.Owns(t => t.Games)), new GameMap())));
        Assert.Contains("keeps both keys in the column", Assert.Single(Problems(new TeamMap(map => map.HasMany(t => t.Games).Through("T", "A", "A")), new GameMap())));
    }

    [Fact]
    public void Maps_that_share_a_class_or_a_table_must_agree()
    {
        Assert.Contains("both map Label. Drop one, or let it call map.Named", Assert.Single(Problems(new LabelMap(), new OtherLabelMap(null))));
        Assert.Contains("give it the keys (Id) and (Name)", Assert.Single(Problems(new LabelMap(), new OtherLabelMap(map =>
        {
            map.Named("other");
            map.Key(l => l.Name);
        }))));
        Assert.Contains("Band.Tags its own ForeignKey or Table", Assert.Single(Problems(new LabelMap(), new BandMap(null), new BandMap(map =>
        {
            map.Named("old");
            map.Table("OldBand");
        }))));
    }

    [Fact]
    public void A_hierarchy_is_configured_at_its_top()
    {
        Assert.Contains("Shape is abstract, and no class below it is mapped", Assert.Single(Problems(new ShapeMap())));
        Assert.Contains("Call TablePerClass() in the map of Shape", Assert.Single(Problems(new ShapeMap(), new CircleMap(map => map.Table("Circles")))));
        Assert.Contains("Version is called, but it holds for a whole hierarchy", Assert.Single(Problems(new ShapeMap(), new CircleMap(map => map.Version()))));
        Assert.Contains("the map of Shape stores it", Assert.Single(Problems(new ShapeMap(), new CircleMap(map => map.Member(c => c.Id).Column("X")))));
        Assert.Contains("Give each class above Circle a map of the same name", Assert.Single(Problems(new ShapeMap(), new CircleMap(_ => { }), new CircleMap(map => map.Named("b")))));
        Assert.Contains("same discriminator value", Assert.Single(Problems(new ShapeMap(), new CircleMap(map => map.DiscriminatorValue("Square")), new SquareMap())));
        Assert.Contains("Give every class of the hierarchy a number", Assert.Single(Problems(new ShapeMap(), new CircleMap(map => map.DiscriminatorValue(1)), new SquareMap())));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task Plain_members_in_a_cycle_give_a_warning(bool isCycle)
    {
        var log = new Warnings();
        await using var store = new DataStoreBuilder().UseMemory().UseLogging(log).Map(new WorkerMap(map =>
        {
            if (isCycle)
            {
                map.HasMany(w => w.Reports);
            }
            else
            {
                map.Ignore(w => w.Reports);
            }
        })).Build();

        Assert.Equal(isCycle ? 1 : 0, log.Count(line => line.Contains("Declare Worker.Reports as RefList<Worker>")));
    }

    private static IReadOnlyList<string> Problems(params Map[] maps) => Assert.Throws<MappingException>(() => new DataStoreBuilder().UseMemory().Map(maps).Build()).Problems;

    private sealed class Warnings : List<string>, ILoggerFactory, ILogger
    {
        public void Log<TState>(LogLevel logLevel, EventId eventId, TState state, Exception? exception, Func<TState, Exception?, string> formatter) => Add(formatter(state, exception));

        public bool IsEnabled(LogLevel logLevel) => logLevel == LogLevel.Warning;

        public IDisposable? BeginScope<TState>(TState state)
            where TState : notnull => null;

        public ILogger CreateLogger(string categoryName) => this;

        public void AddProvider(ILoggerProvider provider) => throw new NotSupportedException();

        public void Dispose() => Clear();
    }

    [JsonSerializable(typeof(JsonElement))]
    private sealed partial class Json : JsonSerializerContext;

    private sealed record Home(string City, string Country);

    private sealed record Label(int Id, string Name);

    private sealed record Band(int Id = 0, string Name = "", int Year = 0, decimal Fee = 0, Home Home = null!, Ref<Label>? Label = null, Ref<Band>? Support = null, List<string> Tags = null!)
    {
        public string Shout => Name + "!";
    }

    private sealed record Link(int Weight, Link? Next);

    private sealed class Hidden
    {
        private readonly Mood _mood = Mood.Calm;

        private enum Mood
        {
            Calm,
        }

        public override string ToString() => $"{_mood}";
    }

    private sealed record Mess(
        List<Band> Bands, Stream Stream, Ref<Home> Place, RefList<Home> Homes, List<Ref<Band>> Refs, int[][] Grid, Dictionary<Home, int> ByHome, Link Chain, Hidden Secret, string Note)
    {
        private readonly string _note = "";

        public override string ToString() => _note;
    }

    private sealed record Team(int Id, RefList<Game> Games);

    private sealed record Game(int Id, Ref<Team> Home, Ref<Team> Away);

    private abstract record Shape(int Id);

    private sealed record Circle(int Id) : Shape(Id);

    private sealed record Square(int Id) : Shape(Id);

    private sealed record Worker(int Id, Worker? Boss, List<Worker> Reports);

    private sealed partial class BandMap(Action<MapBuilder<Band>>? configure) : Configured<Band>(configure);

    private sealed partial class LabelMap : Map<Label>;

    private sealed partial class OtherLabelMap(Action<MapBuilder<Label>>? configure) : Configured<Label>(configure);

    private sealed partial class MessMap : Map<Mess>;

    private sealed partial class TeamMap(Action<MapBuilder<Team>>? configure) : Configured<Team>(configure);

    private sealed partial class GameMap : Map<Game>;

    private sealed partial class ShapeMap : Map<Shape>;

    private sealed partial class CircleMap(Action<MapBuilder<Circle>> configure) : Configured<Circle>(configure);

    private sealed partial class SquareMap : Map<Square>;

    private sealed partial class WorkerMap(Action<MapBuilder<Worker>> configure) : Configured<Worker>(configure);
}
