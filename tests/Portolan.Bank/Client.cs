using System.Diagnostics;
using System.Globalization;

namespace Portolan.Bank;

/// <summary>A process of tellers, which reports each transfer on its output.</summary>
public static class Client
{
    private const int Tellers = 4;

    /// <summary>Starts one, and kills it with SIGKILL once it has acknowledged some transfers and its tellers are in the middle of more.</summary>
    public static async Task RunAndKillAsync(string store, string address, Journal journal, int seed)
    {
        var start = new ProcessStartInfo("dotnet", [typeof(Client).Assembly.Location, store, address, seed.ToString(CultureInfo.InvariantCulture)])
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        using var client = Process.Start(start)!;
        var errors = client.StandardError.ReadToEndAsync();
        var left = new Random(seed).Next(5, 25);
        while (await client.StandardOutput.ReadLineAsync() is { } line)
        {
            if (journal.Read(line) == Outcome.Acknowledged && --left == 0)
            {
                client.Kill();
            }
        }

        await client.WaitForExitAsync();
        if (left > 0)
        {
            throw new InvalidOperationException($"The client ended by itself:\n{await errors}");
        }
    }

    private static async Task Main(string[] args)
    {
        await using var store = TestStore.Builder(args[0], args[1]).MapBank().Build();

        // The input ends when the tests do, however they end.
        var orphaned = Task.Factory.StartNew(Console.In.ReadToEnd, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        await Teller.WorkAsync(store, new Journal(Console.Out), Tellers, int.Parse(args[2], CultureInfo.InvariantCulture), () => Task.FromResult(!orphaned.IsCompleted));
    }
}
