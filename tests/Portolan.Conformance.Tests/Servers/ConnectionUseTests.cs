using System.Data.Common;
using System.Transactions;
using Dapper;

namespace Portolan.Conformance.Tests.Servers;

public sealed class ConnectionUseTests
{
    private const string Names = "SELECT name FROM worker ORDER BY id";

    [Theory, EveryServer]
    public async Task Open_sessions_share_one_connection_whatever_they_did_last(string store)
    {
        await using var test = await Depot.CreateAsync(store);
        await test.SeedAsync(new Job("paint") { Steps = { new("sand") } });
        await using var narrow = Depot.Open(store, ServerOptions.WithPool(store, test.Database.ConnectionString, size: 1, waitSeconds: 10));
        await using DataSession session = narrow.OpenSession(), other = narrow.OpenSession();
        Func<Task>[] uses =
        [
            async () => await session.GetAsync<Worker>(1),
            () => session.Query<Job>().ToListAsync(),
            async () => await session.Query<Worker>().StreamAsync().FirstAsync(),
            async () => await session.Query<Job>().ReadOnly().StreamAsync().ToListAsync(),
            async () => await session.ExecuteAsync($"UPDATE worker SET name = name"),
            async () => await session.BulkInsertAsync([new Worker("Di")]),
            async () => await (await session.BeginTransactionAsync()).CommitAsync(),
            async () => await (await session.BeginTransactionAsync()).DisposeAsync(),
            () => Assert.ThrowsAnyAsync<PortolanException>(async () => await session.ExecuteAsync($"not SQL")),
            () =>
            {
                session.Add(new Worker("Bob again") { Id = 2 });
                return Assert.ThrowsAsync<DuplicateKeyException>(() => session.SaveAsync());
            },
        ];

        foreach (var use in uses)
        {
            await use();
            Assert.True(await other.Query<Worker>().AnyAsync());
            session.Clear();
        }
    }

    [Theory, EverySqlStore(true), EverySqlStore(false)]
    public async Task A_session_works_inside_the_transaction_of_its_caller(string store, bool commits)
    {
        await using var test = await Depot.CreateAsync(store);
        await using var connection = await test.Database.OpenAsync();
        await using var transaction = await connection.BeginTransactionAsync();
        await connection.ExecuteAsync("UPDATE worker SET name = 'by Dapper' WHERE id = 1", transaction: transaction);

        await RenameAsync(test.Store, connection, transaction);

        Assert.Equal(["by Dapper and Portolan", "Bob", "Cy"], await connection.QueryAsync<string>(Names, transaction: transaction));
        await (commits ? transaction.CommitAsync() : transaction.RollbackAsync());
        Assert.Equal([commits ? "by Dapper and Portolan" : "Ann", "Bob", "Cy"], await test.NamesAsync());
    }

    [Theory, EverySqlStore]
    public async Task A_failed_save_leaves_the_transaction_of_its_caller_usable(string store)
    {
        await using var test = await Depot.CreateAsync(store);
        await using var connection = await test.Database.OpenAsync();
        await using var transaction = await connection.BeginTransactionAsync();
        await connection.ExecuteAsync("DELETE FROM worker WHERE id = 3", transaction: transaction);
        await using var session = test.Store.JoinSession(connection, transaction);
        (await session.GetAsync<Worker>(1)).Name = "half a save";
        session.Add(new Worker("Bob again") { Id = 2 });

        await Assert.ThrowsAsync<DuplicateKeyException>(() => session.SaveAsync());

        await transaction.CommitAsync();
        Assert.Equal(["Ann", "Bob"], await test.NamesAsync());
    }

    [Theory, EverySqlStore]
    public async Task On_a_connection_with_no_transaction_a_session_makes_its_own_and_leaves_it_open(string store)
    {
        await using var test = await Depot.CreateAsync(store);
        await using var connection = await test.Database.OpenAsync();

        await RenameAsync(test.Store, connection, transaction: null);

        Assert.Equal(["Ann and Portolan", "Bob", "Cy"], await test.NamesAsync());
        Assert.Equal(3, (await connection.QueryAsync<string>(Names)).Count());
    }

    [Theory, EveryServer]
    public async Task A_save_inside_a_transaction_that_the_session_was_not_given_says_how_to_join_it(string store)
    {
        await using var test = await Depot.CreateAsync(store);
        await using var connection = await test.Database.OpenAsync();
        await using var transaction = await connection.BeginTransactionAsync();
        await using DataSession joined = test.Store.JoinSession(connection), scoped = test.Store.OpenSession();

        await RefuseAsync(joined);
        using (new TransactionScope(TransactionScopeAsyncFlowOption.Enabled))
        {
            await RefuseAsync(scoped);
        }

        Assert.Equal(["Ann", "Bob", "Cy"], await test.NamesAsync());

        static async Task RefuseAsync(DataSession session)
        {
            session.Add(new Worker("Di"));
            Assert.Contains("JoinSession", (await Assert.ThrowsAsync<InvalidOperationException>(() => session.SaveAsync())).Message, StringComparison.Ordinal);
        }
    }

    private static async Task RenameAsync(DataStore store, DbConnection connection, DbTransaction? transaction)
    {
        // doc: join-transaction
        await using var session = store.JoinSession(connection, transaction);
        var worker = await session.GetAsync<Worker>(1);
        worker.Name += " and Portolan";
        await session.SaveAsync();   // a savepoint inside the transaction, which its owner commits
        // end
    }
}
