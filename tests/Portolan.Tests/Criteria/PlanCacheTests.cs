using System.Linq.Expressions;
using System.Runtime.CompilerServices;
using Portolan.Chinook;
using Portolan.Criteria;
using Portolan.Querying;

namespace Portolan.Tests.Criteria;

public sealed class PlanCacheTests : IAsyncDisposable
{
    private readonly DataStore _store = new DataStoreBuilder().UseMemory().Map(ChinookMaps.All()).Build();
    private readonly DataSession _session;

    public PlanCacheTests() => _session = _store.OpenSession();

    private Query<Track> Tracks => _session.Query<Track>();

    public async ValueTask DisposeAsync()
    {
        await _session.DisposeAsync();
        await _store.DisposeAsync();
    }

    [Fact]
    public void Queries_that_differ_only_in_values_share_a_plan()
    {
        Plan Find(string? name, int[] keys, int count) => PlanOf(Tracks.Where(t => t.Name == name && keys.Contains(t.Id)).Take(count));

        Assert.Same(Find("a", [1], 1), Find("b", [2, 3], 9));
        Assert.NotSame(Find("a", [1], 1), Find(null, [1], 1));
        Assert.NotSame(PlanOf(Tracks.Where(t => t.Name == "a")), PlanOf(Tracks.Where(t => t.Composer == "a")));
        Assert.NotSame(PlanOf(Tracks.Where(t => t.Name.Contains('a', StringComparison.Ordinal))), PlanOf(Tracks.Where(t => t.Name.Contains('a', StringComparison.OrdinalIgnoreCase))));
    }

    [Fact]
    public void A_spec_that_is_used_twice_does_not_tie_the_values_of_a_later_query()
    {
        static Spec<Track> Over(int length) => new(t => t.Milliseconds > length);
        var twice = Over(1);

        var first = PlanOf(Tracks.Where(twice & twice));
        var second = ((IQuery)Tracks.Where(Over(2) & Over(3))).State.Plan<Plan>(new(Goal.List, typeof(Track)), out var inputs);

        Assert.Same(first, second);
        Assert.Equal([2, 3], second.Arguments.Bind(inputs).Select(value => value.Integer));
    }

    [Fact]
    public void The_cache_drops_what_is_unused_and_keeps_what_is_used()
    {
        var (used, unused) = (PlanOf(Tracks.Where(t => t.Id == 1)), PlanOf(Tracks.Where(t => t.Bytes == 1)));
        var chain = Tracks;

        // Each shape is at least three tokens longer than the last, so these fill both generations.
        for (var length = 1; length * length * 3 / 2 < 3 * PlanCache.Capacity; length++)
        {
            PlanOf(chain = chain.Skip(1));
            Assert.Same(used, PlanOf(Tracks.Where(t => t.Id == 1)));
        }

        Assert.NotSame(unused, PlanOf(Tracks.Where(t => t.Bytes == 1)));
    }

    [Fact]
    public void A_plan_keeps_no_captured_object_alive()
    {
        var captured = PlanAndForget();

        GC.Collect();

        Assert.False(captured.IsAlive);
    }

    [Fact]
    public void A_prepared_query_finds_its_plan_with_few_bytes()
    {
        var prepared = PreparedQuery.Create((Query<Track> tracks, int length, decimal price) => tracks.Where(t => t.Milliseconds > length && t.Price < price).OrderBy(t => t.Name));

        // The first call makes the plan, and the first to find it has the runtime make its comparers.
        PlanOf(prepared.For(_session, 0, 0m));
        PlanOf(prepared.For(_session, 1, 1m));
        var before = GC.GetAllocatedBytesForCurrentThread();

        PlanOf(prepared.For(_session, 2, 2m));

        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 300);
    }

    [Fact]
    public void A_filter_or_formula_that_no_store_can_run_fails_the_build()
    {
        var error = Assert.Throws<MappingException>(() => new DataStoreBuilder().UseMemory().Map(new OddMap()).Build());

        Assert.Contains("The filter \"odd\" of Odd cannot be used", error.Message, StringComparison.Ordinal);
        Assert.Contains("The formula of Odd.Depth cannot be used. A formula can read only the columns of its own row", error.Message, StringComparison.Ordinal);
    }

    private static Plan PlanOf(Query<Track> query) => ((IQuery)query).State.Plan<Plan>(new(Goal.List, typeof(Track)), out _);

    [MethodImpl(MethodImplOptions.NoInlining)]
    private WeakReference PlanAndForget()
    {
        List<int> keys = [1];
        PlanOf(Tracks.Where(t => keys.Contains(t.Id) && t.Bytes > keys.Count));
        return new(keys);
    }
}

public sealed class Odd
{
    public int Id { get; set; }

    public int Depth { get; set; }

    public Odd? Parent { get; set; }
}

public sealed partial class OddMap : Map<Odd>
{
    protected override void Configure(MapBuilder<Odd> map)
    {
        var row = Expression.Parameter(typeof(Odd));
        map.Filter("odd", Expression.Lambda<Func<Odd, bool>>(Expression.Invoke(Expression.Constant((Func<Odd, bool>)(odd => odd.Id % 2 == 1)), row), row));
        map.Member(o => o.Depth).Computed(o => o.Parent!.Depth + 1);
    }
}
