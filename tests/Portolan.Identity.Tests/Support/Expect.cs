namespace Portolan.Identity.Tests.Support;

internal static class Expect
{
    public static async Task<IdentityResult<T>> Is<T>(this Task<IdentityResult<T>> call, IdentityOutcome outcome)
        where T : class
    {
        var result = await call;
        Assert.Equal(outcome, result.Outcome);
        return result;
    }

    public static async Task Is(this Task<IdentityOutcome> call, IdentityOutcome outcome) => Assert.Equal(outcome, await call);

    /// <summary>Starts calls on as many threads as there are.</summary>
    public static Task<T[]> AtOnceAsync<T>(int count, Func<int, Task<T>> call) => Task.WhenAll(Enumerable.Range(0, count).Select(i => Task.Run(() => call(i))));
}
