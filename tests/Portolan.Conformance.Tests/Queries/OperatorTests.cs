using System.Diagnostics.CodeAnalysis;
using System.Globalization;
using System.Linq.Expressions;
using Cases = System.Collections.Generic.List<(System.Linq.Expressions.Expression<System.Func<Portolan.Conformance.Tests.Queries.Article, bool>> Test, string Expected)>;

namespace Portolan.Conformance.Tests.Queries;

/// <summary>Each case names the articles that it finds by their first letters, in the store and by <see cref="Spec{T}.IsSatisfiedBy"/>.</summary>
[Collection(nameof(Shops))]
public sealed class OperatorTests(Shops shops)
{
    [Theory, EveryStore]
    public Task Null_follows_the_logic_of_csharp(string store)
    {
        int? none = null;
        string? noText = null;
        return CheckAsync(store,
        [
            (a => a.Stock == none, "ç"),
            (a => a.Stock != 3, "BçdE"),
            (a => !(a.Stock > 0), "BçE"),
            (a => a.Stock > none, ""),
            (a => a.Note != noText, "BçdE"),
            (a => a.Stock.HasValue && a.Stock.Value < 0, "E"),
            (a => (a.Stock ?? 5) > 4, "çd"),
            (a => a.Stock.GetValueOrDefault() == 0, "Bç"),
            (a => (a.Stock > 0 ? a.Note : a.Name) == null, "a"),
            (a => !a.Note!.StartsWith('s'), "aBçE"),
            (a => a.Maker!.Value.Country == null, "çdE"),
            (a => a.Maker!.Value.Parent!.Value.Name != "Acme", "aBE"),
            (a => a.Maker!.Value.Articles.Count < 5, "aBçd"),
            (a => a.IsLive ^ a.IsNew, "aç"),
            (a => a.Size == null, "BçE"),
            (a => a.Size!.Height == 20 & a.Size.Width > 1, "a"),
        ]);
    }

    [Theory, EveryStore]
    public async Task Text_is_ordinal_whatever_the_culture(string store)
    {
        await shops.InAsync(store);
        CultureInfo.CurrentCulture = new("tr-TR");
        var term = "drill";
        await CheckAsync(store,
        [
            (a => a.Name.StartsWith("bel"), ""),
            (a => a.Name.StartsWith("bel", StringComparison.OrdinalIgnoreCase), "B"),
            (a => a.Name.Contains('%') || a.Name.Contains("l_b"), "çd"),
            (a => a.Name.ToUpper().Contains('Ç'), "ç"),
            (a => a.Name.ToUpper().StartsWith(term.ToUpper()), "d"),
            (a => a.Name.Equals("EGG", StringComparison.OrdinalIgnoreCase), "E"),
            (a => string.Equals(a.Note, "Ünïcode", StringComparison.Ordinal), ""),
            (a => a.Note!.TrimEnd().EndsWith("de"), "ç"),
            (a => string.IsNullOrEmpty(a.Note), "aB"),
            (a => string.IsNullOrWhiteSpace(a.Note), "aBE"),
            (a => a.Name.Length == 8, "ç"),
            (a => a.Name.Substring(3, 2) == "l", "B"),
            (a => a.Name.IndexOf('l') == 2, "B"),
            (a => a.Name.Replace("l", "") == "Be", "B"),
            (a => a.Name + a.Note + "!" == "anvil!", "a"),
            (a => $"{a.Name}/{a.Note}" == "drill_bit/sharp", "d"),
            (a => a.Name[1] == 'g', "E"),
            (a => string.CompareOrdinal(a.Name, "a") < 0, "BE"),
            (a => string.Compare(a.Note, "sharp", StringComparison.Ordinal) < 0, "aBE"),
            (a => "an anvil, a Bell".Contains(a.Name), "aB"),
            (a => a.Grade == 'A' || a.Grade > 'B', "BE"),
        ]);
    }

