namespace Portolan.Servers.Tests.PostgreSql;

public sealed class Note(string text)
{
    public int Id { get; set; }

    public string Text { get; set; } = text;

    public int? Rank { get; set; }
}

public sealed partial class NoteMap : Map<Note>
{
    protected override void Configure(MapBuilder<Note> map)
    {
        map.Index(n => n.Text);
        map.Index(n => n.Rank);
    }
}

internal static class Notes
{
    public static DataStoreBuilder MapNotes(this DataStoreBuilder builder) => builder.UseNaming(Naming.SnakeCase).Map(new NoteMap());

    /// <summary>A store over the table that <paramref name="script"/> makes, or else over its own.</summary>
    public static async Task<TestStore> CreateAsync(string? script = null)
    {
        var test = await TestStore.CreateAsync(Stores.PostgreSql, b => b.MapNotes(), createSchema: script is null);
        await (script is null ? Task.CompletedTask : test.Database.ExecuteAsync(script));
        return test;
    }

    public static async Task<List<string>> TextsAsync(this DataStore store)
    {
        await using var session = store.OpenSession();
        return await session.Query<Note>().OrderBy(n => n.Id).Select(n => n.Text).ToListAsync();
    }

    public static Task AddAsync(this DataStore store, string text) => store.RunAsync(session =>
    {
        session.Add(new Note(text));
        return Task.CompletedTask;
    });
}
