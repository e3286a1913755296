namespace Portolan.Bank;

/// <summary>A fault that can be injected, with a seed for whatever it leaves to chance.</summary>
public sealed record Fault(string Name, Func<int, Task> InjectAsync);

/// <summary>Keeps 32 tellers at work while faults strike in a seeded order, and then audits the books.</summary>
public static class Trial
{
    public const int Tellers = 32;

    private const int Seed = 20_260;

    /// <summary>Runs until it has both that many acknowledged transfers and that many rounds of every fault, and sums the run up in a line.</summary>
    public static async Task<string> RunAsync(DataStore store, Journal journal, IReadOnlyList<Fault> faults, int rounds, int transfers)
    {
        var random = new Random(Seed);
        var plan = Enumerable.Repeat(faults, rounds).SelectMany(round => round).ToArray();
        random.Shuffle(plan);

        var (stop, share, goal) = (new TaskCompletionSource(), (transfers / (plan.Length + 1)) + 1, 0);
        var tellers = Teller.WorkAsync(store, journal, Tellers, Seed, async () =>
        {
            // A fault strikes at full speed. If it takes long, the tellers slow down and leave it the processor.
            await Task.Delay(journal.Acknowledged > Volatile.Read(ref goal) + 100 ? 500 : 0);
            return !stop.Task.IsCompleted;
        });

        // Each fault waits for work to flow again, so the store has to recover from every one.
        Task ProgressAsync()
        {
            Volatile.Write(ref goal, journal.Acknowledged + share);
            return TestRun.UntilAsync(() => Task.FromResult(journal.Acknowledged >= goal || tellers.IsCompleted), $"{goal} transfers are acknowledged");
        }

        try
        {
            foreach (var fault in plan)
            {
                await ProgressAsync();
                Xunit.TestContext.Current.SendDiagnosticMessage($"{DateTime.UtcNow:T} {journal.Acknowledged} transfers, then: {fault.Name}");
                await fault.InjectAsync(random.Next(1_000_000)).WaitAsync(TimeSpan.FromMinutes(5));
            }

            await ProgressAsync();
        }
        finally
        {
            stop.SetResult();
            await tellers;
        }

        var applied = await Books.AuditAsync(store, journal);
        return $"{journal.Acknowledged} acknowledged, {journal.Tokens(Outcome.Refused).Count} refused, {journal.Tokens(Outcome.InDoubt).Count} in doubt "
            + $"({applied} of them applied); {plan.Length} faults{string.Concat(faults.Select(f => $", {rounds} × {f.Name}"))}";
    }
}
