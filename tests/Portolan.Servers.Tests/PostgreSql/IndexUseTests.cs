using Npgsql;

namespace Portolan.Servers.Tests.PostgreSql;

/// <summary>The server explains each statement that a session really sends, over 5,000 rows and with its planner left as it is.</summary>
public sealed class IndexUseTests
{
    private const string Rows = "INSERT INTO note (text, rank) SELECT 'note ' || n, nullif(n, 7) FROM generate_series(1, 5000) AS n; ANALYZE note";

    [Fact]
    public async Task Our_own_indexes_serve_keys_equality_prefixes_sorts_and_seeks()
    {
        await using var test = await Notes.CreateAsync();
        await test.Database.ExecuteAsync(Rows);
        await using var reader = test.Store.OpenSession();
        var afterText = (await reader.Query<Note>().OrderBy(n => n.Text).ToSliceAsync(4000, null)).Next;
        var afterRank = (await reader.Query<Note>().OrderBy(n => n.Rank).ToSliceAsync(4000, null)).Next;
        int? rank = 12;
        int[] keys = [3, 4, 5];

        await AssertSeeksAsync(test, async s => await s.GetAsync<Note>(17));
        await AssertSeeksAsync(test, async s => await s.FindManyAsync<Note>(keys));
        await AssertSeeksAsync(test, s => s.Query<Note>().Where(n => n.Text == "note 17").ToListAsync());
        await AssertSeeksAsync(test, s => s.Query<Note>().Where(n => n.Rank == rank).ToListAsync());
        await AssertSeeksAsync(test, s => s.Query<Note>().Where(n => n.Text.StartsWith("note 171")).ToListAsync());
        await AssertSeeksAsync(test, s => s.Query<Note>().OrderBy(n => n.Text).ToSliceAsync(20, afterText));
        await AssertSeeksAsync(test, s => s.Query<Note>().OrderBy(n => n.Rank).ToSliceAsync(20, afterRank));
        Assert.DoesNotMatch("Sort|Seq Scan", await ExplainAsync(test, s => s.Query<Note>().OrderBy(n => n.Rank).Take(20).ToListAsync()));
        Assert.DoesNotMatch("Seq Scan", await ExplainAsync(test, s => s.Query<Note>().OrderByDescending(n => n.Rank).Take(20).ToListAsync()));
    }

    [Theory]
    [InlineData("varchar(20)")]
    [InlineData("char(20)")]
    [InlineData("citext")]
    [InlineData("text COLLATE caseless")]
    public async Task Exact_equality_uses_the_index_of_an_existing_text_column(string type)
    {
        await using var test = await Notes.CreateAsync($"""
            CREATE EXTENSION citext;
            CREATE COLLATION caseless (provider = icu, locale = 'und-u-ks-level2', deterministic = false);
            CREATE TABLE note (id serial PRIMARY KEY, text {type} NOT NULL, rank int);
            CREATE INDEX ON note (text);
            {Rows}
            """);
        string[] texts = ["note 17", "NOTE 18", "note 19 "];

        await AssertSeeksAsync(test, async s => Assert.Equal(17, (await s.Query<Note>().Where(n => n.Text == "note 17").SingleAsync()).Id));
        await AssertSeeksAsync(test, async s => Assert.False(await s.Query<Note>().Where(n => n.Text == "NOTE 17" || n.Text == "note 17 ").AnyAsync()));
        await AssertSeeksAsync(test, async s => Assert.Equal(17, (await s.Query<Note>().Where(n => texts.Contains(n.Text)).SingleAsync()).Id));
    }

    [Fact]
    public async Task Equality_uses_the_index_of_an_enum_or_uuid_column_and_takes_any_text()
    {
        await using var moods = await Notes.CreateAsync("""
            CREATE TYPE mood AS ENUM ('calm', 'angry');
            CREATE TABLE note (id serial PRIMARY KEY, text mood NOT NULL, rank int);
            CREATE INDEX ON note (text);
            INSERT INTO note (text) SELECT CASE n WHEN 9 THEN 'angry' ELSE 'calm' END::mood FROM generate_series(1, 5000) AS n;
            ANALYZE note
            """);
        await using var ids = await Notes.CreateAsync("""
            CREATE TABLE note (id serial PRIMARY KEY, text uuid NOT NULL UNIQUE, rank int);
            INSERT INTO note (text) SELECT lpad(n::text, 32, 'a')::uuid FROM generate_series(1, 5000) AS n;
            ANALYZE note
            """);

        await AssertSeeksAsync(moods, async s => Assert.Equal(9, (await s.Query<Note>().Where(n => n.Text == "angry").SingleAsync()).Id));
        await AssertSeeksAsync(ids, async s => Assert.Equal(9, (await s.Query<Note>().Where(n => n.Text == "aaaaaaaa-aaaa-aaaa-aaaa-aaaaaaaaaaa9").SingleAsync()).Id));
        foreach (var test in new[] { moods, ids })
        {
            await using var session = test.Store.OpenSession();
            Assert.Equal(0, await session.Query<Note>().Where(n => n.Text == "neither").CountAsync());
            Assert.Equal(5000, await session.Query<Note>().Where(n => !(n.Text == "neither" && n.Id > 0)).CountAsync());
        }

        await moods.Database.ExecuteAsync("ALTER TYPE mood ADD VALUE 'new'");
        await moods.Store.AddAsync("new");
        await using var later = moods.Store.OpenSession();
        Assert.Equal(1, await later.Query<Note>().Where(n => n.Text == "new").CountAsync());
    }

    [Fact]
    public async Task A_long_list_is_hashed_and_not_searched_for_each_row()
    {
        await using var test = await Notes.CreateAsync();
        await test.Database.ExecuteAsync(Rows);
        var keys = Enumerable.Range(2, 20_000).ToList();

        var plan = await ExplainAsync(test, async s => Assert.Equal(1, await s.Query<Note>().Where(n => !keys.Contains(n.Id)).CountAsync()));

        Assert.Contains("hashed SubPlan", plan);
    }

    private static async Task AssertSeeksAsync(TestStore test, Func<DataSession, Task> read)
    {
        var plan = await ExplainAsync(test, read);
        Assert.Contains("Index Cond", plan);
        Assert.DoesNotContain("Seq Scan", plan);
    }

    private static async Task<string> ExplainAsync(TestStore test, Func<DataSession, Task> read)
    {
        // The catalogue is read before anything is explained.
        await test.Store.TextsAsync();
        await using var connection = (NpgsqlConnection)await test.Database.OpenAsync();
        await using var explain = new NpgsqlCommand("LOAD 'auto_explain'; SET auto_explain.log_min_duration = 0; SET auto_explain.log_level = notice", connection);
        await explain.ExecuteNonQueryAsync();
        var plans = "";
        connection.Notice += (_, e) => plans += e.Notice.MessageText;
        await using var session = test.Store.JoinSession(connection);
        await read(session);
        Assert.NotEmpty(plans);
        return plans;
    }
}
