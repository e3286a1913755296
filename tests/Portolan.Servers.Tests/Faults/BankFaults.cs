using Portolan.Bank;

namespace Portolan.Servers.Tests.Faults;

/// <summary>Faults for a <see cref="Trial"/>. Each checks that it did strike.</summary>
internal static class BankFaults
{
    public static Fault Cut(FaultProxy proxy, CutPoint point) => new($"cut {point.ToString().ToLowerInvariant()} COMMIT", _ => proxy.CutAsync(point));

    public static Fault CutAll(FaultProxy proxy) => new("every connection cut", _ =>
    {
        Assert.NotEqual(0, proxy.OpenConnections);
        proxy.CutAll();
        return Task.CompletedTask;
    });

    public static Fault KilledServer(LocalServer server) => new("server killed", _ => server.RestartAsync());

    public static Fault KilledClient(string store, string address, Journal journal) => new("client killed", seed => Client.RunAndKillAsync(store, address, journal, seed));

    /// <summary>Two transfers each lock the account that the other needs next. Both must still go through.</summary>
    public static Fault Deadlock(DataStore store, Journal journal) => new("deadlock", async _ =>
    {
        // The other tellers may take a row first, or a cut connection may still be in the pool, so it can take a few tries.
        for (var struck = false; !struck;)
        {
            TaskCompletionSource[] holds = [new(TaskCreationOptions.RunContinuationsAsynchronously), new(TaskCreationOptions.RunContinuationsAsynchronously)];
            async Task CrossAsync(int side)
            {
                await journal.RecordAsync(token => store.RunAsync(async session =>
                {
                    var isFirstTry = !holds[side].Task.IsCompleted;
                    try
                    {
                        await session.Query<Account>().Where(a => a.Id == 1 + side).ForUpdate().ToListAsync();
                    }
                    finally
                    {
                        holds[side].TrySetResult();
                    }

                    await holds[1 - side].Task;
                    try
                    {
                        await session.Query<Account>().Where(a => a.Id == 2 - side).ForUpdate().ToListAsync();
                    }
                    catch (ConcurrencyConflictException) when (isFirstTry)
                    {
                        struck = true;
                        throw;
                    }

                    await Teller.MoveAsync(session, token, 1 + side, 2 - side, 1m + side);
                }));
                holds[side].TrySetResult();
            }

            await Task.WhenAll(CrossAsync(0), CrossAsync(1));
        }
    });

    /// <summary>A transfer finds the one connection of its pool taken, and goes through once that is free.</summary>
    public static Fault ExhaustedPool(string store, string connectionString, Journal journal) => new("pool exhausted", async seed =>
    {
        await using var narrow = TestStore.Builder(store, ServerOptions.WithPool(store, connectionString, size: 1, waitSeconds: 1)).MapBank().Build();
        var teller = new Teller(narrow, journal, seed);
        await TestRun.UntilAsync(async () => await teller.TransferAsync() is null, "the pool has its connection");
        await using (var holder = narrow.OpenSession())
        await using (await holder.BeginTransactionAsync())
        {
            await holder.GetAsync<Account>(1);
            Assert.False(Assert.IsType<StoreUnavailableException>(await teller.TransferAsync()).IsTransient);
        }

        await TestRun.UntilAsync(async () => await teller.TransferAsync() is null, "a transfer gets the freed connection");
    });

    /// <summary>A SQLite file may grow no further, and a transfer needs more room than it has.</summary>
    public static Fault FullDisk(DataStore store, TestDatabase database, Journal journal) => new("disk full", async _ =>
    {
        await using var connection = await database.OpenAsync();
        await using var limit = connection.CreateCommand();
        limit.CommandText = "PRAGMA max_page_count = 1";
        await limit.ExecuteNonQueryAsync();
        await using var session = store.JoinSession(connection);

        var error = await journal.RecordAsync(async token =>
        {
            await Teller.MoveAsync(session, token, 1, 2, 1m);
            for (var i = 0; i < 5000; i++)
            {
                session.Add(new Transfer(token, 1, 2, 0m));
            }

            await session.SaveAsync();
        });

        Assert.NotNull(error);
        if (error is not StoreUnavailableException { InnerException: Microsoft.Data.Sqlite.SqliteException { SqliteErrorCode: SQLitePCL.raw.SQLITE_FULL } })
        {
            // Another teller got to an account or to the file first.
            await FullDisk(store, database, journal).InjectAsync(0);
        }
    });
}
