using System.Diagnostics.CodeAnalysis;
using Xunit;

namespace Portolan.Testing;

/// <summary>The switches of a test run.</summary>
public static class TestRun
{
    public static bool IsCi => IsOn("CI");

    public static bool IsLong => IsOn("PORTOLAN_LONG_RUN");

    /// <summary>Skips the test for want of a program or of data. In CI, which must have both, it fails the test.</summary>
    [DoesNotReturn]
    public static void Missing(string reason)
    {
        if (IsCi)
        {
            Assert.Fail($"{reason} With CI=true this fails and does not skip.");
        }

        Assert.Skip(reason);
    }

    /// <summary>Waits until something holds. The limit only keeps a broken test from hanging.</summary>
    public static async Task UntilAsync(Func<Task<bool>> condition, string what)
    {
        var deadline = Environment.TickCount64 + 180_000;
        while (!await condition())
        {
            if (Environment.TickCount64 > deadline)
            {
                throw new TimeoutException($"Waited three minutes in vain until {what}.");
            }

            await Task.Delay(25);
        }
    }

    private static bool IsOn(string name) => Environment.GetEnvironmentVariable(name)?.ToLowerInvariant() is "1" or "true";
}
