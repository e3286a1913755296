using System.Diagnostics;

namespace Portolan.Servers.Tests.Native;

/// <summary>Runs the tour of <c>Portolan.Native</c>: the binary that PORTOLAN_NATIVE_PROGRAM names, as in CI, or else its ordinary build.</summary>
public sealed class NativeProgramTests
{
    private const string Expected = """
        decimal 2
        dates 1
        prepared 1
        composed 10.10
        spec 2 2
        rows Bo 20.20
        nested Ann 2 20.20
        groups 50.50
        lazy Ann tea 2 jam True
        saved 11.15 2 2
        """;

    [Theory, EveryStore]
    public async Task A_program_that_can_be_trimmed_gives_the_same_answers(string store)
    {
        await using var test = await TestStore.CreateAsync(store, _ => { }, createSchema: false);
        using var folder = new TempFolder();
        var address = TestStore.Has(store, Ability.Sql) ? test.Database.ConnectionString : folder.Path;
        var native = Environment.GetEnvironmentVariable("PORTOLAN_NATIVE_PROGRAM");
        var start = native is null ? new ProcessStartInfo("dotnet", [Path.Combine(AppContext.BaseDirectory, "Portolan.Native.dll"), store, address]) : new(native, [store, address]);
        start.RedirectStandardOutput = start.RedirectStandardError = true;

        using var process = Process.Start(start)!;
        var output = await Task.WhenAll(process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());

        Assert.True(output[1].Length == 0, output[1]);
        Assert.Equal($"{(native is null ? "jit" : "native")}\n{Expected}\n", output[0].ReplaceLineEndings("\n"));
    }
}
