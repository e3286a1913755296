using System.Text;

namespace Portolan.Conformance.Tests.Schemas;

public sealed class Dial
{
    public int Id { get; private set; }

    public string? Note { get; set; }

    public string Words { get; set; } = "";

    public short Level { get; set; }

    public bool Flag { get; set; }

    public Guid Token { get; set; }

    public DateTime Moment { get; set; }

    public TimeOnly Clock { get; set; }

    public TimeSpan Span { get; set; }
}

/// <summary>Stores the members that it is given, each as <c>Member=column</c>.</summary>
public sealed partial class DialMap(string columns, Action<MapBuilder<Dial>>? more = null) : Map<Dial>
{
    protected override void Configure(MapBuilder<Dial> map)
    {
        map.Table("dial");
        var stored = columns.Split(' ').Select(pair => pair.Split('=')).ToDictionary(pair => pair[0], pair => pair[1]);
        foreach (var member in "Note Words Level Flag Token Moment Clock Span".Split(' '))
        {
            if (stored.TryGetValue(member, out var column))
            {
                map.Field(member).Column(column);
            }
            else
            {
                map.Ignore(member);
            }
        }

        more?.Invoke(map);
    }
}

public class Buoy
{
    public int Id { get; private set; }

    public string Name { get; set; } = "";
}

public sealed class LitBuoy : Buoy;

public sealed partial class BuoyMap(bool hasVersion) : Map<Buoy>
{
    protected override void Configure(MapBuilder<Buoy> map)
    {
        if (hasVersion)
        {
            map.Version();
        }
    }
}

public sealed partial class LitBuoyMap : Map<LitBuoy>;