    [Theory, EveryStore]
    public Task Numbers_are_exact_and_division_is_as_stated(string store) => CheckAsync(store,
    [
        (a => a.Price * 3 == 0.9m, "E"),
        (a => a.Price / 3 == 0.833333333333m, "ç"),
        (a => a.Stock / 2 == 3, "d"),
        (a => a.Stock % 2 == 1, "ad"),
        (a => -a.Price % 0.01m == 0, "aBçdE"),
        (a => -a.Price % 0.1m < 0, "Bd"),
        (a => 6 / a.Stock == null, "Bç"),
        (a => a.Stock * int.MaxValue > int.MaxValue, "ad"),
        (a => -a.Stock > 1, "E"),
        (a => a.Stock > a.Price, ""),
        (a => a.Weight * 2 > a.Stock, "aE"),
        (a => (int)a.Price == 9, "Bd"),
        (a => Math.Round(a.Price) == 2, "ç"),
        (a => Math.Round(a.Price, 1) == 10, "Bd"),
        (a => Math.Abs(a.Stock!.Value) == 2, "E"),
        (a => Math.Floor(a.Weight) == 50 || Math.Ceiling(a.Price) == 1, "aE"),
        (a => Math.Max(a.Price, 5m) == 5m, "çE"),
        (a => Math.Truncate(-a.Price) == -2, "ç"),
        (a => Math.Round(a.Price, MidpointRounding.AwayFromZero) == 3, "ç"),
        (a => Math.Round(a.Weight) == 50 || Math.Round(a.Weight, 1) == 0.2, "aç"),
        (a => Math.Round(-a.Weight, 1, MidpointRounding.AwayFromZero) == -0.3, "ç"),
        (a => Math.Clamp(a.Price, 1m, 5m) == 5m, "aBd"),
        (a => Math.Sign(a.Stock!.Value) == -1, "E"),
    ]);

    [Theory, EveryStore]
    [SuppressMessage("Globalization", "CA1305", Justification = "It is the call under test.")]
    public Task Integers_enums_and_Booleans_can_be_written_as_text(string store) => CheckAsync(store,
    [
        (a => a.Name + a.Stock == "Egg-2" || a.Name + a.Stock == "çay 100%", "çE"),
        (a => a.Stock!.Value.ToString(CultureInfo.InvariantCulture).Length == 2, "E"),
        (a => a.Stock.ToString() == "", "ç"),
        (a => $"{a.Colour}/{a.Trim}/{a.IsNew}/{a.Grade}" == "Amber/Amber/True/A", "B"),
        (a => "#" + (int)a.Trim + (int)a.Colour == "#21", "ç"),
        (a => a.Shelves.Any(s => s.Id.ToString().Length == 36 && s.Id.ToString()[14] == '7'), "aBE"),
        (a => a.Shelves.Any(s => s.Id.ToString() == s.Id.ToString().ToLower() && s.Id.ToString() != s.Id.ToString().ToUpper()), "aBE"),
    ]);

    [Theory, EveryStore]
    public Task One_time_can_be_subtracted_from_another(string store)
    {
        var now = new DateTime(2024, 2, 1);
        return CheckAsync(store,
        [
            (a => now - a.Added > TimeSpan.FromDays(1), "d"),
            (a => (now - a.Added).Days == 31 && (now - a.Added).Seconds == 1, "d"),
            (a => a.Added.Subtract(now).TotalSeconds == -55_785, "aBçE"),
            (a => a.Added.TimeOfDay < new TimeSpan(8, 30, 16), "aBçE"),
            (a => new TimeSpan(a.Stock!.Value + 20, 90, 0).Hours == 4, "d"),
            (a => new TimeSpan(0, a.Stock!.Value * 20, 0) == TimeSpan.FromHours(1), "a"),
            (a => new TimeSpan(1, 0, 0, 0, a.Stock!.Value, 1).Ticks == TimeSpan.TicksPerDay + 30_010 && new TimeSpan(a.Added.Ticks).Minutes == 30, "a"),
            (a => a.Added + TimeSpan.FromDays(a.Stock!.Value) > now, "a"),
            (a => (a.Checked - new DateTimeOffset(2024, 3, 1, 0, 0, 0, TimeSpan.FromHours(2))).TotalMinutes == 30, "aBçdE"),
            (a => a.Expires!.Value.DayNumber - DateOnly.FromDateTime(a.Added).DayNumber == 29, "E"),
            (a => a.Expires!.Value.ToDateTime(TimeOnly.MinValue) - a.Added < TimeSpan.FromDays(29), "E"),
        ]);
    }

    [Theory, EveryStore]
    public async Task A_date_can_be_made_from_its_parts(string store)
    {
        var january = new DateTime(2024, 1, 1);
        await CheckAsync(store,
        [
            (a => new DateTime(a.Added.Year, a.Added.Month, 1) == january, "aBçE"),
            (a => new DateOnly(a.Added.Year, a.Added.Month, 15) < new DateOnly(2024, 1, 15), "d"),
            (a => new DateTime(a.Added.Year, 2, 28).AddDays(1).Day == 1, "d"),
            (a => new DateOnly(a.Added.Year, 1, 1).DayOfWeek == DayOfWeek.Sunday, "d"),
        ]);
        await using var session = await shops.OpenAsync(store);
        var months = session.Query<Article>().GroupBy(a => new DateTime(a.Added.Year, a.Added.Month, 1));

        Assert.Equal([(january, 4)], await months.Where(g => g.Key >= january).Select(g => ValueTuple.Create(g.Key, g.Count())).ToListAsync());
        Assert.Equal(4, await session.Query<Article>().CountAsync(a => new DateTime(a.Added.Year, 2, 29) > DateTime.MinValue));
    }

