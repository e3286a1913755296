using System.Diagnostics;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Loggers;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using Perfolizer.Horology;
using Portolan.Benchmarks.Runners;

namespace Portolan.Benchmarks;

/// <summary>Measures Portolan beside its peers on one store, and prints each as a multiple of the baseline.</summary>
internal static class Comparison
{
    // The runners take turns, so that a slow spell of the machine falls on them all.
    private const int Rounds = 5;

    public static async Task RunAsync(string store, IReadOnlyList<Work> works, bool withPeers)
    {
        await using var database = await Database.CreateAsync(store);
        Runner[] peers = withPeers ? [new DapperRunner(database), new DapperAotRunner(database), new LinqToDbRunner(database), new EfRunner(database)] : [];
        Runner[] runners = [new AdoRunner(database), new PortolanRunner(database), .. peers];
        Console.WriteLine($"\n| {store} | {string.Join(" | ", runners.Select(r => r.Name))} | Portolan's memory |\n|{string.Concat(Enumerable.Repeat(" --- |", runners.Length + 2))}");
        foreach (var work in works)
        {
            Case[] cases = [.. runners.Where(work.Suits).Select(runner => new Case(database, work, runner))];
            await CheckAndWarmAsync(cases);
            var results = Measure(cases);
            var (baseline, ours) = (results[runners[0]], results[runners[1]]);
            var ratios = runners.Skip(1).Select(r => results.TryGetValue(r, out var result) ? $"{result.Nanoseconds / baseline.Nanoseconds:F2}" : "");
            Console.WriteLine($"| {work.Title} | {Time(baseline.Nanoseconds)} | {string.Join(" | ", ratios)} | {ours.Bytes / 1024:N1} KB ({ours.Bytes / baseline.Bytes:F2}) |");
            await work.ResetAsync(database);
        }

        foreach (var runner in runners)
        {
            await runner.DisposeAsync();
        }
    }

    public static double Median(IEnumerable<double> values)
    {
        double[] sorted = [.. values.Order()];
        return sorted[sorted.Length / 2];
    }

    private static string Time(double nanoseconds) => nanoseconds < 1e6 ? $"{nanoseconds / 1e3:N1} µs" : $"{nanoseconds / 1e6:N1} ms";

    private static async Task CheckAndWarmAsync(Case[] cases)
    {
        var expected = await cases[0].Work.OutcomeAsync(cases[0].Runner, cases[0].Database);
        foreach (var (database, work, runner) in cases)
        {
            if (await work.OutcomeAsync(runner, database) != expected)
            {
                throw new InvalidOperationException($"{runner.Name} does not give the baseline's result for \"{work.Title}\".");
            }

            // Long enough for the JIT's last tier.
            var clock = Stopwatch.StartNew();
            for (var number = 0; clock.ElapsedMilliseconds < 1200; number++)
            {
                await work.ResetAsync(database);
                await work.RunAsync(runner, number);
            }
        }
    }

    private static Dictionary<Runner, (double Nanoseconds, double Bytes)> Measure(Case[] cases)
    {
        var resets = cases[0].Work.NeedsReset;
        var job = Job.Default.WithToolchain(InProcessEmitToolchain.DontLogOutput).WithWarmupCount(1).WithIterationCount(resets ? 2 : 4).WithUnrollFactor(1).WithEvaluateOverhead(false);
        var config = ManualConfig.CreateEmpty().AddLogger(NullLogger.Instance).WithOptions(ConfigOptions.DisableLogFile | ConfigOptions.DisableOptimizationsValidator)
            .WithArtifactsPath(Path.Combine(AppContext.BaseDirectory, "results"))
            .AddJob(resets ? job.WithInvocationCount(1) : job.WithIterationTime(TimeInterval.FromMilliseconds(60)));
        Cases.Chosen = cases;
        return Enumerable.Range(0, Rounds)
            .SelectMany(_ => BenchmarkRunner.Run(resets ? typeof(CasesWithReset) : typeof(Cases), config).Reports)
            .GroupBy(report => ((Case)report.BenchmarkCase.Parameters[nameof(Case)]).Runner)
            .ToDictionary(reports => reports.Key, reports => (
                Median(reports.SelectMany(r => r.GetResultRuns()).Select(run => run.Nanoseconds / run.Operations)),
                Median(reports.Select(r => (double)r.GcStats.GetBytesAllocatedPerOperation(r.BenchmarkCase)!))));
    }
}
