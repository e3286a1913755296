namespace Portolan.Sqlite.Tests.Values;

public sealed class DecimalTests
{
    private static readonly decimal[] Short = [0.1m, 0.2m, 0.3m, -0.3m, 0m, 9m, 10m, -10m, 0.30000000000000004m, 1234567890123.45m, 1e20m, 1e-20m];

    private static readonly decimal[] Long =
    [
        decimal.MaxValue, decimal.MinValue, decimal.MaxValue - 1, 1e-28m, 0.3000000000000000000000000001m, 0.2999999999999999999999999999m,
        -0.3000000000000000000000000001m, 9007199254740993m, 9007199254740992.5m, long.MaxValue, long.MaxValue + 1m,
    ];

    [Theory]
    [InlineData(null)]
    [InlineData("TEXT")]
    [InlineData("REAL")]
    [InlineData("NUMERIC(10,2)")]
    public async Task Decimals_are_stored_compared_sorted_and_summed_exactly(string? existing)
    {
        await using var test = await (existing is null ? Cells.CreateAsync() : Cells.ExistingAsync("Money", existing));
        decimal[] stored = existing is null or "TEXT" ? [.. Short, .. Long] : Short;
        await test.SeedAsync(stored.Select(value => new Money(0, value)));
        await using var session = test.Store.OpenSession();
        var all = session.Query<Money>();

        Assert.Equal(stored.Order(), await all.OrderBy(m => m.Value).Select(m => m.Value).ToListAsync());
        Assert.Equal(stored.OrderDescending(), await all.Select(m => m.Value).Distinct().OrderByDescending(v => v).ToListAsync());
        Assert.Equal(stored.Max(), await all.MaxAsync(m => m.Value));
        Assert.Equal(0.3m, await all.Where(m => m.Id <= 2).SumAsync(m => m.Value));
        Assert.Equal(1, await all.Where(m => m.Id < 9 && m.Value * 3 == 0.3m).CountAsync());
        Assert.Equal(stored.Count(Long.Contains), await all.Where(m => Long.Contains(m.Value)).CountAsync());
        foreach (var probe in Short.Concat(Long))
        {
            Assert.Equal(stored.Count(v => v == probe), await all.Where(m => m.Value == probe).CountAsync());
            Assert.Equal(stored.Count(v => v < probe), await all.Where(m => m.Value < probe).CountAsync());
            Assert.Equal(stored.Count(v => v <= probe), await all.Where(m => m.Value <= probe).CountAsync());
            Assert.Equal(stored.Count(v => v > probe), await all.Where(m => m.Value > probe).CountAsync());
            Assert.Equal(stored.Count(v => probe <= v), await all.Where(m => probe <= m.Value).CountAsync());
        }
    }

    [Theory]
    [InlineData(null)]
    [InlineData("REAL")]
    public async Task An_index_serves_comparisons_and_sorts(string? existing)
    {
        await using var test = await (existing is null ? Cells.CreateAsync() : Cells.ExistingAsync("Money", existing));
        await using var session = test.Store.OpenSession();
        var (all, probe) = (session.Query<Money>(), 5m);
        await all.CountAsync();

        Assert.StartsWith("SEARCH", test.Plan(all.Where(m => m.Value == probe)));
        Assert.StartsWith("SEARCH", test.Plan(all.Where(m => m.Value > probe).OrderBy(m => m.Value)));
        Assert.DoesNotContain("B-TREE FOR ORDER BY", test.Plan(all.OrderBy(m => m.Value).Take(20)));
    }

    [Fact]
    public async Task A_REAL_column_refuses_digits_that_it_would_lose()
    {
        await using var test = await Cells.ExistingAsync("Money", "REAL", "0.5");
        await using var session = test.Store.OpenSession();
        var tiny = 1e-25m;

        var refusal = await Assert.ThrowsAsync<InvalidEntityException>(() => test.SeedAsync(new Money(0, 1m), new Money(0, 1m / 3)));
        await Assert.ThrowsAsync<InvalidEntityException>(() => session.Query<Money>().UpdateAsync(u => u.Set(m => m.Value, m => m.Value + tiny)));

        Assert.Contains("Money.Value", refusal.Message);
        Assert.Equal(0.5m, await session.Query<Money>().SumAsync(m => m.Value));
    }

    [Fact]
    public void Keys_lead_back_to_their_decimals_and_sort_as_they_do()
    {
        var random = new Random(1);
        var (before, previous) = (0m, Key(0m));
        for (var i = 0; i < 20_000; i++)
        {
            var value = new decimal(random.Next() >> random.Next(32), random.Next(2) * random.Next(), random.Next(2) * ~random.Next(), random.Next(2) == 0, (byte)random.Next(29));
            var key = Key(value);

            Assert.True(DecimalKey.TryRead(key, out var back));
            Assert.Equal(value, back);
            Assert.Equal(Math.Sign(value.CompareTo(before)), Math.Sign(key.AsSpan().SequenceCompareTo(previous)));
            (before, previous) = (value, key);
        }

        Assert.Equal(Key(1.5m), Key(1.500m));
    }

    private static byte[] Key(decimal value)
    {
        var key = new byte[DecimalKey.Length];
        DecimalKey.Write(value, key);
        return key;
    }
}