    [Theory, EveryStore]
    public Task Dates_have_parts_and_can_be_moved(string store)
    {
        var (now, span) = (new DateTime(2024, 2, 1), TimeSpan.FromHours(16));
        return CheckAsync(store,
        [
            (a => a.Added.Year == 2023 && a.Added.DayOfYear == 365 && a.Added.Second == 59, "d"),
            (a => a.Added.DayOfWeek == DayOfWeek.Sunday, "d"),
            (a => a.Added.Date == now.AddDays(-1), "aBçE"),
            (a => a.Added.AddMonths(1).Day == 29, "aBçE"),
            (a => a.Added.AddSeconds(1).Year == 2024, "aBçdE"),
            (a => a.Added + span > now, "aBçE"),
            (a => a.Added.AddDays(a.Stock!.Value) > now, "a"),
            (a => a.Added == new DateTime(2023, 12, 31, 23, 59, 59).AddTicks(9), "d"),
            (a => a.Expires!.Value.AddYears(1) == new DateOnly(2025, 2, 28), "E"),
            (a => DateOnly.FromDateTime(a.Added) < a.Expires, "BE"),
            (a => a.Checked.Day == 29 && a.Checked.Hour == 22 && a.Checked.Date == new DateTime(2024, 2, 29), "aBçdE"),
        ]);
    }

    [Theory, EveryStore]
    public Task Converted_members_compare_as_their_values(string store)
    {
        var (trim, sku, size) = (Colour.Blue, new Sku("A-1"), new Size(1, 20));
        return CheckAsync(store,
        [
            (a => a.Colour == Colour.Blue, "ad"),
            (a => a.Trim == trim, "ç"),
            (a => a.Trim > Colour.Red, "Bç"),
            (a => a.Trim == a.Colour, "B"),
            (a => a.Colour.ToString() == "Red" || a.Trim.ToString().StartsWith('A'), "Bç"),
            (a => a.IsNew, "BE"),
            (a => a.IsNew == a.IsLive, "BdE"),
            (a => a.Traits.HasFlag(Traits.Fragile), "çE"),
            (a => (a.Traits & (Traits.Heavy | Traits.Cold)) != 0, "aç"),
            (a => a.Sku == sku, "a"),
            (a => a.Sku.Code.StartsWith("A-"), "a"),
            (a => a.Size == size, "d"),
            (a => a.Size != new Size(40, 20), "BçdE"),
            (a => a.Manual == null, "BçdE"),
            (a => a.Manual!.Value.Contains("care"), "a"),
        ]);
    }

    [Theory, EveryStore]
    public Task Contains_takes_any_collection(string store)
    {
        int?[] stocks = [0, null];
        Colour[] trims = [Colour.Amber, Colour.Blue];
        List<string> empty = [], words = ["ell", "gg"];
        HashSet<string> anyCase = new(["BELL", "egg"], StringComparer.OrdinalIgnoreCase);
        Dictionary<string, int> loose = new(StringComparer.OrdinalIgnoreCase) { ["1"] = 1, ["bell"] = 2 }, strict = new() { ["bell"] = 1, ["BELL"] = 2, ["Egg"] = 3 };
        var many = Enumerable.Range(4, 70_000).Select(n => (int?)n);
        return CheckAsync(store,
        [
            (a => stocks.Contains(a.Stock), "Bç"),
            (a => !stocks.Contains(a.Stock), "adE"),
            (a => trims.Contains(a.Trim), "Bç"),
            (a => empty.Contains(a.Name), ""),
            (a => !empty.Contains(a.Note!), "aBçdE"),
            (a => anyCase.Contains(a.Name), "BE"),
            (a => loose.Keys.Contains(a.Name), "B"),
            (a => strict.Keys.Contains(a.Name), "E"),
            (a => many.Contains(a.Stock), "d"),
            (a => new[] { a.Name, a.Note }.Contains("sharp"), "d"),
            (a => words.Select(w => "E" + w).Contains(a.Name), "E"),
            (a => words.Any(w => a.Name.EndsWith(w)), "BE"),
            (a => empty.All(w => a.Name == w), "aBçdE"),
        ]);
    }

