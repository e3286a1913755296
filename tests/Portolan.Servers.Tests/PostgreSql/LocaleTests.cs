using System.Text;

namespace Portolan.Servers.Tests.PostgreSql;

/// <summary>The text rules hold on an existing column of a database in any locale.</summary>
public sealed class LocaleTests
{
    [Theory]
    [InlineData("LOCALE 'C'")]
    [InlineData("LOCALE_PROVIDER icu ICU_LOCALE 'tr'")]
    public async Task Casing_and_order_are_those_of_dotnet(string locale)
    {
        await using var database = await (await PostgreSqlServer.SharedAsync()).CreateDatabaseAsync(locale);
        await database.ExecuteAsync($"""
            CREATE TABLE note (id serial PRIMARY KEY, text text NOT NULL, rank int);
            ALTER DATABASE {database.Name} SET standard_conforming_strings = off
            """);
        await using var store = new DataStoreBuilder().UsePostgreSql(database.ConnectionString).MapNotes().Build();
        await using var session = store.OpenSession();

        // Each letter stands alone at the end of a word, since its neighbours decide which way the text is cased.
        var texts = Enumerable.Range(1, 0x1F000).Where(c => Rune.IsValid(c) && (c < 0x2200 || Rune.ToUpperInvariant(new(c)) != Rune.ToLowerInvariant(new(c))))
            .Select(c => $"Ii{char.ConvertFromUtf32(c)}").ToList();
        await session.BulkInsertAsync(texts.Select(text => new Note(text)));

        var stored = await session.Query<Note>().OrderBy(n => n.Text).Select(n => new { Upper = n.Text.ToUpper(), Lower = n.Text.ToLower(), Trimmed = n.Text.TrimEnd(), n.Text.Length }).ToListAsync();

        Assert.Equal(texts.Select(t => new { Upper = t.ToUpperInvariant(), Lower = t.ToLowerInvariant(), Trimmed = t.TrimEnd(), t.Length }), stored);
    }

    [Fact]
    public async Task Text_is_cut_and_searched_in_UTF16_units()
    {
        const string Text = "a😀😀\uFFFD😁b";
        await using var test = await Notes.CreateAsync();
        await test.SeedAsync(new Note(Text));
        await using var session = test.Store.OpenSession();

        for (var start = 0; start <= Text.Length; start++)
        {
            for (var length = 0; start + length <= Text.Length; length++)
            {
                var part = Encoding.UTF8.GetString(Encoding.UTF8.GetBytes(Text.Substring(start, length)));
                var found = await session.Query<Note>().Select(n => new { Part = n.Text.Substring(start, length), At = n.Text.IndexOf(part) }).SingleAsync();
                Assert.Equal((part, Text.IndexOf(part, StringComparison.Ordinal)), (found.Part, found.At));
            }
        }
    }
}