/// <summary>What the rows of a table hold after its map has changed.</summary>
public sealed class FilledTableTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory, EverySqlStore]
    public async Task Old_rows_get_the_first_version_and_the_top_class(string kind)
    {
        foreach (var byMigration in new[] { true, false })
        {
            await using var test = await StartAsync(kind, new BuoyMap(hasVersion: false), new Buoy { Name = "old" });
            var store = test.Open(b => b.Map(new BuoyMap(hasVersion: true), new LitBuoyMap()));

            await (byMigration ? ChangeAsync(store) : store.Schema.CreateAsync());
            await store.RunAsync(async session => (await session.GetAsync<Buoy>(1)).Name += " and changed");

            await using var reader = store.OpenSession();
            Assert.Equal("old and changed", Assert.IsType<Buoy>(await reader.Query<Buoy>().SingleAsync()).Name);
            var quote = kind == Stores.MySql ? '`' : '"';
            Assert.Equal(2, await test.Database.ScalarAsync<int>($"SELECT {quote}Version{quote} FROM {quote}Buoy{quote}"));
        }
    }

    [Theory, EverySqlStore]
    public async Task A_column_that_becomes_required_takes_its_default(string kind)
    {
        await using var test = await StartAsync(kind, new DialMap("Note=a"), new Dial { Note = "set" }, new Dial());
        var store = test.Open(b => b.Map(new DialMap("Words=a", map => map.Member(d => d.Words).Default("unset"))));

        await ChangeAsync(store);

        Assert.Equal(["set", "unset"], (await RowsAsync(store)).Select(d => d.Words));
    }

    [Theory, EverySqlStore]
    public async Task A_column_may_take_the_name_that_another_gives_up(string kind)
    {
        await using var test = await StartAsync(kind, new DialMap("Note=a Words=b"), new Dial { Note = "first", Words = "second" });
        var store = test.Open(b => b.Map(new DialMap("Note=b Words=c")));

        await ChangeAsync(store, new() { Renames = { ["dial.a"] = "b", ["dial.b"] = "c" } });

        Assert.Equal([("first", "second")], (await RowsAsync(store)).Select(d => (d.Note, d.Words)));
    }

    [Theory, EverySqlStore]
    public async Task A_move_to_another_schema_is_not_taken_for_a_name_with_a_dot(string kind)
    {
        await using var test = await StartAsync(kind, new DialMap("Note=a"), new Dial());
        var store = test.Open(b => b.Map(new DialMap("Note=a", map => map.Table("dial", "sales"))));

        var refusal = await Assert.ThrowsAsync<MigrationException>(() => ChangeAsync(store, new() { Renames = { ["dial"] = "sales.dial" } }));

        Assert.Contains("in another schema", refusal.Message);
        Assert.Single(await RowsAsync(test.Store));
    }

    [Theory, EverySqlStore]
    public async Task Values_that_fit_their_new_types_are_converted(string kind)
    {
        var token = Guid.NewGuid();
        await using var test = await StartAsync(kind, new DialMap("Words=a Level=b"), new Dial { Words = token.ToString(), Level = 1 });
        var store = test.Open(b => b.Map(new DialMap("Token=a Flag=b")));

        await ChangeAsync(store, new() { AllowDataLoss = true });

        await using var session = store.OpenSession();
        Assert.True(await session.Query<Dial>().AnyAsync(d => d.Token == token && d.Flag));
    }

    [Theory, EverySqlStore]
    public Task A_value_that_would_not_load_as_its_new_type_stops_the_migration(string kind) =>
        StopsAsync(kind, ("Words", "Token"), ("Level", "Token"), ("Words", "Moment"));

    // PostgreSQL has casts for these.
    [Theory, OnStores(Stores.Sqlite, Stores.MySql)]
    public Task A_value_that_would_be_misread_as_its_new_type_stops_the_migration(string kind) => StopsAsync(kind, ("Level", "Flag"), ("Clock", "Span"));

    [Theory, EverySqlStore]
    public async Task Rows_that_break_a_new_unique_index_are_not_called_objects_to_load(string kind)
    {
        await using var test = await StartAsync(kind, new DialMap("Level=a"), new Dial(), new Dial());
        var store = test.Open(b => b.Map(new DialMap("Level=a", map => map.Unique(d => d.Level))));

        var failure = await Assert.ThrowsAsync<MigrationException>(() => ChangeAsync(store));

        Assert.Contains("Two rows would have the same key or unique value.", failure.Message);
        Assert.IsType<DuplicateKeyException>(failure.InnerException);
    }

    [Fact]
    public async Task A_migration_in_a_code_page_is_refused_and_one_with_a_mark_is_read()
    {
        const string Sql = "INSERT INTO dial (a) VALUES ('Müller')";
        var path = _folder.File("0001_seed.sql");
        await File.WriteAllTextAsync(path, Sql, Encoding.Latin1);
        Assert.Contains("0001_seed.sql is not UTF-8", Assert.Throws<MigrationException>(() => MigrationSet.FromFolder(_folder.Path)).Message);
        Assert.Contains("is a file, not a folder", Assert.Throws<MigrationException>(() => MigrationSet.FromFolder(path)).Message);

        foreach (var encoding in new[] { Encoding.UTF8, Encoding.Unicode })
        {
            await File.WriteAllTextAsync(path, Sql, encoding);
            Assert.Equal(Sql, MigrationSet.FromFolder(_folder.Path).Migrations[0].Sql);
        }
    }

    private static async Task<List<Dial>> RowsAsync(DataStore store)
    {
        await using var session = store.OpenSession();
        return await session.Query<Dial>().OrderBy(d => d.Id).ToListAsync();
    }

    private async Task StopsAsync(string kind, params (string From, string To)[] changes)
    {
        foreach (var (from, to) in changes)
        {
            await using var test = await StartAsync(kind, new DialMap($"{from}=a"), new Dial { Words = "31.31.2024", Level = 2, Clock = new(1, 30) });
            var store = test.Open(b => b.Map(new DialMap($"{to}=a")));

            var failure = await Assert.ThrowsAsync<MigrationException>(() => ChangeAsync(store, new() { AllowDataLoss = true }));

            Assert.StartsWith("0002_change.sql", failure.Message);
            Assert.Empty((await test.Store.Schema.CheckAsync()).Faults);
            Assert.Single(await RowsAsync(test.Store));
        }
    }

    private async Task ChangeAsync(DataStore store, MigrationOptions? options = null)
    {
        await store.Schema.AddMigrationAsync(_folder.Path, "change", options);
        await store.Schema.MigrateAsync(MigrationSet.FromFolder(_folder.Path));
    }

    private async Task<TestStore> StartAsync(string kind, Map map, params object[] rows)
    {
        Array.ForEach(Directory.GetFiles(_folder.Path), File.Delete);
        var test = await TestStore.CreateAsync(kind, b => b.Map(map), createSchema: false);
        await ChangeAsync(test.Store);
        await test.SeedAsync(rows);
        return test;
    }
}
