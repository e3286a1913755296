using System.Diagnostics;

namespace Portolan.Benchmarks;

/// <summary>Measures whole processes that read one row from SQLite. Run it from the root of the checkout.</summary>
internal static class Startup
{
    private const int Runs = 21;

    public static async Task RunAsync()
    {
        await using var chinook = SqliteFile.CreateChinook();
        using var folder = new TempFolder();
        var (plain, readyToRun, native) = (Publish(folder, "plain"), Publish(folder, "ready", "-p:PublishReadyToRun=true"), Publish(folder, "native", "-p:Native=true"));
        (string Title, string Program, string Library)[] cases =
        [
            ("ADO.NET", plain, "ADO.NET"), ("Portolan", plain, "Portolan"), ("Portolan, ReadyToRun", readyToRun, "Portolan"), ("Portolan, Native AOT", native, "Portolan"),
            ("Dapper", plain, "Dapper"), ("EF Core", plain, "EF Core"),
        ];

        var expected = await chinook.ScalarAsync<string>("SELECT Name FROM Track WHERE TrackId = 1");
        var times = Enumerable.Range(0, Runs).SelectMany(_ => cases).ToLookup(c => c.Title, c => Time(c.Program, [c.Library, chinook.ConnectionString], expected));
        var baseline = Comparison.Median(times["ADO.NET"]);
        Console.WriteLine($"\n| Process start to first row | {string.Join(" | ", cases.Select(c => c.Title))} |\n|{string.Concat(Enumerable.Repeat(" --- |", cases.Length + 1))}");
        Console.WriteLine($"| sqlite | {baseline:F0} ms | {string.Join(" | ", cases.Skip(1).Select(c => $"{Comparison.Median(times[c.Title]) / baseline:F2}"))} |");
    }

    private static string Publish(TempFolder folder, string name, params string[] options)
    {
        Time("dotnet", ["publish", "benchmarks/Portolan.Startup", "--use-current-runtime", "--output", folder.File(name), "-p:RunAnalyzers=false", .. options], expected: "");
        return Path.Combine(folder.File(name), "Portolan.Startup");
    }

    private static double Time(string program, string[] arguments, string expected)
    {
        var start = Stopwatch.GetTimestamp();
        using var process = Process.Start(new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true })!;
        var first = process.StandardOutput.ReadLine();
        var elapsed = Stopwatch.GetElapsedTime(start).TotalMilliseconds;
        var output = first + process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        return process.ExitCode == 0 && output.Contains(expected, StringComparison.Ordinal) ? elapsed : throw new InvalidOperationException($"{program} failed: {output}");
    }
}
