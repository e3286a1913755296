namespace Portolan.Sqlite.Tests;

public sealed record Money(int Id, decimal Value);

public sealed record Moment(int Id, DateTime Value);

public sealed record Word(int Id, string Value);

public sealed record Token(int Id, Guid Value);

public sealed partial class MoneyMap : Map<Money>
{
    protected override void Configure(MapBuilder<Money> map) => map.Index(m => m.Value);
}

public sealed partial class MomentMap : Map<Moment>
{
    protected override void Configure(MapBuilder<Moment> map) => map.Index(m => m.Value);
}

public sealed partial class WordMap : Map<Word>
{
    protected override void Configure(MapBuilder<Word> map) => map.Member(w => w.Value).Unique();
}

public sealed partial class TokenMap : Map<Token>
{
    protected override void Configure(MapBuilder<Token> map) => map.Index(t => t.Value);
}

/// <summary>Tables of one indexed value each.</summary>
internal static class Cells
{
    public static void Maps(DataStoreBuilder builder) => builder.Map(new MoneyMap(), new MomentMap(), new WordMap(), new TokenMap());

    public static Task<TestStore> CreateAsync() => TestStore.CreateAsync(Stores.Sqlite, Maps);

    /// <summary>A store where another program made one of the tables, and filled it with these SQL values.</summary>
    public static async Task<TestStore> ExistingAsync(string table, string type, params string[] values)
    {
        var test = await TestStore.CreateAsync(Stores.Sqlite, Maps, createSchema: false);
        await test.Database.ExecuteAsync($"CREATE TABLE {table} (Id INTEGER PRIMARY KEY, Value {type} NOT NULL); CREATE INDEX ByValue ON {table} (Value);"
            + string.Concat(values.Select(value => $"INSERT INTO {table} (Value) VALUES ({value});")));
        return test;
    }

    /// <summary>How SQLite would run a query.</summary>
    public static string Plan(this TestStore test, object query)
    {
        using var handle = SqliteHandle.Open(test.Database.Name, Sqlite3.OpenReadWrite);
        using var rows = handle.Prepare($"EXPLAIN QUERY PLAN {query}");
        var plan = "";
        while (rows.Step())
        {
            plan += $"{rows.Text(3)}\n";
        }

        return plan;
    }
}
