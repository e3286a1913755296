using System.Diagnostics;

namespace Portolan.Benchmarks;

/// <summary>Measures on SQLite whether an object costs more when a session holds many.</summary>
internal static partial class Growth
{
    public static async Task RunAsync()
    {
        // Code that the JIT has yet to optimize would slow the smallest size, and hide any growth.
        for (var clock = Stopwatch.StartNew(); clock.Elapsed.TotalSeconds < 8;)
        {
            await MeasureAsync(20_000, chained: true);
            await MeasureAsync(20_000, chained: false);
        }

        Console.WriteLine("\n| For each object | Save | Load | Save a change to each |\n| --- | --- | --- | --- |");
        foreach (var chained in new[] { false, true })
        {
            foreach (var count in new[] { 10_000, 100_000, 1_000_000 })
            {
                List<Cost[]> runs = [];
                for (var run = 0; run < (count < 1_000_000 ? 7 : 3); run++)
                {
                    runs.Add(await MeasureAsync(count, chained));
                }

                var cells = Enumerable.Range(0, 3).Select(i => $"{Median(c => c.Microseconds, i):F2} µs ({Median(c => c.Microseconds - c.Paused, i):F2}), {Median(c => c.Bytes, i):N0} B");
                Console.WriteLine($"| {count:N0}{(chained ? " in a chain" : "")} | {string.Join(" | ", cells)} |");

                double Median(Func<Cost, double> figure, int step) => Comparison.Median(runs.Select(run => figure(run[step])));
            }
        }
    }

    private static async Task<Cost[]> MeasureAsync(int count, bool chained)
    {
        await using var test = await TestStore.CreateAsync(Stores.Sqlite, b => b.Map(new StepMap()));
        await using var session = test.Store.OpenSession();
        List<Step> steps = new(count);
        for (var i = 0; i < count; i++)
        {
            steps.Add(new($"step {i}", chained && i > 0 ? steps[^1] : null));
        }

        var save = await CostAsync(count, () =>
        {
            steps.ForEach(session.Add);
            return session.SaveAsync();
        });
        session.Clear();
        steps = [];
        var load = await CostAsync(count, async () => steps = await session.Query<Step>().ToListAsync());
        steps.ForEach(step => step.Visits++);
        return [save, load, await CostAsync(count, () => session.SaveAsync())];
    }

    private static async Task<Cost> CostAsync(int count, Func<Task> work)
    {
        GC.Collect();
        var (bytes, paused, start) = (GC.GetTotalAllocatedBytes(precise: true), GC.GetTotalPauseDuration(), Stopwatch.GetTimestamp());
        await work();
        return new(Stopwatch.GetElapsedTime(start).TotalMicroseconds / count, (GC.GetTotalPauseDuration() - paused).TotalMicroseconds / count,
            (double)(GC.GetTotalAllocatedBytes(precise: true) - bytes) / count);
    }

    private readonly record struct Cost(double Microseconds, double Paused, double Bytes);

    internal sealed class Step(string name, Step? previous)
    {
        public int Id { get; private set; }

        public string Name { get; } = name;

        public int Visits { get; set; }

        public Step? Previous { get; } = previous;
    }

    internal sealed partial class StepMap : Map<Step>;
}
