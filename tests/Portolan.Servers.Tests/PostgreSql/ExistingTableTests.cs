namespace Portolan.Servers.Tests.PostgreSql;

/// <summary>Tables on which the quickest way to insert would go wrong, and tables that change under a running store.</summary>
public sealed class ExistingTableTests
{
    private const string Table = "CREATE TABLE note (id int GENERATED ALWAYS AS IDENTITY PRIMARY KEY, text text NOT NULL, rank int)";

    [Theory]
    [InlineData("CREATE TABLE note (id int GENERATED ALWAYS AS IDENTITY (INCREMENT 7 START 50) PRIMARY KEY, text text NOT NULL, rank int)")]
    [InlineData("CREATE SEQUENCE shared; CREATE TABLE note (id bigint DEFAULT nextval('shared') PRIMARY KEY, text text NOT NULL, rank int)")]
    [InlineData("CREATE TABLE note (id int DEFAULT (random() * 2e9)::int PRIMARY KEY, text text NOT NULL, rank int)")]
    [InlineData($"{Table}; CREATE FUNCTION f() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN NEW.id = 9000 - NEW.id; RETURN NEW; END $$; "
        + "CREATE TRIGGER t BEFORE INSERT ON note FOR EACH ROW EXECUTE FUNCTION f()")]
    [InlineData($"{Table}; ALTER TABLE note RENAME TO stored; CREATE VIEW note AS SELECT * FROM stored")]
    [InlineData("CREATE TABLE note (id serial PRIMARY KEY, text text NOT NULL, rank int) PARTITION BY HASH (id); "
        + "CREATE TABLE even PARTITION OF note FOR VALUES WITH (MODULUS 2, REMAINDER 0); CREATE TABLE odd PARTITION OF note FOR VALUES WITH (MODULUS 2, REMAINDER 1)")]
    public async Task Keys_reach_their_objects_however_the_table_makes_them(string script)
    {
        await using var test = await Notes.CreateAsync(script);
        await using var session = test.Store.OpenSession();
        var notes = Enumerable.Range(0, 12).Select(n => new Note($"note {n}")).ToList();

        await test.SeedAsync(notes);
        Assert.Equal(notes.Select(n => (n.Id, n.Text)).Order(), (await session.Query<Note>().OrderBy(n => n.Id).ToListAsync()).Select(n => (n.Id, n.Text)));

        await session.BulkInsertAsync(notes.Select(n => new Note(n.Text)));
        Assert.Equal(24, await session.Query<Note>().CountAsync());
    }

    [Fact]
    public async Task An_explicit_key_does_not_turn_back_a_sequence_that_was_restarted_further_on()
    {
        await using var test = await Notes.CreateAsync($"{Table}; ALTER TABLE note ALTER id RESTART WITH 900000");
        var later = new Note("later");

        await test.SeedAsync(new Note("given") { Id = 50_000 });
        await test.SeedAsync(later);

        Assert.InRange(later.Id, 900_000, 900_001);
    }

    [Fact]
    public async Task A_user_with_rights_on_the_table_alone_saves_and_row_security_holds()
    {
        var user = $"clerk_{Guid.NewGuid():N}";
        await using var test = await Notes.CreateAsync($"""
            {Table};
            CREATE ROLE {user} LOGIN;
            GRANT USAGE ON SCHEMA public TO {user};
            GRANT SELECT, INSERT ON note TO {user};
            ALTER TABLE note ENABLE ROW LEVEL SECURITY;
            CREATE POLICY own ON note USING (text LIKE 'mine%')
            """);
        await using var store = new DataStoreBuilder().UsePostgreSql($"{test.Database.ConnectionString};Username={user}").MapNotes().Build();
        await using var session = store.OpenSession();

        Enumerable.Range(0, 9).ToList().ForEach(n => session.Add(new Note($"mine {n}")));
        await session.SaveAsync();
        await session.BulkInsertAsync([new Note("mine too")]);
        await Assert.ThrowsAnyAsync<PortolanException>(async () => await session.BulkInsertAsync([new Note("theirs")]));
        session.Add(new Note("mine, with a key") { Id = 77 });

        Assert.Contains("sequence note_id_seq", (await Assert.ThrowsAsync<StoreUnavailableException>(() => session.SaveAsync())).Message);
        Assert.Equal(10, (await test.Store.TextsAsync()).Count);
    }

