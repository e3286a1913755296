using Portolan.Conformance.Tests.RawSql;

namespace Portolan.Conformance.Tests.Schemas;

public sealed record Sampler(
    Guid Id, bool Flag, short Small, int Number, long Large, float Ratio, double Real, decimal Amount, string Text, byte[] Bytes,
    DateTime When, DateTimeOffset Instant, DateOnly Day, TimeOnly Time, TimeSpan Span, DayOfWeek Weekday, string? Note);

public sealed partial class SamplerMap : Map<Sampler>
{
    protected override void Configure(MapBuilder<Sampler> map)
    {
        map.Index(s => s.When);
        map.Index(s => s.Amount);
        map.Unique(s => s.Text, s => s.Day);
        map.Index(s => s.Note);
    }
}

public sealed class SchemaCheckTests
{
    [Theory, EveryStore]
    public async Task What_Portolan_created_has_no_differences(string kind)
    {
        await using var test = await TestStore.CreateAsync(kind, b => b.Map(new SamplerMap(), new BookMap()));
        var store = test.Store;

        // doc: check-schema
        SchemaReport report = await store.Schema.CheckAsync();
        report.ThrowIfFaulty();
        // end

        Assert.Equal("The schema matches the maps.", report.ToString());
    }

    [Theory, EverySqlStore]
    public async Task An_empty_database_lacks_every_table(string store)
    {
        await using var test = await TestStore.CreateAsync(store, b => b.Map(new BookMap()), createSchema: false);

        var report = await test.Store.Schema.CheckAsync();

        Assert.Equal(2, Assert.Throws<MappingException>(report.ThrowIfFaulty).Problems.Count(p => p.Contains("is missing")));
    }

    [Theory, EverySqlStore]
    public async Task Every_difference_is_listed_as_a_fault_or_as_advice(string store)
    {
        await using var test = await TestStore.CreateAsync(store, b => b.UseNaming(Naming.SnakeCase).Map(new BookMap()), createSchema: false);
        await test.Database.ExecuteAsync("""
            CREATE TABLE book (id INT NOT NULL PRIMARY KEY, title VARCHAR(100), price DATE NOT NULL, page_count INT NOT NULL, shelf INT NOT NULL, note TEXT);
            CREATE TABLE chapter (id INT NOT NULL, book_id INT NOT NULL);
            CREATE TABLE stray (id INT);
            """);

        var report = await test.Store.Schema.CheckAsync();

        string[] faults =
        [
            "book.id makes no keys", "book.title takes null", "book.price is of type", "book.page_count is required", "book.shelf is required and not mapped",
            "unique index on book (title) is missing", "chapter.id makes no keys", "chapter.heading of Chapter.Heading is missing", "chapter has no primary key",
        ];
        string[] advice = ["No member uses the column book.note", "no foreign key from (book_id)", "index on chapter (book_id) is missing", "No map uses the table stray"];
        Assert.All(faults, words => Assert.Single(report.Faults, f => f.Contains(words)));
        Assert.All(advice, words => Assert.Single(report.Advice, a => a.Contains(words)));
        Assert.Equal((faults.Length, advice.Length), (report.Faults.Count, report.Advice.Count));
    }

    [Theory, EverySqlStore]
    public async Task An_index_in_another_order_than_ours_is_advice(string store)
    {
        await using var test = await TestStore.CreateAsync(store, b => b.UseNaming(Naming.SnakeCase).Map(new BookMap()), createSchema: false);
        var collation = store switch { Stores.Sqlite => "NOCASE", Stores.MySql => "utf8mb4_general_ci", _ => "\"en-x-icu\"" };
        var key = store switch { Stores.Sqlite => "INTEGER", Stores.MySql => "INT AUTO_INCREMENT", _ => "SERIAL" };
        await test.Database.ExecuteAsync($"CREATE TABLE book (id {key} PRIMARY KEY, title VARCHAR(100) COLLATE {collation} NOT NULL UNIQUE, price DECIMAL(10,2) NOT NULL)");
        await test.Store.Schema.CreateAsync();

        var report = await test.Store.Schema.CheckAsync();

        Assert.Empty(report.Faults);
        Assert.Contains("StoreCollation()", Assert.Single(report.Advice));
    }
}
