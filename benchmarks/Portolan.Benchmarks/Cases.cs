using BenchmarkDotNet.Attributes;
using Portolan.Benchmarks.Runners;

namespace Portolan.Benchmarks;

/// <summary>One runner doing one piece of work.</summary>
public sealed record Case(Database Database, Work Work, Runner Runner)
{
    public override string ToString() => $"{Work.Id}/{Runner.Name}";
}

/// <summary>The cases of a run, as BenchmarkDotNet takes them. They run in this process, next to the servers that it started.</summary>
[MemoryDiagnoser(displayGenColumns: false)]
public class Cases
{
    private int _number;

    public static IReadOnlyList<Case> Chosen { get; set; } = [];

    [ParamsSource(nameof(Chosen))]
    public Case Case { get; set; } = null!;

    [Benchmark]
    public ValueTask Run() => Case.Work.RunAsync(Case.Runner, _number++);
}

/// <summary>The cases that need their table emptied before each run.</summary>
public class CasesWithReset : Cases
{
    [IterationSetup]
    public void Reset() => Case.Work.ResetAsync(Case.Database).GetAwaiter().GetResult();
}
