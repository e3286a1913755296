using System.Data;
using Dapper;

namespace Portolan.Conformance.Tests.RawSql;

public sealed class JoinedSessionTests
{
    [Theory, EverySqlStore]
    public async Task The_callers_commit_saves_the_work_of_both(string kind)
    {
        await using var test = await Books.CreateAsync(kind);
        await using var connection = await test.Database.OpenAsync();
        var store = test.Store;

        // doc: join-session
        await using var transaction = await connection.BeginTransactionAsync();
        await connection.ExecuteAsync("UPDATE book SET price = 5 WHERE id = 2", transaction: transaction);   // Dapper

        await using (var session = store.JoinSession(connection, transaction))
        {
            var book = await session.GetAsync<Book>(2);
            book.Price *= 2;
            await session.SaveAsync();
        }

        await transaction.CommitAsync();
        // end

        Assert.Equal(10m, await test.Database.ScalarAsync<decimal>("SELECT price FROM book WHERE id = 2"));
        Assert.Equal(ConnectionState.Open, connection.State);
    }

    [Theory, EverySqlStore]
    public async Task A_failed_save_spares_the_transaction_and_the_callers_rollback_undoes_a_good_one(string store)
    {
        await using var test = await Books.CreateAsync(store);
        await using var connection = await test.Database.OpenAsync();
        await using var transaction = await connection.BeginTransactionAsync();
        await using var session = test.Store.JoinSession(connection, transaction);
        var twin = new Book("Atlas", 1m);
        session.Add(twin);

        await Assert.ThrowsAsync<DuplicateKeyException>(() => session.SaveAsync());
        twin.Title = "Charts";
        await session.SaveAsync();

        Assert.Equal(4, await connection.ExecuteScalarAsync<int>("SELECT count(*) FROM book", transaction: transaction));
        Assert.Equal(47.75m, await session.Query<Book>().SumAsync(b => b.Price));
        await transaction.RollbackAsync();
        Assert.Equal(3, await test.Database.ScalarAsync<int>("SELECT count(*) FROM book"));
    }

    [Theory, EverySqlStore]
    public async Task A_transaction_of_another_connection_is_refused(string store)
    {
        await using var test = await Books.CreateAsync(store);
        await using var connection = await test.Database.OpenAsync();
        await using var other = await test.Database.OpenAsync();
        await using var transaction = await other.BeginTransactionAsync();

        Assert.Throws<ArgumentException>(() => test.Store.JoinSession(connection, transaction));
    }

    [Theory, EverySqlStore]
    public async Task With_no_transaction_each_save_commits(string store)
    {
        await using var test = await Books.CreateAsync(store);
        await using var connection = await test.Database.OpenAsync();
        await using var session = test.Store.JoinSession(connection);

        session.Add(new Book("Charts", 1m));
        await session.SaveAsync();

        Assert.Equal(4, await test.Database.ScalarAsync<int>("SELECT count(*) FROM book"));
    }
}
