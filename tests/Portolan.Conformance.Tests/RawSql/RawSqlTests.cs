namespace Portolan.Conformance.Tests.RawSql;

public sealed record PriceRow(string Title, decimal Price);

public sealed class Thickness
{
    public string Title { get; init; } = "";

    public int? PageCount { get; set; }
}

public sealed class RawSqlTests
{
    [Theory, EverySqlStore]
    public async Task Holes_become_parameters_and_rows_become_records(string store)
    {
        await using var test = await Books.CreateAsync(store);
        await using var session = test.Store.OpenSession();

        // doc: raw-sql
        var limit = 20m;
        List<PriceRow> cheap = await session.Sql<PriceRow>($"SELECT title, price FROM book WHERE price < {limit} ORDER BY price").ToListAsync();

        int[] ids = [2, 3];
        int changed = await session.ExecuteAsync($"UPDATE book SET page_count = {64} WHERE id IN ({ids})");
        // end

        Assert.Equal([new("Log", 4.25m), new("Tides", 12m)], cheap);
        Assert.Equal((2, 2), (changed, session.StatementCount));
    }

    [Theory, EverySqlStore]
    public async Task Rows_become_values_tuples_and_classes(string store)
    {
        await using var test = await Books.CreateAsync(store);
        await using var session = test.Store.OpenSession();

        Assert.Equal(3, await session.Sql<int>($"SELECT count(*) FROM book").SingleAsync());
        Assert.Equal([200, null, null], await session.Sql<int?>($"SELECT page_count FROM book ORDER BY id").ToListAsync());
        Assert.Equal((1, "Atlas"), await session.Sql<(int, string)>($"SELECT id, title FROM book ORDER BY id").FirstAsync());
        var row = await session.Sql<Thickness>($"SELECT * FROM book WHERE id = {1}").SingleAsync();
        Assert.Equal(("Atlas", 200), (row.Title, row.PageCount));
        Assert.Null(await session.Sql<string>($"SELECT title FROM book WHERE id = {9}").SingleOrDefaultAsync());
        Assert.Equal("{x}", await session.Sql<string>($"SELECT '{{x}}'").SingleAsync());
    }

    [Theory, EverySqlStore]
    public async Task A_mapped_class_comes_whole_and_tracked(string store)
    {
        await using var test = await Books.CreateAsync(store);
        await using var session = test.Store.OpenSession();

        var atlas = await session.Sql<Book>($"SELECT * FROM book WHERE title = {"Atlas"}").SingleAsync();
        Assert.Equal(["Coasts", "Winds"], atlas.Chapters.Select(c => c.Heading));
        Assert.Same(atlas, await session.GetAsync<Book>(atlas.Id));

        await session.ExecuteAsync($"UPDATE book SET price = {31.75m}");
        Assert.Equal(31.75m, (await session.GetAsync<Book>(atlas.Id)).Price);

        // MySQL has no RETURNING.
        await (store == Stores.MySql && !MySqlServer.IsMariaDb
            ? session.Sql<long>($"DELETE FROM chapter WHERE heading = {"Winds"}; SELECT ROW_COUNT()")
            : session.Sql<long>($"DELETE FROM chapter WHERE heading = {"Winds"} RETURNING id")).SingleAsync();
        Assert.Single((await session.GetAsync<Book>(atlas.Id)).Chapters);
    }

    [Theory, EverySqlStore]
    public async Task Text_stays_text_and_nulls_and_empty_lists_are_values(string store)
    {
        await using var test = await Books.CreateAsync(store);
        await using var session = test.Store.OpenSession();
        const string Title = "x'); DROP TABLE book; -- \\ ?1 $1 @p1";
        int? pages = null;
        int[] none = [];

        await session.ExecuteAsync($"INSERT INTO book (title, price, page_count) VALUES ({Title}, {1m}, {pages})");

        Assert.Equal(Title, await session.Sql<string>($"SELECT title FROM book WHERE price = {1m} AND page_count IS NULL").SingleAsync());
        Assert.Empty(await session.Sql<int>($"SELECT id FROM book WHERE id IN ({none})").ToListAsync());
        Assert.Equal(4, await session.Sql<int>($"SELECT count(*) FROM book WHERE id NOT IN ({none})").SingleAsync());
    }

    [Theory, EverySqlStore]
    public async Task A_write_belongs_to_the_transaction_which_survives_its_failure(string store)
    {
        await using var test = await Books.CreateAsync(store);
        await using var session = test.Store.OpenSession();

        await using (await session.BeginTransactionAsync())
        {
            await session.ExecuteAsync($"UPDATE book SET page_count = 1");
            await Assert.ThrowsAsync<DuplicateKeyException>(() => session.ExecuteAsync($"UPDATE book SET title = {"Same"}"));
            Assert.Equal(3, await session.Sql<int>($"SELECT count(*) FROM book WHERE page_count = 1").SingleAsync());
        }

        Assert.Equal(0, await test.Database.ScalarAsync<int>("SELECT count(*) FROM book WHERE page_count = 1"));
    }

    [Theory, EverySqlStore]
    public async Task Each_mistake_is_named(string store)
    {
        await using var test = await Books.CreateAsync(store);
        await using var session = test.Store.OpenSession();

        await Refused<QueryException>("inside quotes", () => session.ExecuteAsync($"DELETE FROM book WHERE title <> '{"Atlas"}'"));
        await Refused<QueryException>("BeginTransactionAsync", () => session.ExecuteAsync($"DELETE FROM chapter; COMMIT"));
        await Refused<QueryException>("format", () => session.ExecuteAsync($"UPDATE book SET price = {1m:N2}"));
        await Refused<QueryException>("holds a PriceRow", () => session.ExecuteAsync($"UPDATE book SET price = {new PriceRow("", 0)}"));
        await Refused<QueryException>("2 columns", () => session.Sql<int>($"SELECT id, title FROM book").ToListAsync());
        await Refused<QueryException>("more than one", () => session.Sql<int>($"SELECT id FROM book").SingleAsync());
        await Refused<MappingException>("needs Price", () => session.Sql<PriceRow>($"SELECT title FROM book").ToListAsync());
        await Refused<MappingException>("page_count", () => session.Sql<Book>($"SELECT id, title, price FROM book").ToListAsync());
        await Refused<MappingException>("NULL", () => session.Sql<int>($"SELECT page_count FROM book").ToListAsync());
        await Refused<MappingException>("PriceRow.Title", () => session.Sql<PriceRow>($"SELECT NULL AS title, price FROM book").ToListAsync());
        await Refused<MappingException>("cannot be read", () => session.Sql<byte>($"SELECT 300").ToListAsync());
        await Assert.ThrowsAsync<QueryException>(() => session.Sql<int>($"SELEC 1").ToListAsync());
        Assert.Equal(2, await test.Database.ScalarAsync<int>("SELECT count(*) FROM chapter"));
    }

    [Fact]
    public async Task A_store_without_SQL_says_so()
    {
        await using var test = await Books.CreateAsync(Stores.Memory);
        await using var session = test.Store.OpenSession();

        await Refused<QueryException>("does not speak SQL", () => session.ExecuteAsync($"DELETE FROM book"));
    }

    private static async Task Refused<TError>(string words, Func<Task> work)
        where TError : Exception => Assert.Contains(words, (await Assert.ThrowsAsync<TError>(work)).Message);
}
