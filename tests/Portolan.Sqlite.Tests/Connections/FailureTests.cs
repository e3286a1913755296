namespace Portolan.Sqlite.Tests.Connections;

public sealed class FailureTests
{
    [Fact]
    public async Task A_missing_file_is_named_and_not_created_by_a_read()
    {
        await using var test = await TestStore.CreateAsync(Stores.Sqlite, Cells.Maps, createSchema: false);
        await using var session = test.Store.OpenSession();

        var error = await Assert.ThrowsAsync<StoreUnavailableException>(async () => await session.FindAsync<Word>(1));

        Assert.Contains($"no database at {test.Database.Name}", error.Message);
        Assert.False(File.Exists(test.Database.Name));
    }

    [Fact]
    public async Task A_file_that_is_no_database_is_named_and_left_alone()
    {
        await using var test = await TestStore.CreateAsync(Stores.Sqlite, Cells.Maps, createSchema: false);
        var text = string.Concat(Enumerable.Repeat("name,price\n", 100));
        await File.WriteAllTextAsync(test.Database.Name, text);

        var error = await Assert.ThrowsAsync<StoreUnavailableException>(() => test.Store.Schema.CreateAsync());
        await Assert.ThrowsAsync<StoreUnavailableException>(() => test.SeedAsync(new Word(0, "a")));

        Assert.Contains($"{test.Database.Name} is not a SQLite database", error.Message);
        Assert.Equal(text, await File.ReadAllTextAsync(test.Database.Name));
    }

    [Fact]
    public async Task A_missing_table_or_column_names_its_member_until_it_is_added()
    {
        await using var test = await TestStore.CreateAsync(Stores.Sqlite, Cells.Maps, createSchema: false);
        await test.Database.ExecuteAsync("CREATE TABLE Word (Id INTEGER PRIMARY KEY); INSERT INTO Word VALUES (1)");
        await using var session = test.Store.OpenSession();

        Assert.Contains("Money is mapped to the table", (await Assert.ThrowsAsync<MappingException>(() => session.Query<Money>().CountAsync())).Message);
        Assert.Contains("Word.Value", (await Assert.ThrowsAsync<MappingException>(async () => await session.FindAsync<Word>(1))).Message);
        Assert.Contains("Word.Value", (await Assert.ThrowsAsync<MappingException>(() => test.SeedAsync(new Word(0, "a")))).Message);

        await test.Open().Schema.CreateAsync();
        Assert.Equal("", (await session.GetAsync<Word>(1)).Value);
    }

    [Fact]
    public async Task A_key_that_SQLite_does_not_fill_is_refused()
    {
        await using var test = await TestStore.CreateAsync(Stores.Sqlite, Cells.Maps, createSchema: false);
        await test.Database.ExecuteAsync("CREATE TABLE Word (Id INT PRIMARY KEY, Value TEXT)");

        Assert.Contains("Assigned()", (await Assert.ThrowsAsync<MappingException>(() => test.SeedAsync(new Word(0, "a")))).Message);

        Assert.Empty(await test.Database.RowsAsync("SELECT * FROM Word"));
    }

    [Fact]
    public async Task A_full_disk_saves_nothing_and_the_save_can_be_repeated()
    {
        await using var test = await Cells.CreateAsync();
        await using var session = test.Store.OpenSession();
        await session.ExecuteAsync($"PRAGMA max_page_count = 20");
        session.Add(new Word(0, "small"));
        session.Add(new Word(0, new string('x', 200_000)));

        Assert.Contains("disk is full", (await Assert.ThrowsAsync<StoreUnavailableException>(() => session.SaveAsync())).Message);
        Assert.Equal(0, await session.Query<Word>().CountAsync());

        await session.ExecuteAsync($"PRAGMA max_page_count = 1000");
        await session.SaveAsync();
        Assert.Equal(2, await session.Query<Word>().CountAsync());
    }

    [Fact]
    public async Task A_transaction_that_SQLite_rolled_back_cannot_be_committed()
    {
        await using var test = await Cells.CreateAsync();
        await test.Database.ExecuteAsync("CREATE TRIGGER Veto BEFORE INSERT ON Money BEGIN SELECT RAISE(ROLLBACK, 'no'); END");
        await using var session = test.Store.OpenSession();
        var transaction = await session.BeginTransactionAsync();
        await session.ExecuteAsync($"INSERT INTO Word (Value) VALUES ('first')");

        await Assert.ThrowsAsync<InvalidEntityException>(() => session.ExecuteAsync($"INSERT INTO Money (Value) VALUES (1)"));
        await Assert.ThrowsAsync<StoreUnavailableException>(() => session.ExecuteAsync($"INSERT INTO Word (Value) VALUES ('second')"));
        await Assert.ThrowsAsync<StoreUnavailableException>(() => transaction.CommitAsync());

        Assert.Equal(0, await session.Query<Word>().CountAsync());
    }

    [Fact]
    public async Task An_endless_query_is_cancelled_and_its_transaction_goes_on()
    {
        await using var test = await Cells.CreateAsync();
        await using var session = test.Store.OpenSession();
        await using var transaction = await session.BeginTransactionAsync();
        await session.ExecuteAsync($"INSERT INTO Word (Value) VALUES ('kept')");
        using var soon = new CancellationTokenSource(50);

        await Assert.ThrowsAnyAsync<OperationCanceledException>(() =>
            session.Sql<long>($"WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n) SELECT count(*) FROM n").SingleAsync(soon.Token));
        await transaction.CommitAsync();

        Assert.Equal("kept", await test.Database.ScalarAsync<string>("SELECT Value FROM Word"));
    }

    [Theory]
    [InlineData("shop.db", "Data Source=shop.db")]
    [InlineData("Data Source=shop.db;Password=open", "cannot encrypt")]
    public void A_connection_string_that_cannot_work_is_refused_at_once(string connectionString, string words) =>
        Assert.Contains(words, Assert.Throws<ArgumentException>(() => new DataStoreBuilder().UseSqlite(connectionString)).Message);

    [Fact]
    public async Task A_read_finishes_on_the_callers_thread_and_allocates_nothing_of_its_own()
    {
        await using var test = await Cells.CreateAsync();
        await test.SeedAsync(new Money(0, 1.25m));
        await using var connection = test.Store.Backend.Connect();
        var table = new Storage.TableSource(test.Store.Schema.Tables.Single(t => t.Name == "Money"));
        var (query, sink) = (new Storage.Select { From = table, Outputs = [.. table.Table.Columns.Select(c => table[c])] }, new Total());
        using var cancellation = new CancellationTokenSource();
        await connection.ReadAsync(query, [], sink, default, cancellation.Token);
        await connection.ReadAsync(query, [], sink, default, cancellation.Token);

        var before = GC.GetAllocatedBytesForCurrentThread();
        var read = connection.ReadAsync(query, [], sink, default, cancellation.Token);
        var allocated = GC.GetAllocatedBytesForCurrentThread() - before;

        Assert.Equal((true, 0L, 3.75m), (read.IsCompletedSuccessfully, allocated, sink.Sum));
    }

    private sealed class Total : Storage.IRowSink
    {
        public decimal Sum { get; private set; }

        public void Accept(ReadOnlySpan<Storage.Value> row) => Sum += row[1].Decimal;
    }
}