    [Fact]
    public async Task A_table_further_along_the_search_path_is_found_and_not_made_again()
    {
        await using var test = await Notes.CreateAsync($"CREATE SCHEMA legacy; SET search_path = legacy; {Table}");
        await using var store = new DataStoreBuilder().UsePostgreSql($"{test.Database.ConnectionString};Search Path=public,legacy").MapNotes().Build();

        await store.Schema.CreateAsync();
        await store.AddAsync("here");

        Assert.Equal("here", await test.Database.ScalarAsync<string>("SELECT text FROM legacy.note"));
    }

    [Fact]
    public async Task Reads_go_on_after_another_process_widens_a_column()
    {
        await using var test = await Notes.CreateAsync("CREATE TABLE note (id serial PRIMARY KEY, text varchar(5) NOT NULL, rank int)");
        await test.Store.AddAsync("short");
        for (var i = 0; i < 3; i++)
        {
            await test.Store.TextsAsync();
        }

        await test.Database.ExecuteAsync("ALTER TABLE note ALTER text TYPE varchar(50)");

        Assert.Equal(["short"], await test.Store.TextsAsync());
        await test.Store.AddAsync("much longer");
    }

    [Fact]
    public async Task A_value_that_fits_a_column_since_it_was_widened_is_saved()
    {
        await using var test = await Notes.CreateAsync("CREATE TABLE note (id serial PRIMARY KEY, text varchar(5) NOT NULL, rank int)");
        await test.Store.AddAsync("short");

        await test.Database.ExecuteAsync("ALTER TABLE note ALTER text TYPE varchar(50)");
        await test.Store.AddAsync("much longer");

        Assert.Equal(["short", "much longer"], await test.Store.TextsAsync());
    }

    [Fact]
    public async Task A_missing_table_or_column_is_named_with_its_member()
    {
        await using var test = await Notes.CreateAsync("SELECT");
        Assert.Contains("the table note", (await Assert.ThrowsAsync<MappingException>(test.Store.TextsAsync)).Message);

        await test.Database.ExecuteAsync("CREATE TABLE note (id serial PRIMARY KEY, text text NOT NULL)");

        Assert.StartsWith("Note.Rank", (await Assert.ThrowsAsync<MappingException>(() => test.Store.AddAsync("a"))).Message);
    }

    [Fact]
    public async Task A_null_in_a_required_member_is_an_error_that_names_it()
    {
        await using var test = await Notes.CreateAsync("CREATE TABLE note (id int, text text, rank int); INSERT INTO note VALUES (NULL, 'a', 1)");
        await using var session = test.Store.OpenSession();

        Assert.Contains("Note.Id", (await Assert.ThrowsAsync<MappingException>(() => session.Query<Note>().ReadOnly().ToListAsync())).Message);
    }

    [Fact]
    public async Task A_broken_unique_index_is_named_by_its_members_and_never_by_its_values()
    {
        await using var test = await Notes.CreateAsync($"{Table}; CREATE UNIQUE INDEX whatever ON note (text)");
        await using var session = test.Store.OpenSession();

        var saving = await Assert.ThrowsAsync<DuplicateKeyException>(() => test.SeedAsync(new Note("secret"), new Note("secret")));
        var copying = await Assert.ThrowsAsync<DuplicateKeyException>(async () => await session.BulkInsertAsync([new Note("secret"), new Note("secret")]));

        Assert.All([saving, copying], error => Assert.Contains("Note.Text", error.Message));
        Assert.All([saving, copying], error => Assert.DoesNotContain("secret", error.ToString()));
    }
}
