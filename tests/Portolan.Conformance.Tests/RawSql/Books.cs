namespace Portolan.Conformance.Tests.RawSql;

public sealed class Book(string title, decimal price)
{
    public int Id { get; private set; }

    public string Title { get; set; } = title;

    public decimal Price { get; set; } = price;

    public int? PageCount { get; set; }

    public List<Chapter> Chapters { get; } = [];
}

public sealed class Chapter(string heading)
{
    public int Id { get; private set; }

    public string Heading { get; } = heading;
}

public sealed partial class BookMap : Map<Book>
{
    protected override void Configure(MapBuilder<Book> map)
    {
        map.Member(b => b.Title).MaxLength(100).Unique();
        map.Member(b => b.Price).Precision(10, 2);
    }
}

internal static class Books
{
    /// <summary>Three books, in tables whose names no server needs quoted.</summary>
    public static async Task<TestStore> CreateAsync(string store, Action<DataStoreBuilder>? configure = null)
    {
        var test = await TestStore.CreateAsync(store, b =>
        {
            b.UseNaming(Naming.SnakeCase).Map(new BookMap());
            configure?.Invoke(b);
        });
        await test.SeedAsync(new Book("Atlas", 30.5m) { PageCount = 200, Chapters = { new("Coasts"), new("Winds") } }, new Book("Log", 4.25m), new Book("Tides", 12m));
        return test;
    }
}
