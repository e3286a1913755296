namespace Portolan.Conformance.Tests.Differential;

/// <summary>The values that rows hold and that queries look for.</summary>
internal static class Awkward
{
    /// <summary>Texts that fit Latin-1, for a column that holds no more.</summary>
    public static readonly string[] Western =
    [
        "", " ", "a", "A", "a ", "a  ", " a", "a\t", "ab", "aB", "Ab", "abc", "b", "B", "z", "i", "I", "e", "é", "É", "ä", "ae", "ß", "ss", "SS", "ç", "Ç", "ÿ", "µ",
        "%", "_", "a%", "a_c", "100%", "\\", "a\\b", "\\%", "!", "a!", "?", "a?", "*", "[a]", "'", "\"", "it's", "--", "@p1", "$1", "null", "1", "01", "1.0", "10", "9",
        "\u00A0a\u00A0", "a\n", "the end", "The End",
    ];

    public static readonly string[] Texts =
    [
        .. Western, "ı", "İ", "ſ", "e\u0301", "σ", "ς", "Σ", "ǅ", "я", "Я", "中", "\u2003a\u3000", "a\u200B", "\uFB01", "\uFF5E", "\uFFFD", "😀", "😁", "a😀", "😀a", "a😀b", "𐐀", "𐐨",
    ];

    public static readonly int[] Small = [-7, -3, -2, -1, 0, 1, 2, 3, 5, 7, 10, 12, 100];

    public static readonly int[] Ints = [.. Small, int.MinValue, int.MinValue + 1, int.MaxValue, int.MaxValue - 1, 16_777_217, 2024];

    public static readonly long[] Longs = [-1, 0, 1, 2, 7, int.MaxValue + 1L, 9_007_199_254_740_992, 9_007_199_254_740_993, long.MinValue, long.MaxValue, long.MaxValue - 1];

    public static readonly decimal[] Prices = [-2.5m, -1.5m, -0.01m, 0m, 0.01m, 0.1m, 0.2m, 0.3m, 0.25m, 0.35m, 0.5m, 0.99m, 1m, 1.00m, 1.5m, 2.5m, 3m, 9m, 10m, 99_999_999.99m];

    public static readonly decimal[] Decimals =
    [
        .. Prices, 0.005m, 1.005m, 0.0000000000000000000000000001m, -0.0000000000000000000000000001m, 0.3333333333333333333333333333m,
        1.0000000000000000000000000001m, 9_007_199_254_740_993m, decimal.MaxValue, decimal.MaxValue - 1, decimal.MinValue,
    ];

    public static readonly double[] Ratios = [-2.5, -1, -0.5, 0, 0.1, 0.2, 0.3, 0.1 + 0.2, 0.5, 1, 1.5, 2, 2.5, 1.0 / 3, 1e10];

    public static readonly double[] Doubles = [.. Ratios, 1e-300, 1e300, 9_007_199_254_740_992, double.MaxValue, double.MinValue];

    public static readonly DateTime[] Recent =
    [
        new(1969, 12, 31, 23, 59, 59, 999, 999), new(1970, 1, 1), new(2000, 2, 29, 12, 0, 0), new(2023, 12, 31, 23, 59, 59), new(2024, 1, 1), new(2024, 1, 31, 8, 5, 3),
        new(2024, 2, 29), new(2024, 2, 29, 0, 0, 0, 0, 1), new(2024, 3, 31, 2, 30, 0), new(2024, 10, 27, 2, 30, 0, 500), new(2038, 1, 19, 3, 14, 8),
    ];

    public static readonly DateTime[] Times = [.. Recent, DateTime.MinValue, new(999, 5, 6), new(1582, 10, 10, 1, 2, 3), new(9999, 12, 31, 23, 59, 59, 999, 999)];

    public static readonly DateTimeOffset[] Instants = [.. Times.Select(t => new DateTimeOffset(t, TimeSpan.Zero))];

    public static readonly DateOnly[] Days = [.. Times.Select(DateOnly.FromDateTime)];

    public static readonly TimeOnly[] Clocks = [.. Times.Select(TimeOnly.FromDateTime)];

    public static readonly TimeSpan[] Spans =
    [
        TimeSpan.Zero, TimeSpan.FromMicroseconds(1), TimeSpan.FromMicroseconds(-1), TimeSpan.FromHours(9), TimeSpan.FromHours(10), TimeSpan.FromHours(24),
        TimeSpan.FromDays(-40), TimeSpan.FromDays(31), TimeSpan.FromDays(10_000_000),
    ];

    // They sort differently by text, by little-endian bytes, as signed numbers and by their last group.
    public static readonly Guid[] Guids =
    [
        Guid.Empty, Guid.AllBitsSet, new("00000001-0000-1000-8000-00000000000f"), new("01000000-0000-1000-8000-000000000002"), new("7fffffff-0000-4000-8000-000000000000"),
        new("80000000-0000-4000-8000-000000000000"), new("00000001-8000-7000-a000-000000000000"), new("a0000000-0001-1000-8000-000000000001"),
    ];

    public static readonly Marks[] AllMarks = [Marks.None, Marks.Red, Marks.Round, Marks.Heavy, Marks.Red | Marks.Round, Marks.Red | Marks.Heavy];

    public static T Pick<T>(this Random random, IReadOnlyList<T> items) => items[random.Next(items.Count)];

    /// <summary>The same objects on every call.</summary>
    public static List<Specimen> Specimens()
    {
        var (random, parts) = (new Random(1), 0);
        List<Keeper> keepers = [];
        for (var id = 1; id <= 8; id++)
        {
            keepers.Add(new() { Id = id, Name = random.Pick(Texts), Rank = random.Pick(Small), Boss = id > 3 ? random.Pick(keepers) : null });
        }

        return [.. Texts.Select((name, i) =>
        {
            var specimen = new Specimen
            {
                Id = (i * 37 % 101) + 1,
                Name = name,
                Note = OrNull(Texts),
                Code = OrNull(Western),
                Count = random.Pick(Small),
                Level = Maybe(Small),
                Edge = random.Pick(Ints),
                Huge = Maybe(Longs),
                Price = random.Pick(Prices),
                Exact = Maybe(Decimals),
                Ratio = random.Pick(Ratios),
                Far = Maybe(Doubles),
                IsLive = random.Next(2) == 0,
                IsChecked = Maybe([true, false]),
                Marks = random.Pick(AllMarks),
                Seen = random.Pick(Recent),
                Ancient = Maybe(Times),
                Instant = Maybe(Instants),
                Day = Maybe(Days),
                Clock = Maybe(Clocks),
                Span = Maybe(Spans),
                Token = Maybe(Guids),
                Place = random.Next(4) == 0 ? null : new(random.Pick(Texts), Maybe(Small)),
                Keeper = OrNull(keepers),
            };
            specimen.Parts.AddRange(Enumerable.Range(0, random.Next(4)).Select(_ => new Part { Id = ++parts, Label = OrNull(Texts), Amount = random.Pick(Small), Cost = Maybe(Prices) }));
            return specimen;
        })];

        T? Maybe<T>(T[] items)
            where T : struct => random.Next(5) == 0 ? null : random.Pick(items);

        T? OrNull<T>(IReadOnlyList<T> items)
            where T : class => random.Next(5) == 0 ? null : random.Pick(items);
    }
}
