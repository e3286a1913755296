using System.Text.Json;
using CsCheck;

namespace Portolan.Conformance.Tests.QueryStrings;

public sealed class FilterTests
{
    private static readonly SongFields Fields = new();

    private static readonly (string Query, int[] Ids)[] Cases =
    [
        ("", [1, 2, 3, 4]), ("?lang=de&&", [1, 2, 3, 4]),
        ("id=2", [2]), ("id=eq:2", [2]), ("id=ne:2", [1, 3, 4]), ("id=in:1,3,9", [1, 3]), ("id=in:", []),
        ("price=gt:0.99", [2, 4]), ("price=gte:0.99", [1, 2, 4]), ("price=lt:0.99", [3]), ("price=lte:0.990", [1, 3]),
        ("price=gt:0.5&price=lt:2", [1, 2]), ("price=gt:0.985&price=lt:0.995", [1]), ("price=in:0.99,10", [1, 4]),
        ("name=Re:+one,+two", [2]), ("name=Re%3A%20one%2C%20two", [2]), ("name=eq:gt:5", [4]), ("name=in:Re:+one\\,+two,Alpha", [1, 2]),
        ("name=alpha", []), ("name=", []), ("name=starts:Al", [1]), ("name=starts:al", []), ("name=contains:%25", [3]), ("name=contains:_", [3]),
        ("name=like:A_ph%25", [1]), ("name=like:%25\\%25%25", [3]), ("name=like:%25%C3%A7%25", [3]), ("name=like:lph", []), ("name=gt:Z", [4]),
        ("composer=null:true", [2, 4]), ("composer=null:", [2, 4]), ("composer=null:false", [1, 3]), ("composer=null", [3]),
        ("composer=ne:Bach", [2, 3, 4]), ("composer=lt:C", [1]), ("id=null:true", []),
        ("label=North", [1, 2]), ("label=null:true", [3, 4]), ("label.founded=lt:2000", [1, 2]), ("label.founded=null:true", [3, 4]),
        ("mood=loud", [2]), ("mood=in:Calm", [1, 3, 4]), ("live=true", [1]), ("live=ne:true", [2, 3, 4]), ("rating=gt:4e0", [1]), ("rating=null:true", [2, 3, 4]),
        ("code=00000000-0000-0000-0000-000000000001", [1]), ("released=gte:2020-02-29", [1]), ("recorded=2020-01-02T03:04:05", [1]),
        ("added=2020-01-02T05:00%2B02:00", [1]), ("slot=18:30", [1]), ("length=gt:00:03:00", [1]), ("letters=5", [1]),
        ("sort=-price", [4, 2, 1, 3]), ("sort=-label,-name", [2, 1, 4, 3]), ("sort=composer,+price", [2, 4, 1, 3]), ("size=3&page=2", [4]),
    ];

    [Theory, EveryStore]
    public async Task Each_operator_and_type_finds_its_rows(string store)
    {
        await using var test = await CreateAsync(store);
        await using var session = test.Store.OpenSession();

        foreach (var (query, ids) in Cases)
        {
            var result = await Fields.Parse(query).RunAsync(session.Query<Song>());

            Assert.Equal($"{query}: {string.Join(",", ids)}", $"{query}: {string.Join(",", result.Items.Select(row => row["id"]))}");
        }
    }

    [Theory, EveryStore]
    public async Task A_filter_runs_the_same_statement_as_its_lambda(string store)
    {
        await using var test = await CreateAsync(store);
        await using var session = test.Store.OpenSession();
        var songs = session.Query<Song>();
        int[] ids = [1, 2, 3];

        var filtered = Fields.Parse("price=gt:0.99&id=in:1,2,3&label=starts:No&composer=null:true&sort=-price,name").ApplyTo(songs);

        var written = songs.Where(s => s.Price > 0.99m).Where(s => ids.Contains(s.Id)).Where(s => s.Label!.Value.Name.StartsWith("No"))
            .Where(s => s.Composer == null).OrderByDescending(s => s.Price).ThenBy(s => s.Name);
        Assert.Equal(written.ToString(), filtered.ToString());
    }

    [Theory, EveryStore]
    public async Task Only_the_selected_fields_come_back_and_the_applications_own_condition_holds(string store)
    {
        await using var test = await CreateAsync(store);
        await using var session = test.Store.OpenSession();

        // doc: filter-run
        QueryFilter<Song> filter = new SongFields().Parse("price=gt:0.99&sort=-price&fields=name,label&size=20");
        FilterResult result = await filter.RunAsync(session.Query<Song>().Where(s => !s.Live));
        // end

        Assert.Equal("""[{"name":"gt:5","label":null},{"name":"Re: one, two","label":"North"}]""", JsonSerializer.Serialize(result.Items));
        Assert.Equal((1, 20, 2), (result.Page, result.Size, result.Total));
        Assert.Empty((await Fields.Parse("id=1").RunAsync(session.Query<Song>().Where(s => !s.Live))).Items);
    }