    [Theory, EveryStore]
    public async Task Relations_lists_and_dictionaries_can_be_searched(string store)
    {
        var shop = await shops.InAsync(store);
        var (acme, unsaved, makers, front) = (shop.Makers[0], new Maker("New"), shop.Makers[1..], shop.Shelves[0]);
        var dear = new Spec<Article>(a => a.Price > 100);
        await CheckAsync(store,
        [
            (a => a.Maker == acme, "aB"),
            (a => a.Maker!.Value != acme, "çdE"),
            (a => a.Maker == unsaved, ""),
            (a => makers.Contains(a.Maker!.Value), "çd"),
            (a => Equals(a.Maker!.Key, acme.Id), "aB"),
            (a => a.Shelves.Contains(front), "aB"),
            (a => a.Shelves.Count > 1, "B"),
            (a => a.Shelves.All(s => s.Name == "back"), "çdE"),
            (a => a.Maker!.Value.Articles.Any(other => other.Price > a.Price), "Bç"),
            (a => a.Maker!.Value.Articles.Any(other => dear.IsSatisfiedBy(other)), "aB"),
            (a => a.Maker!.Value.Articles.Sum(other => other.Stock) == 7, "çd"),
            (a => a.Maker!.Value.Articles.Sum(other => a.Price) == 5m, "ç"),
            (a => a.Maker!.Value.Articles.Max(other => other.Price) == a.Price, "ad"),
            (a => a.Maker!.Value.Articles.Select(other => other.Stock).Distinct().Count() == 2, "aBçd"),
            (a => a.Maker!.Value.Articles.OrderBy(other => other.Price).First().Name == "Bell", "aB"),
            (a => a.Shelves.SelectMany(s => s.Articles).Count(other => other.Maker!.Value.Name == "Acme") == 3, "B"),
            (a => a.Shelves.Any(s => a.Shelves.Where(other => other.Name != s.Name).First().Name == "back"), "B"),
            (a => a.Tags.Contains("tool"), "ad"),
            (a => a.Tags.Count == 0, "çE"),
            (a => a.Tags[1] == "tool" || a.Tags.LastOrDefault() == "brass", "aB"),
            (a => a.Facts["origin"] == "TR", "ç"),
            (a => a.Facts.ContainsKey("origin") && !a.Facts.ContainsValue("tea"), "a"),
            (a => a.Facts.Any(fact => fact.Key.Length == 4), "ç"),
        ]);
    }

    [Theory, EveryStore]
    public Task A_captured_condition_decides_as_it_would_in_csharp(string store)
    {
        Article? like = null;
        List<string> names = [];
        var cheapOnly = true;
        return CheckAsync(store,
        [
            (a => like == null || a.Name == like.Name, "aBçdE"),
            (a => a.IsLive && names.Count > 0 && a.Name == names[0], ""),
            (a => !(a.IsLive && names.Count > 0), "aBçdE"),
            (a => cheapOnly ? a.Price < 1 : a.Name == names[0], "E"),
            (a => a.IsLive && (a.IsNew && (cheapOnly && a.Stock < 0)) && a.Price > 0, "E"),
            (a => cheapOnly, "aBçdE"),
        ]);
    }

    [Theory, EveryStore]
    public async Task One_shape_serves_every_value_and_null(string store)
    {
        await using var session = await shops.OpenAsync(store);
        Task<int> CountAsync(int? stock) => session.Query<Article>().CountAsync(a => a.Stock != stock);

        Assert.Equal((4, 5, 4, 4), (await CountAsync(3), await CountAsync(99), await CountAsync(null), await CountAsync(7)));
    }

    private async Task CheckAsync(string store, Cases cases)
    {
        var shop = await shops.InAsync(store);
        await using var session = shop.Store.OpenSession();
        List<string> wrong = [];
        foreach (var (test, expected) in cases)
        {
            await CompareAsync("the store", async () => await session.Query<Article>().Where(test).OrderBy(a => a.Id).Select(a => a.Name).ToListAsync());
            await CompareAsync("IsSatisfiedBy", () => Task.FromResult(shop.Articles.Where(new Spec<Article>(test).IsSatisfiedBy).Select(a => a.Name)));

            async Task CompareAsync(string who, Func<Task<IEnumerable<string>>> find)
            {
                var found = "";
                var error = await Record.ExceptionAsync(async () => found = string.Concat((await find()).Select(name => name[0])));
                wrong.AddRange(error is null && found == expected ? [] : [$"{Show(test)}: {who} gave \"{error?.ToString() ?? found}\", not \"{expected}\""]);
            }
        }

        Assert.True(wrong.Count == 0, string.Join('\n', wrong));
    }

    private static string Show(LambdaExpression test) => test.Body.ToString().Replace($"value({typeof(OperatorTests).FullName}+", "(", StringComparison.Ordinal);
}
