using Npgsql;

namespace Portolan.Servers.Tests.PostgreSql;

public sealed class PoolTests
{
    [Theory]
    [InlineData("", true)]
    [InlineData(";Max Auto Prepare=0", false)]
    public async Task Repeated_statements_are_prepared_unless_the_connection_string_says_otherwise(string option, bool isPrepared)
    {
        await using var test = await Notes.CreateAsync();
        var connectionString = test.Database.ConnectionString + option;

        // doc: use-postgresql
        await using var store = new DataStoreBuilder().UsePostgreSql(connectionString).UseNaming(Naming.SnakeCase).Map(new NoteMap()).Build();
        // end
        for (var i = 0; i < 3; i++)
        {
            await store.TextsAsync();
        }

        await using var session = store.OpenSession();
        Assert.Equal(isPrepared, (await session.Sql<string>($"SELECT statement FROM pg_prepared_statements").ToListAsync()).Exists(s => s.Contains("\"note\"")));
    }

    [Fact]
    public async Task What_raw_SQL_leaves_on_a_connection_does_not_reach_the_next_session()
    {
        await using var test = await Notes.CreateAsync();
        await using DataSession first = test.Store.OpenSession(), next = test.Store.OpenSession();
        var before = await first.Sql<string>($"SELECT pg_backend_pid() || set_config('app.tenant', '7', false)").ToListAsync();

        var after = await next.Sql<string>($"SELECT pg_backend_pid() || current_setting('app.tenant', true)").ToListAsync();

        Assert.Equal(before[0], after[0] + "7");
    }

    [Fact]
    public async Task A_data_source_of_the_callers_is_used_and_left_open()
    {
        await using var test = await Notes.CreateAsync();
        await using var source = NpgsqlDataSource.Create(test.Database.ConnectionString);

        await using (var store = new DataStoreBuilder().UsePostgreSql(source).MapNotes().Build())
        {
            await store.AddAsync("kept");
        }

        await using var command = source.CreateCommand("SELECT text FROM note");
        Assert.Equal("kept", await command.ExecuteScalarAsync());
    }

    [Fact]
    public async Task Every_kind_of_work_runs_behind_PgBouncer_with_a_plain_connection_string()
    {
        await using var database = await (await PostgreSqlServer.SharedAsync()).CreateDatabaseAsync("LOCALE 'C'");
        await using var store = new DataStoreBuilder().UsePostgreSql((await PgBouncerServer.SharedAsync()).ConnectionString(database.Name)).MapNotes().Build();

        await Task.WhenAll(Enumerable.Range(0, 8).Select(n => Task.Run(async () =>
        {
            await store.Schema.CreateAsync();
            for (var i = 0; i < 5; i++)
            {
                await using var session = store.OpenSession();
                session.Add(new Note("saved") { Id = -1 - (n * 5) - i });
                await session.SaveAsync();
                await session.BulkInsertAsync([new Note("copied")]);
                await session.ExecuteAsync($"INSERT INTO note (text) VALUES ({"raw"})");
                await foreach (var note in session.Query<Note>().Take(2).StreamAsync())
                {
                    Assert.True(await session.Query<Note>().Where(other => other.Id == note.Id).AnyAsync());
                }
            }
        })));

        Assert.Equal(120, (await store.TextsAsync()).Count);
    }

    [Fact]
    public async Task A_transaction_that_its_owners_statement_aborted_does_not_seem_to_commit()
    {
        await using var test = await Notes.CreateAsync();
        await using var connection = (NpgsqlConnection)await test.Database.OpenAsync();
        await using var session = test.Store.JoinSession(connection);
        await using var transaction = await session.BeginTransactionAsync();
        session.Add(new Note("lost"));
        await session.SaveAsync();

        await using var broken = new NpgsqlCommand("SELECT 1 / 0", connection);
        await Assert.ThrowsAsync<PostgresException>(broken.ExecuteScalarAsync);

        await Assert.ThrowsAsync<StoreUnavailableException>(() => transaction.CommitAsync());
    }

    [Fact]
    public async Task A_database_that_is_not_there_is_named_and_not_tried_again()
    {
        await using var store = new DataStoreBuilder().UsePostgreSql((await PostgreSqlServer.SharedAsync()).ConnectionString("absent")).MapNotes().Build();

        var error = await Assert.ThrowsAsync<StoreUnavailableException>(store.TextsAsync);

        Assert.False(error.IsTransient);
        Assert.Contains("\"absent\" does not exist", error.Message);
    }

    [Theory]
    [InlineData("postgres://ann:secret@localhost/shop?sslmode=require", "URL")]
    [InlineData("Database=shop;Password=secret", "no host")]
    [InlineData("secret", "malformed")]
    [InlineData("Host=localhost;Password=top;secret=1", "malformed")]
    [InlineData("Host=localhost;Password='secret", "malformed")]
    [InlineData("Host=localhost;Port=secret", "malformed")]
    [InlineData("Host=localhost;Port=99999999999", "malformed")]
    [InlineData("Host=localhost;SSL Mode=secret", "malformed")]
    public void A_connection_string_that_cannot_work_is_refused_without_its_password(string connectionString, string cause)
    {
        var error = Assert.Throws<ArgumentException>(() => new DataStoreBuilder().UsePostgreSql(connectionString));

        Assert.Contains(cause, error.Message);
        Assert.Contains("Host=localhost;Database=shop", error.Message);
        Assert.DoesNotContain("secret", error.ToString());
    }
}
