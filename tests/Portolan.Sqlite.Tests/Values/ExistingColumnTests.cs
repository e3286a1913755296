namespace Portolan.Sqlite.Tests.Values;

public sealed class ExistingColumnTests
{
    private static readonly DateTime Midnight = new(2024, 3, 10);

    [Theory]
    [InlineData("DATETIME")]
    [InlineData("TEXT")]
    public async Task Every_spelling_of_a_date_reads_compares_and_sorts_as_its_time(string type)
    {
        string[] midnights = ["'2024-03-10'", "'2024-03-10T00:00'", "'2024-03-10 00:00:00.000'", "'2024-03-10T00:00:00Z'", "'2024-03-09T19:00:00-05:00'", "'2024-03-10 00:00:00.0000009'", "1710028800", "2460379.5"];
        var count = type == "TEXT" ? 6 : 8;
        await using var test = await Cells.ExistingAsync("Moment", type, ["'2024-03-10 09:00:00'", "'2024-03-10T08:00:00'", "'2024-03-09 23:59:59.999'", .. midnights[..count]]);
        await using var session = test.Store.OpenSession();
        var all = session.Query<Moment>();
        DateTime[] list = [Midnight];

        Assert.Equal(
            [Midnight.AddMilliseconds(-1), .. Enumerable.Repeat(Midnight, count), Midnight.AddHours(8), Midnight.AddHours(9)],
            await all.OrderBy(m => m.Value).Select(m => m.Value).ToListAsync());
        Assert.Equal(count, await all.Where(m => m.Value == Midnight).CountAsync());
        Assert.Equal(count, await all.Where(m => list.Contains(m.Value)).CountAsync());
        Assert.Equal(2, await all.Where(m => m.Value > Midnight).CountAsync());
        Assert.Equal(count + 1, await all.Where(m => m.Value <= Midnight).CountAsync());
        Assert.Equal(count + 3, await all.Where(m => m.Value >= DateTime.MinValue && m.Value <= DateTime.MaxValue).CountAsync());
        Assert.Equal(1, await all.Where(m => m.Value.Day == 9).CountAsync());
        Assert.Equal(4, await all.Select(m => m.Value).Distinct().CountAsync());
        Assert.DoesNotContain("SCAN", test.Plan(all.Where(m => m.Value == Midnight).Select(m => m.Value)));
    }

    [Theory]
    [InlineData("INTEGER", 1710028800)]
    [InlineData("REAL", 2460379.5)]
    public async Task A_column_of_numbers_gets_its_dates_as_numbers(string type, double expected)
    {
        await using var test = await Cells.ExistingAsync("Moment", type);

        await test.SeedAsync(new Moment(0, Midnight));
        await Assert.ThrowsAsync<InvalidEntityException>(() => test.SeedAsync(new Moment(0, Midnight.AddMicroseconds(1))));

        Assert.Equal(expected, await test.Database.ScalarAsync<double>("SELECT sum(Value) FROM Moment"));
    }

    [Fact]
    public async Task Text_in_a_NOCASE_column_is_ordinal_and_its_index_still_finds_it()
    {
        await using var test = await Cells.ExistingAsync("Word", "TEXT COLLATE NOCASE", "'b'", "'a'", "'B'", "'A'");
        await using var session = test.Store.OpenSession();
        var (all, word) = (session.Query<Word>(), "a");
        string[] list = ["a", "B"];

        Assert.Equal([2], await all.Where(w => w.Value == word).Select(w => w.Id).ToListAsync());
        Assert.Equal(3, await all.Where(w => w.Value != word).CountAsync());
        Assert.Equal(2, await all.Where(w => list.Contains(w.Value)).CountAsync());
        Assert.Equal(1, await all.Where(w => w.Value.StartsWith(word)).CountAsync());
        Assert.Equal(1, await all.Where(w => w.Value.EndsWith(word)).CountAsync());
        Assert.Equal(["A", "B", "a", "b"], await all.Select(w => w.Value).Distinct().OrderBy(v => v).ToListAsync());
        Assert.StartsWith("SEARCH", test.Plan(all.Where(w => w.Value == word)));
        Assert.StartsWith("SEARCH", test.Plan(all.Where(w => list.Contains(w.Value))));
    }

    [Fact]
    public async Task Text_sorts_by_code_point_in_a_UTF_16_database()
    {
        await using var test = await TestStore.CreateAsync(Stores.Sqlite, Cells.Maps, createSchema: false);
        await test.Database.ExecuteAsync("PRAGMA encoding = 'UTF-16le'; CREATE TABLE Word (Id INTEGER PRIMARY KEY, Value TEXT NOT NULL)");
        string[] words = ["z", "Ā", "\uFF5E", "😀"];
        await test.SeedAsync(words.Reverse().Select(word => new Word(0, word)));
        await using var session = test.Store.OpenSession();

        Assert.Equal(words, await session.Query<Word>().OrderBy(w => w.Value).Select(w => w.Value).ToListAsync());
    }

    [Theory]
    [InlineData("TEXT", "'0f8fad5b-d9cb-469f-a165-70867728950e'")]
    [InlineData("TEXT", "'0F8FAD5B-D9CB-469F-A165-70867728950E'")]
    [InlineData("BLOB", "x'5BAD8F0FCBD99F46A16570867728950E'")]
    public async Task A_GUID_is_found_and_written_in_the_spelling_of_its_column(string type, string stored)
    {
        await using var test = await Cells.ExistingAsync("Token", type, stored);
        var guid = Guid.Parse("0f8fad5b-d9cb-469f-a165-70867728950e");
        await test.SeedAsync(new Token(0, guid));
        await using var session = test.Store.OpenSession();
        var query = session.Query<Token>().Where(t => t.Value == guid);

        Assert.Equal([guid, guid], (await query.ToListAsync()).Select(t => t.Value));
        Assert.Equal(2, await test.Database.ScalarAsync<int>($"SELECT count(*) FROM Token WHERE Value = {stored}"));
        Assert.StartsWith("SEARCH", test.Plan(query));
    }

    [Fact]
    public async Task A_column_that_would_respell_text_refuses_it()
    {
        await using var test = await Cells.ExistingAsync("Word", "STRING");

        await test.SeedAsync(new Word(0, "7"), new Word(0, "seven"));
        await Assert.ThrowsAsync<InvalidEntityException>(() => test.SeedAsync(new Word(0, "007")));

        await using var session = test.Store.OpenSession();
        Assert.Equal(1, await session.Query<Word>().Where(w => w.Value == "7").CountAsync());
        Assert.Equal(0, await session.Query<Word>().Where(w => w.Value == "007").CountAsync());
    }

    [Fact]
    public async Task A_value_of_another_kind_names_its_member_and_not_itself()
    {
        await using var test = await Cells.ExistingAsync("Moment", "DATETIME", "'last Tuesday'");
        await using var session = test.Store.OpenSession();

        var error = await Assert.ThrowsAsync<MappingException>(async () => await session.GetAsync<Moment>(1));
        await Assert.ThrowsAsync<MappingException>(() => session.Query<Moment>().MaxAsync(m => m.Value));

        Assert.Contains("Moment.Value", error.Message);
        Assert.DoesNotContain("Tuesday", error.ToString());
    }
}
