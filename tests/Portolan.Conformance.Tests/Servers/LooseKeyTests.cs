namespace Portolan.Conformance.Tests.Servers;

/// <summary>Existing tables whose keys ignore case, and whose foreign keys are spelled otherwise than the keys they lead to.</summary>
public sealed class LooseKeyTests
{
    public sealed class Shelf(string id)
    {
        public string Id { get; } = id;

        public RefList<Crate> Crates { get; } = new();

        public List<Tag> Tags { get; } = [];
    }

    public sealed class Tag(string text)
    {
        public int Id { get; private set; }

        public string Text { get; set; } = text;
    }

    public sealed class Crate(Ref<Shelf> shelf)
    {
        public int Id { get; private set; }

        public Ref<Shelf> Shelf { get; set; } = shelf;
    }

    public static TheoryData<string, string> KeyTypes =>
    [
        .. new (string Store, string Type)[]
        {
            (Stores.Sqlite, "TEXT COLLATE NOCASE"), (Stores.MySql, "varchar(9)"), (Stores.PostgreSql, "citext"), (Stores.PostgreSql, "text COLLATE caseless"),
        }.Select(row => new TheoryDataRow<string, string>(row.Store, row.Type) { Skip = Stores.Chosen([row.Store]).Any() ? null : "The run leaves this store out." }),
    ];

    [Theory, MemberData(nameof(KeyTypes))]
    public async Task Relations_and_the_identity_map_link_up(string store, string keyType)
    {
        await using var test = await CreateAsync(store, keyType);
        await using var session = test.Store.OpenSession();
        var crates = await session.Query<Crate>().OrderBy(c => c.Id).ToListAsync();

        var shelf = await crates[0].Shelf;

        Assert.Equal("k1", shelf.Id);
        Assert.Same(shelf, await crates[1].Shelf);
        Assert.Same(shelf, await session.GetAsync<Shelf>("k1"));
        Assert.Equal(crates, await shelf.Crates);
        Assert.Equal(["upper", "lower"], shelf.Tags.Select(t => t.Text));
        Assert.Equal(2, await session.Query<Crate>().Where(c => c.Shelf.Value.Tags.Any()).CountAsync());
        Assert.Equal(0, await session.Query<Shelf>().Where(s => s.Id == "K1").CountAsync());
    }

    [Theory, MemberData(nameof(KeyTypes))]
    public async Task Loading_changes_nothing_and_removing_takes_every_spelling(string store, string keyType)
    {
        await using var test = await CreateAsync(store, keyType);
        await using var session = test.Store.OpenSession();
        var shelf = await session.GetAsync<Shelf>("k1");
        var crates = (await shelf.Crates).ToList();
        var statements = session.StatementCount;

        await session.SaveAsync();
        Assert.Equal(statements, session.StatementCount);

        crates.ForEach(session.Remove);
        session.Remove(shelf);
        await session.SaveAsync();
        Assert.Equal(0, await test.Database.ScalarAsync<int>("SELECT (SELECT count(*) FROM shelf) + (SELECT count(*) FROM tag) + (SELECT count(*) FROM crate)"));
    }

    private static async Task<TestStore> CreateAsync(string store, string keyType)
    {
        var test = await TestStore.CreateAsync(store, b => b.UseNaming(Naming.SnakeCase).Map(new LooseShelfMap(), new LooseCrateMap()), createSchema: false);
        var types = store != Stores.PostgreSql ? "" : "CREATE EXTENSION citext; CREATE COLLATION caseless (provider = icu, locale = 'und-u-ks-level2', deterministic = false);";
        await test.Database.ExecuteAsync($"""
            {types}
            CREATE TABLE shelf (id {keyType} NOT NULL PRIMARY KEY);
            CREATE TABLE crate (id integer PRIMARY KEY, shelf_id {keyType} NOT NULL, FOREIGN KEY (shelf_id) REFERENCES shelf (id));
            CREATE TABLE tag (id integer PRIMARY KEY, shelf_id {keyType} NOT NULL, text varchar(9) NOT NULL, FOREIGN KEY (shelf_id) REFERENCES shelf (id));
            INSERT INTO shelf VALUES ('k1');
            INSERT INTO crate VALUES (1, 'K1'), (2, 'k1');
            INSERT INTO tag VALUES (1, 'K1', 'upper'), (2, 'k1', 'lower');
            """);
        return test;
    }
}

public sealed partial class LooseShelfMap : Map<LooseKeyTests.Shelf>;

public sealed partial class LooseCrateMap : Map<LooseKeyTests.Crate>;
