namespace Portolan.Conformance.Tests.Queries;

/// <summary>Values that a store works out in a set-based write, where no object is there to check them.</summary>
public sealed partial class ComputedValueTests
{
    public enum Level : byte
    {
        Low,
    }

    [Theory, EveryStore]
    public async Task One_that_its_member_cannot_hold_is_refused(string store)
    {
        await using var test = await TestStore.CreateAsync(store, b => b.Map(new GaugeMap()));
        await test.SeedAsync(new Gauge { Position = 1 });
        await using var session = test.Store.OpenSession();
        var gauges = session.Query<Gauge>();
        Action<Setter<Gauge, Gauge>>[] misfits =
        [
            u => u.Set(g => g.Tiny, g => (byte)(g.Position + 255)),
            u => u.Set(g => g.Tiny, g => (byte)-g.Position),
            u => u.Set(g => g.Offset, g => (sbyte)(g.Position + 127)),
            u => u.Set(g => g.Port, g => (ushort)(g.Position + 65_535)),
            u => u.Set(g => g.Count, g => g.Count - 1),
            u => u.Set(g => g.Huge, g => g.Huge + 1),
            u => u.Set(g => g.Level, g => (Level)(g.Position + 255)),
            u => u.Set(g => g.Wide, g => g.Wide + 1),
            u => u.Set(g => g.Exact, g => g.Exact + 1),
            u => u.Set(g => g.Real, g => g.Real * 2),
            u => u.Set(g => g.Rough, g => g.Rough * 2),
            u => u.Set(g => g.At, g => g.At.AddYears(9000)),
            u => u.Set(g => g.Span, g => g.Span + g.Span),
        ];

        await Assert.AllAsync(misfits, async set =>
        {
            await Assert.ThrowsAsync<InvalidEntityException>(() => gauges.UpdateAsync(set));
            await Assert.ThrowsAsync<InvalidEntityException>(() => gauges.InsertIntoAsync(set));
        });

        await gauges.UpdateAsync(u => u.Set(g => g.Tiny, g => (byte)(g.Position + 254)).Set(g => g.Offset, g => (sbyte)(g.Position - 129)).Set(g => g.Huge, g => g.Huge + g.Count));

        Assert.Equivalent(new Gauge { Id = 1, Position = 1, Tiny = 255, Offset = -128 }, await gauges.SingleAsync());
    }

    [Theory, EveryStore]
    public async Task A_unique_value_is_free_only_once_its_row_has_given_it_up(string store)
    {
        await using var test = await TestStore.CreateAsync(store, b => b.Map(new GaugeMap()));
        await test.SeedAsync(new Gauge { Position = 1 }, new Gauge { Position = 2 });
        await using var session = test.Store.OpenSession();
        var gauges = session.Query<Gauge>();

        await Assert.ThrowsAsync<DuplicateKeyException>(() => gauges.UpdateAsync(u => u.Set(g => g.Position, g => 3 - g.Position)));
        await gauges.UpdateAsync(u => u.Set(g => g.Position, g => -g.Position));
        await gauges.UpdateAsync(u => u.Set(g => g.Position, g => 3 + g.Position));

        Assert.Equal([2, 1], await gauges.OrderBy(g => g.Id).Select(g => g.Position).ToListAsync());
    }

    public sealed class Gauge
    {
        public int Id { get; init; }

        public int Position { get; init; }

        public byte Tiny { get; init; }

        public sbyte Offset { get; init; }

        public ushort? Port { get; init; }

        public uint Count { get; init; }

        public ulong Huge { get; init; } = ulong.MaxValue;

        public Level Level { get; init; }

        public long Wide { get; init; } = long.MaxValue;

        public decimal Exact { get; init; } = decimal.MaxValue;

        public double Real { get; init; } = 1e308;

        public float Rough { get; init; } = 3e38f;

        public DateTime At { get; init; } = new(2024, 1, 1);

        public TimeSpan Span { get; init; } = TimeSpan.FromDays(10_000_000);
    }

    private sealed partial class GaugeMap : Map<Gauge>
    {
        protected override void Configure(MapBuilder<Gauge> map) => map.Member(g => g.Position).Unique();
    }
}
