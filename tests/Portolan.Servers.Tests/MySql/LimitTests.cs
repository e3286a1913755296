using System.Text;

namespace Portolan.Servers.Tests.MySql;

/// <summary>The limits that the documentation states.</summary>
public sealed partial class LimitTests
{
    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Theory, OnStores(Stores.MySql)]
    public async Task Texts_that_differ_within_their_first_250_characters_sort_exactly(string store)
    {
        await using var test = await TestStore.CreateAsync(store, b => b.Map(new NoteMap()));
        string[] starts = [new('a', 249), string.Concat(Enumerable.Repeat("😀", 249))];
        await test.SeedAsync(starts.SelectMany(start => new[] { new Note(start + "b"), new Note(start + "a") }));
        await using var session = test.Store.OpenSession();

        Assert.Equal([2, 1, 4, 3], await session.Query<Note>().OrderBy(n => n.Body).Select(n => n.Id).ToListAsync(Token));
        Assert.Equal([2, 1, 4], await session.Query<Note>().OrderBy(n => n.Body).Take(3).Select(n => n.Id).ToListAsync(Token));
    }

    [Theory, OnStores(Stores.MySql)]
    public async Task Casing_is_that_of_dotnet_for_every_letter_that_the_server_knows(string store)
    {
        // The letters that got their other case in Unicode 15 and 16.
        static bool IsNewer(Rune r) => r.Value is 0x19B or 0x264 or 0x1C89 or 0x1C8A or (>= 0xA7CB and <= 0xA7CF) or 0xA7D2 or 0xA7D3 or 0xA7D4 or 0xA7D5 or (>= 0xA7DA and <= 0xA7DC) or (>= 0x10D50 and <= 0x10D85);

        // Those that got it from Unicode 6 to 14, by the later of the pair.
        static bool IsRecent(Rune r) => new[] { r, Rune.ToUpperInvariant(r), Rune.ToLowerInvariant(r) }.Any(c => c.Value
            is 0x37F or (>= 0x526 and <= 0x52F) or 0x10C7 or 0x10CD or (>= 0x13A0 and <= 0x13FD) or (>= 0x1C90 and <= 0x1CBF) or 0x2C2F or 0x2CF2
            or 0xA660 or (>= 0xA698 and <= 0xA69B) or (>= 0xA78D and <= 0xA7FF) or >= 0x104B0) || r.Value is >= 0x1C80 and <= 0x1C88;
        var known = Enumerable.Range(1, 0x1FFFF).Where(Rune.IsValid).Select(n => new Rune(n)).Where(r => !IsNewer(r) && (MySqlServer.IsMariaDb || !IsRecent(r)));
        var letters = known.Chunk(500).Select(chunk => string.Concat(chunk)).ToList();
        await using var test = await TestStore.CreateAsync(store, b => b.Map(new NoteMap()));
        await test.SeedAsync(letters.Concat(["ɐ", "Ⱥ", "ɐɐɐb", "ȺȺȺB"]).Select(text => new Note(text)));
        await using var session = test.Store.OpenSession();

        foreach (var row in await session.Query<Note>().Select(n => new { n.Body, Upper = n.Body.ToUpperInvariant(), Lower = n.Body.ToLowerInvariant() }).ToListAsync(Token))
        {
            Assert.Equal(row.Body.ToUpperInvariant(), row.Upper);
            Assert.Equal(row.Body.ToLowerInvariant(), row.Lower);
        }
    }

    [Theory, OnStores(Stores.MySql)]
    public async Task An_indexed_text_with_no_stated_length_holds_what_its_index_has_room_for(string store)
    {
        await using var test = await TestStore.CreateAsync(store, b => b.Map(new IndexedNoteMap()));
        var most = MySqlServer.IsMariaDb ? 768 : 757;

        await test.SeedAsync(new Note(string.Concat(Enumerable.Repeat("😀", most))));

        Assert.Contains($"{most}", (await Assert.ThrowsAsync<InvalidEntityException>(() => test.SeedAsync(new Note(new string('a', most + 1))))).Message, StringComparison.Ordinal);
    }

    [Theory, OnStores(Stores.MySql)]
    public async Task A_unique_text_too_long_for_an_index_is_hashed_by_MariaDB_and_refused_by_MySQL(string store)
    {
        await using var test = await TestStore.CreateAsync(store, b => b.Map(new LongUniqueNoteMap()), createSchema: false);
        if (!MySqlServer.IsMariaDb)
        {
            Assert.Contains("shorter MaxLength", (await Assert.ThrowsAsync<QueryException>(() => test.Store.Schema.CreateAsync(Token))).Message, StringComparison.Ordinal);
            return;
        }

        await test.Store.Schema.CreateAsync(Token);
        await test.SeedAsync(new Note(new string('a', 999) + "a"), new Note(new string('a', 999) + "b"));
        await Assert.ThrowsAsync<DuplicateKeyException>(() => test.SeedAsync(new Note(new string('a', 1000))));
    }

    [Theory, OnStores(Stores.MySql)]
    public async Task SQL_that_would_commit_the_open_transaction_is_refused(string store)
    {
        await using var test = await TestStore.CreateAsync(store, b => b.Map(new NoteMap()));
        await using var session = test.Store.OpenSession();
        await using (await session.BeginTransactionAsync(Token))
        {
            session.Add(new Note("undone"));
            await session.SaveAsync(Token);

            await Assert.ThrowsAsync<QueryException>(() => session.ExecuteAsync($"/* first */ alter table Note add Extra int", Token));
            await session.ExecuteAsync($"CREATE TEMPORARY TABLE Scratch (Id int)", Token);
        }

        await session.ExecuteAsync($"ALTER TABLE Note ADD Extra int", Token);
        Assert.Equal(0, await session.Query<Note>().CountAsync(Token));
    }

    [Theory]
    [InlineData("mysql://shop:secret@localhost/shop", "URL")]
    [InlineData("Server=a:port;Password=secret", "port")]
    [InlineData("secret", "malformed")]
    [InlineData("Server=localhost;Password=top;secret=1", "malformed")]
    [InlineData("Server=localhost;Password='secret", "malformed")]
    [InlineData("Server=localhost;Port=secret", "malformed")]
    [InlineData("Server=localhost;Port=99999999999", "malformed")]
    [InlineData("Server=localhost;SslMode=secret", "malformed")]
    [InlineData("Server=localhost;Pooling=secret", "malformed")]
    public void A_bad_connection_string_is_refused_without_its_password(string connectionString, string cause)
    {
        var error = Assert.Throws<ArgumentException>(() => new DataStoreBuilder().UseMySql(connectionString));

        Assert.Contains(cause, error.Message, StringComparison.Ordinal);
        Assert.DoesNotContain("secret", error.ToString(), StringComparison.Ordinal);
    }

    [Fact]
    public void A_data_source_that_counts_changed_rows_is_refused()
    {
        using var source = new MySqlConnector.MySqlDataSource($"Server={LocalServer.Host};UseAffectedRows=true");

        Assert.Contains("UseAffectedRows", Assert.Throws<ArgumentException>(() => new DataStoreBuilder().UseMySql(source)).Message, StringComparison.Ordinal);
    }

    public sealed class Note(string body)
    {
        public int Id { get; private set; }

        public string Body { get; } = body;
    }

    private sealed partial class NoteMap : Map<Note>;

    private sealed partial class LongUniqueNoteMap : Map<Note>
    {
        protected override void Configure(MapBuilder<Note> map) => map.Member(n => n.Body).MaxLength(1000).Unique();
    }

    private sealed partial class IndexedNoteMap : Map<Note>
    {
        protected override void Configure(MapBuilder<Note> map) => map.Member(n => n.Body).Unique();
    }
}