    [Theory, EveryStore]
    public async Task Every_value_as_written_in_JSON_finds_its_row_again(string store)
    {
        await using var test = await CreateAsync(store);
        await using var session = test.Store.OpenSession();
        var rows = (await Fields.Parse("").RunAsync(session.Query<Song>())).Items;

        foreach (var (index, row) in JsonSerializer.SerializeToElement(rows).EnumerateArray().Index())
        {
            var terms = row.EnumerateObject().Select(p => p.Value.ValueKind switch
            {
                JsonValueKind.Null => $"{p.Name}=null:true",
                JsonValueKind.String => $"{p.Name}=eq:{Uri.EscapeDataString(p.Value.GetString()!)}",
                _ => $"{p.Name}={p.Value.GetRawText()}",
            });

            var found = await Fields.Parse(string.Join("&", terms)).RunAsync(session.Query<Song>());

            Assert.Equal(index + 1, Assert.Single(found.Items)["id"]);
        }
    }

    [Theory, EveryStore]
    public async Task Slices_follow_the_sort_and_refuse_a_cursor_of_another(string store)
    {
        await using var test = await CreateAsync(store);
        await using var session = test.Store.OpenSession();
        Task<FilterResult> SliceAsync(string sort, string? after) => Fields.Parse($"sort={sort}&fields=price&size=3&after={after}").RunAsync(session.Query<Song>());

        var first = await SliceAsync("-composer,name", "");
        var second = await SliceAsync("-composer,name", first.Next);

        Assert.Equal([0.10m, 0.99m, 1.99m, 10m], first.Items.Concat(second.Items).Select(row => row["price"]));
        Assert.Equal((null, null), (first.Total, second.Next));
        Assert.Equal("after", (await Assert.ThrowsAsync<QueryException>(() => SliceAsync("name", first.Next))).Parameter);
        Assert.Equal("after", (await Assert.ThrowsAsync<QueryException>(() => SliceAsync("name", "forged"))).Parameter);
    }

    [Theory, EveryStore]
    public async Task Arbitrary_text_runs_or_is_refused_by_parameter(string store)
    {
        await using var test = await CreateAsync(store);
        await using var session = test.Store.OpenSession();
        var (ran, refused) = (0, 0);

        foreach (var query in ArbitraryText.Samples(ArbitraryText.QueryStrings, TestRun.IsLong ? 50_000 : 600))
        {
            try
            {
                await Fields.Parse(query).RunAsync(session.Query<Song>());
                ran++;
            }
            catch (QueryException error) when (error.Parameter is not null)
            {
                refused++;
            }
            catch (Exception error)
            {
                Assert.Fail($"{JsonSerializer.Serialize(query)} gave {error}");
            }
        }

        Assert.True(ran > 50 && refused > 50, $"{ran} ran and {refused} were refused.");
    }

    [Fact]
    public async Task Any_text_that_is_escaped_finds_itself()
    {
        await using var test = await CreateAsync("memory");
        await using var session = test.Store.OpenSession();
        var names = ArbitraryText.Samples(Gen.Char[":,\\%_&=+ #?aç"].Array[1, 8].Select(c => new string(c)), 200).Distinct().ToList();
        names.ForEach(name => session.Add(new Song(name, 7)));
        await session.SaveAsync();

        foreach (var name in names)
        {
            var item = name.Replace("\\", "\\\\").Replace(",", "\\,");
            var query = $"name=eq:{Uri.EscapeDataString(name)}&name=in:x,{Uri.EscapeDataString(item)},y";

            Assert.Equal(name, Assert.Single((await Fields.Parse(query).RunAsync(session.Query<Song>())).Items)["name"]);
        }
    }

    private static async Task<TestStore> CreateAsync(string store)
    {
        var test = await TestStore.CreateAsync(store, b => b.Map(new LabelMap(), new SongMap()));
        await using var session = test.Store.OpenSession();
        var north = new Label("North", 1990);
        Song[] songs =
        [
            new("Alpha", 0.99m)
            {
                Composer = "Bach", Label = north, Live = true, Rating = 4.5, Code = new Guid("00000000-0000-0000-0000-000000000001"),
                Released = new(2020, 2, 29), Recorded = new(2020, 1, 2, 3, 4, 5), Added = new(2020, 1, 2, 3, 0, 0, TimeSpan.Zero),
                Slot = new(18, 30), Length = TimeSpan.FromSeconds(200.5),
            },
            new("Re: one, two", 1.99m) { Label = north, Mood = Mood.Loud },
            new("100%_ça", 0.10m) { Composer = "null" },
            new("gt:5", 10m),
        ];
        foreach (var song in songs)
        {
            session.Add(song);
            await session.SaveAsync();
        }

        return test;
    }
}
