namespace Portolan.Sqlite.Tests.Connections;

public sealed class LockingTests
{
    [Theory]
    [InlineData("wal")]
    [InlineData("delete")]
    public async Task Writers_that_read_first_queue_and_never_fail(string journal)
    {
        await using var test = await TestStore.CreateAsync(Stores.Sqlite, Cells.Maps, createSchema: false);
        await test.Database.ExecuteAsync($"PRAGMA journal_mode = {journal}; CREATE TABLE Other (Id)");
        await test.Store.Schema.CreateAsync();
        DataStore[] processes = [test.Store, test.Open()];

        await Task.WhenAll(Enumerable.Range(0, 24).Select(i => Task.Run(async () =>
        {
            await using var session = processes[i % 2].OpenSession();
            await using var transaction = await session.BeginTransactionAsync();
            session.Add(new Word(0, $"after {await session.Query<Word>().CountAsync()}"));
            await transaction.CommitAsync();
        })));

        Assert.Equal(24, await test.Database.ScalarAsync<int>("SELECT count(*) FROM Word"));
        Assert.Equal(journal, await test.Database.ScalarAsync<string>("PRAGMA journal_mode"));
    }

    [Fact]
    public async Task A_new_file_is_in_WAL_mode_with_full_durability_and_foreign_keys()
    {
        await using var test = await Cells.CreateAsync();
        await using var session = test.Store.OpenSession();

        Assert.Equal("wal", await session.Sql<string>($"PRAGMA journal_mode").SingleAsync());
        Assert.Equal(2, await session.Sql<int>($"PRAGMA synchronous").SingleAsync());
        Assert.True(await session.Sql<bool>($"PRAGMA foreign_keys").SingleAsync());
    }

    [Fact]
    public async Task A_wait_for_a_lock_ends_with_its_time_out_or_its_token()
    {
        await using var test = await Cells.CreateAsync();
        await using var other = new DataStoreBuilder().UseSqlite($"{test.Database.ConnectionString};Default Timeout=1").Map(new WordMap()).Build();
        await using var holder = test.Store.OpenSession();
        await using var waiter = other.OpenSession();
        waiter.Add(new Word(0, "late"));

        await using (await holder.BeginTransactionAsync())
        {
            using var soon = new CancellationTokenSource();
            var waiting = waiter.SaveAsync(soon.Token);
            await soon.CancelAsync();
            await Assert.ThrowsAnyAsync<OperationCanceledException>(() => waiting);
            Assert.Contains("Default Timeout", (await Assert.ThrowsAsync<StoreUnavailableException>(() => waiter.SaveAsync())).Message);
        }

        await waiter.SaveAsync();
        Assert.Equal(1, await holder.Query<Word>().CountAsync());
    }

    [Fact]
    public async Task A_commit_that_a_reader_blocks_is_not_reported_as_saved()
    {
        await using var test = await Cells.ExistingAsync("Word", "TEXT", "'a'", "'b'");
        await using var store = new DataStoreBuilder().UseSqlite($"{test.Database.ConnectionString};Default Timeout=1").Map(new WordMap()).Build();
        await using var session = store.OpenSession();
        session.Add(new Word(0, "c"));

        await using (var connection = await test.Database.OpenAsync())
        {
            await using var command = connection.CreateCommand();
            command.CommandText = "SELECT * FROM Word";
            await using var reader = await command.ExecuteReaderAsync();
            await Assert.ThrowsAsync<StoreUnavailableException>(() => session.SaveAsync());
        }

        Assert.Equal(2, await test.Database.ScalarAsync<int>("SELECT count(*) FROM Word"));
        await session.SaveAsync();
        Assert.Equal(3, await test.Database.ScalarAsync<int>("SELECT count(*) FROM Word"));
    }

    [Theory]
    [InlineData("wal")]
    [InlineData("delete")]
    public async Task A_stream_neither_blocks_nor_sees_the_writes_made_during_it(string journal)
    {
        await using var test = await Cells.ExistingAsync("Word", "TEXT");
        await test.Database.ExecuteAsync($"PRAGMA journal_mode = {journal}");
        await test.SeedAsync(Enumerable.Range(0, 3000).Select(i => new Word(0, $"{i}")));
        await using var session = test.Store.OpenSession();
        var count = 0;

        await foreach (var word in session.Query<Word>().ReadOnly().StreamAsync())
        {
            if (++count % 1000 == 1)
            {
                await test.SeedAsync(new Word(0, $"other {word.Id}"));
                session.Add(new Word(0, $"own {word.Id}"));
                await session.SaveAsync();
            }
        }

        Assert.Equal((3000, 3006), (count, await session.Query<Word>().CountAsync()));
    }

    [Fact]
    public async Task A_memory_database_is_shared_by_the_sessions_of_one_store()
    {
        // doc: sqlite-memory
        await using var store = new DataStoreBuilder().UseSqlite("Data Source=:memory:").Map(new WordMap()).Build();
        await store.Schema.CreateAsync();
        // end
        await using var other = new DataStoreBuilder().UseSqlite("Data Source=:memory:").Map(new WordMap()).Build();
        await using var writer = store.OpenSession();
        await using var reader = store.OpenSession();
        await using var transaction = await writer.BeginTransactionAsync();

        writer.Add(new Word(0, "a"));
        await writer.SaveAsync();
        Assert.Equal(0, await reader.Query<Word>().CountAsync());
        await transaction.CommitAsync();

        Assert.Equal(1, await reader.Query<Word>().CountAsync());
        Assert.Single((await other.Schema.CheckAsync()).Faults);
    }
}
