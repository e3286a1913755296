namespace Portolan.Bank;

/// <summary>Makes seeded transfers, in each of the ways that an application might.</summary>
public sealed class Teller(DataStore store, Journal journal, int seed)
{
    private readonly Random _random = new(seed);

    /// <summary>Moves money between loaded accounts, for the session's next save.</summary>
    public static async Task MoveAsync(DataSession session, Guid token, int from, int to, decimal amount, Func<Task>? afterDebit = null)
    {
        (await session.GetAsync<Account>(from)).Balance -= amount;
        await (afterDebit?.Invoke() ?? Task.CompletedTask);
        (await session.GetAsync<Account>(to)).Balance += amount;
        session.Add(new Transfer(token, from, to, amount));
    }

    /// <summary>Runs several tellers at once for as long as <paramref name="goOn"/> says.</summary>
    public static Task WorkAsync(DataStore store, Journal journal, int tellers, int seed, Func<Task<bool>> goOn) =>
        Task.WhenAll(Enumerable.Range(0, tellers).Select(n => Task.Run(async () =>
        {
            for (var teller = new Teller(store, journal, (seed * tellers) + n); await goOn();)
            {
                await Task.Delay(await teller.TransferAsync() is StoreUnavailableException ? 50 : 0);

                // A store that never waits would let one teller keep its thread.
                await Task.Yield();
            }
        })));

    /// <summary>Makes one transfer, and gives its error if it has one.</summary>
    public Task<PortolanException?> TransferAsync()
    {
        var from = _random.Next(Books.Accounts) + 1;
        var to = ((from + _random.Next(Books.Accounts - 1)) % Books.Accounts) + 1;
        var (amount, way) = (_random.Next(1, 10_000) / 100m, _random.Next(5));
        return journal.RecordAsync(token => way switch
        {
            0 => SaveOnceAsync(token, from, to, amount),
            1 => store.RunAsync(session => MoveAsync(session, token, from, to, amount)),
            2 => store.RunAsync(session => MoveAsync(session, token, from, to, amount, afterDebit: () => session.SaveAsync())),
            3 => store.RunAsync(async session =>
            {
                await session.Query<Account>().Where(a => a.Id == from || a.Id == to).OrderBy(a => a.Id).ForUpdate().ToListAsync();
                await MoveAsync(session, token, from, to, amount);
            }),
            _ => store.RunAsync(async session =>
            {
                await session.Query<Account>().Where(a => a.Id == from).UpdateAsync(u => u.Set(a => a.Balance, a => a.Balance - amount));
                await session.Query<Account>().Where(a => a.Id == to).UpdateAsync(u => u.Set(a => a.Balance, a => a.Balance + amount));
                session.Add(new Transfer(token, from, to, amount));
            }),
        });
    }

    private async Task SaveOnceAsync(Guid token, int from, int to, decimal amount)
    {
        await using var session = store.OpenSession();
        await MoveAsync(session, token, from, to, amount);
        await session.SaveAsync();
    }
}
