using MySqlConnector;

namespace Portolan.Servers.Tests.MySql;

/// <summary>Cases that change a server's settings, and so share one that no other test uses.</summary>
public sealed partial class OwnServerTests(OwnServerTests.Fixture fixture) : IClassFixture<OwnServerTests.Fixture>
{
    private const string Numbers =
        "(WITH RECURSIVE n (i) AS (SELECT 0 UNION ALL SELECT i + 1 FROM n WHERE i < 59) SELECT 60 * a.i + b.i + 1 AS seq FROM n AS a, n AS b WHERE a.i < 50) AS numbers";

    private const string Existing = $$"""
        CREATE TABLE Word (Id VARCHAR(20) {0} PRIMARY KEY, Text VARCHAR(40) {0}, Parent VARCHAR(20) {0}, INDEX ByText (Text), INDEX ByParent (Parent));
        INSERT INTO Word SELECT CONCAT('k', seq), CONCAT('t', seq), CONCAT('K', seq DIV 2 + 1) FROM {{Numbers}};
        ANALYZE TABLE Word;
        """;

    // MySQL has no mode that takes an empty text for null.
    public static TheoryData<string, string> SpoilingModes => MySqlServer.IsMariaDb
        ? new() { { "NO_BACKSLASH_ESCAPES", "NoBackslashEscapes=true" }, { "EMPTY_STRING_IS_NULL", "Take it out" } }
        : new() { { "NO_BACKSLASH_ESCAPES", "NoBackslashEscapes=true" } };

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Theory]
    [InlineData("CHARACTER SET utf8mb4 COLLATE utf8mb4_general_ci")]
    [InlineData("CHARACTER SET utf8mb3")]
    [InlineData("CHARACTER SET latin1")]
    public async Task Equality_keys_and_relations_use_an_existing_case_insensitive_index(string collation)
    {
        await using var database = await fixture.CreateDatabaseAsync();
        await database.ExecuteAsync(Existing.Replace("{0}", collation, StringComparison.Ordinal));
        await using var store = new DataStoreBuilder().UseMySql(database.ConnectionString).Map(new WordMap()).Build();
        await using var session = store.OpenSession();
        var (words, text, several) = (session.Query<Word>().ReadOnly(), "t15", new List<string> { "t1", "T2", "t3 ", "t😀" });
        var parent = await session.GetAsync<Word>("k8", Token);

        await Plans.SeeksAsync(database, "ByText", async () => Assert.Equal("k15", (await words.Where(w => w.Text == text).SingleAsync(Token)).Id));
        await Plans.SeeksAsync(database, "ByText", async () => Assert.Empty(await words.Where(w => w.Text == "T15 ").ToListAsync(Token)));
        await Plans.SeeksAsync(database, "ByText", async () => Assert.Equal(1, await words.Where(w => several.Contains(w.Text!)).CountAsync(Token)));
        await Plans.SeeksAsync(database, "ByText", async () => Assert.Equal(11, await words.Where(w => w.Text!.StartsWith("t150")).CountAsync(Token)));
        await Plans.SeeksAsync(database, "PRIMARY", async () => await session.GetAsync<Word>("k77", Token));
        await Plans.SeeksAsync(database, "PRIMARY", async () => Assert.Equal(2, (await session.FindManyAsync<Word>(["k100", "k200", "k😀"], Token)).Count));
        await Plans.SeeksAsync(database, "ByParent", async () => Assert.Equal(["k14", "k15"], (await parent.Children).Select(w => w.Id)));
        await Plans.SeeksAsync(database, "ByText", () => words.Where(w => w.Text == text).UpdateAsync(u => u.Set(w => w.Text, "x"), Token));
    }

    [Fact]
    public async Task Slices_and_prefixes_seek_in_the_indexes_that_Portolan_makes()
    {
        await using var database = await fixture.CreateDatabaseAsync();
        await using var store = new DataStoreBuilder().UseMySql(database.ConnectionString).Map(new WordMap()).Build();
        await store.Schema.CreateAsync(Token);
        await database.ExecuteAsync($"INSERT INTO Word (Id, Text) SELECT CONCAT('k', seq), CONCAT('t', seq) FROM {Numbers}; INSERT INTO Word (Id, Text) VALUES ('e', 't150😀'); ANALYZE TABLE Word");
        await using var session = store.OpenSession();
        var words = session.Query<Word>().ReadOnly();
        var (byKey, byText) = (await words.ToSliceAsync(1500, null, Token), await words.OrderBy(w => w.Text).ToSliceAsync(1500, null, Token));

        await Plans.SeeksAsync(database, "PRIMARY", () => words.ToSliceAsync(10, byKey.Next, Token));
        await Plans.SeeksAsync(database, "IX_Word_Text", () => words.OrderBy(w => w.Text).ToSliceAsync(10, byText.Next, Token));
        await Plans.SeeksAsync(database, "IX_Word_Text", async () => Assert.Equal(12, await words.Where(w => w.Text!.StartsWith("t150")).CountAsync(Token)));
    }

    [Theory]
    [InlineData("", "")]
    [InlineData("ANSI,ONLY_FULL_GROUP_BY,NO_BACKSLASH_ESCAPES", ";NoBackslashEscapes=true")]
    public async Task The_servers_sql_mode_changes_no_answer(string mode, string option) => await fixture.WithModeAsync(mode, async database =>
    {
        await database.ExecuteAsync("CREATE TABLE Word (Id VARCHAR(20) PRIMARY KEY, Text VARCHAR(40) CHARACTER SET latin1, Parent VARCHAR(20))");
        await using var store = new DataStoreBuilder().UseMySql(database.ConnectionString + option).Map(new WordMap()).Build();
        await store.RunAsync(session => session.BulkInsertAsync([new Word("a", @" x\'y"), new Word("b", @" X\'y")], Token), Token);

        await using var session = store.OpenSession();
        var groups = await session.Query<Word>().GroupBy(w => w.Text!.Trim()).Where(g => g.Key != "").Select(g => g.Key + (g.Count() == 1 ? "1" : "more")).ToListAsync(Token);
        Assert.Equal([@"X\'y1", @"x\'y1"], groups.Order(StringComparer.Ordinal));
        Assert.Equal(1, await session.Query<Word>().GroupBy(w => w.Text!.Replace(@"\", "/")).Where(g => g.Key == " x/'y").Select(g => g.Count()).SingleAsync(Token));
        session.Add(new Word("c", "中"));
        Assert.Contains("Word.Text", (await Assert.ThrowsAsync<InvalidEntityException>(() => session.SaveAsync(Token))).Message, StringComparison.Ordinal);
    });

    [Theory]
    [MemberData(nameof(SpoilingModes))]
    public async Task A_mode_that_would_spoil_text_is_refused(string mode, string fix) => await fixture.WithModeAsync(mode, async database =>
    {
        await using var store = new DataStoreBuilder().UseMySql(database.ConnectionString).Map(new WordMap()).Build();

        Assert.Contains(fix, (await Assert.ThrowsAsync<StoreUnavailableException>(() => store.Schema.CreateAsync(Token))).Message, StringComparison.Ordinal);
    });

    [Fact]
    public async Task A_save_larger_than_a_packet_is_split_and_a_value_larger_than_one_is_refused()
    {
        await using var database = await fixture.CreateDatabaseAsync();
        await database.ExecuteAsync("CREATE TABLE Word (Id VARCHAR(20) PRIMARY KEY, Text LONGTEXT, Parent VARCHAR(20))");
        await using var store = new DataStoreBuilder().UseMySql(database.ConnectionString).Map(new WordMap()).Build();
        await using var session = store.OpenSession();
        var words = Enumerable.Range(0, 30).Select(n => new Word($"k{n}", new string('\'', Fixture.Packet / 10))).ToList();
        words.ForEach(session.Add);
        await session.SaveAsync(Token);
        words.ForEach(w => w.Text += "!");
        await session.SaveAsync(Token);

        words[0].Text = new string('é', Fixture.Packet / 2);
        var error = await Assert.ThrowsAsync<InvalidEntityException>(() => session.SaveAsync(Token));

        Assert.Contains("max_allowed_packet", error.Message, StringComparison.Ordinal);
        Assert.Equal(30, await session.Query<Word>().Where(w => w.Text!.EndsWith("'!")).CountAsync(Token));
    }

    [Fact]
    public async Task Work_goes_to_the_first_host_that_is_there_and_takes_writes()
    {
        await using var database = await fixture.CreateDatabaseAsync();
        var (own, writable) = (await fixture.Server, await MySqlServer.SharedAsync());
        await using var other = await writable.CreateDatabaseAsync();
        await database.ExecuteAsync($"CREATE DATABASE IF NOT EXISTS {other.Name}; SET GLOBAL read_only = ON");
        try
        {
            using var nobody = LoopbackPort.Reserve();
            var hosts = new MySqlConnectionStringBuilder(other.ConnectionString) { Server = $"{LocalServer.Host}:{nobody.Number},{own.Address},{writable.Address}" };
            await using var store = new DataStoreBuilder().UseMySql(hosts.ConnectionString).Map(new WordMap()).Build();

            await store.Schema.CreateAsync(Token);

            Assert.Equal(0, await other.ScalarAsync<int>("SELECT COUNT(*) FROM Word"));
        }
        finally
        {
            await database.ExecuteAsync($"SET GLOBAL read_only = OFF; DROP DATABASE {other.Name}");
        }
    }

    [Theory, OnStores(Stores.MySql)]
    public async Task The_primary_answers_while_no_replica_can_be_reached(string store)
    {
        await using var test = await TestStore.CreateAsync(store, b => b.Map(new WordMap()));
        await test.SeedAsync(new Word("a", null));
        using var nobody = LoopbackPort.Reserve();
        var gone = $"{LocalServer.Host}:{nobody.Number}";

        foreach (var hosts in new[] { gone, $"{gone},{gone}" })
        {
            var replicas = new MySqlConnectionStringBuilder(test.Database.ConnectionString) { Server = hosts };
            await using var alone = new DataStoreBuilder().UseMySql(test.Database.ConnectionString, replicas.ConnectionString).Map(new WordMap()).Build();
            await using var session = alone.OpenSession();

            Assert.Equal(1, await session.Query<Word>().FromReplica().CountAsync(Token));
        }
    }

    public sealed class Word(string id, string? text)
    {
        public string Id { get; } = id;

        public string? Text { get; set; } = text;

        public Ref<Word>? Parent { get; set; }

        public RefList<Word> Children { get; } = new();
    }

    public sealed class Fixture : IAsyncDisposable
    {
        public const int Packet = 1 << 20;

        private readonly Lazy<Task<MySqlServer>> _server = new(() => MySqlServer.StartChosenAsync($"--max-allowed-packet={Packet}"));

        public Task<MySqlServer> Server => _server.Value;

        public async Task<TestDatabase> CreateDatabaseAsync()
        {
            Assert.SkipUnless(Stores.Chosen([Stores.MySql]).Any(), "PORTOLAN_TEST_STORES leaves out every store of this test.");
            return await (await Server).CreateDatabaseAsync();
        }

        public async Task WithModeAsync(string mode, Func<TestDatabase, Task> test)
        {
            await using var database = await CreateDatabaseAsync();
            await database.ExecuteAsync($"SET GLOBAL sql_mode = '{mode}'");
            try
            {
                await test(database);
            }
            finally
            {
                await database.ExecuteAsync("SET GLOBAL sql_mode = DEFAULT");
            }
        }

        public async ValueTask DisposeAsync() => await (_server is { IsValueCreated: true, Value.IsCompletedSuccessfully: true } ? (await Server).DisposeAsync() : default);
    }

    private sealed partial class WordMap : Map<Word>
    {
        protected override void Configure(MapBuilder<Word> map)
        {
            map.References(w => w.Parent).ForeignKey("Parent");
            map.Index(w => w.Text);
        }
    }
}
