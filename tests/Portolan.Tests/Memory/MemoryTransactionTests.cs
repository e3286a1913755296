using System.Data;
using Portolan.Storage;
using static Portolan.Tests.Memory.Shop;

namespace Portolan.Tests.Memory;

public sealed class MemoryTransactionTests
{
    private readonly Shop _shop = new();

    [Fact]
    public async Task A_reader_neither_waits_for_a_transaction_nor_sees_its_rows()
    {
        await _shop.BeginAsync();
        await _shop.SaveAsync(_shop.NewCustomers("a"));

        Assert.Equal("a", await _shop.ReadAsync(All(_shop.Email)));
        Assert.Equal("", await ReadAsync(_shop.Store.Connect(), All(_shop.Email)));
        await _shop.Connection.CommitAsync(default);
        Assert.Equal("a", await ReadAsync(_shop.Store.Connect(), All(_shop.Email)));
    }

    [Fact]
    public async Task A_savepoint_undoes_its_own_writes_alone()
    {
        await _shop.BeginAsync();
        await _shop.SaveAsync(_shop.NewCustomers("a"));
        await _shop.BeginAsync();
        await _shop.SaveAsync(_shop.NewCustomers("b"));
        await _shop.Connection.RollbackAsync();
        await _shop.SaveAsync(_shop.NewCustomers("c"));
        await _shop.Connection.CommitAsync(default);

        Assert.Equal("a c", await _shop.ReadAsync(All(_shop.Email)));
    }

    [Fact]
    public async Task A_snapshot_does_not_see_later_commits()
    {
        await _shop.Connection.BeginSnapshotAsync(default, default);
        await SaveAsync(_shop.Store.Connect(), _shop.NewCustomers("a"));

        Assert.Equal("", await _shop.ReadAsync(All(_shop.Email)));
        await _shop.Connection.RollbackAsync();
        Assert.Equal("a", await _shop.ReadAsync(All(_shop.Email)));
    }

    [Fact]
    public async Task A_cursor_keeps_its_rows_while_its_connection_writes_and_commits()
    {
        await _shop.BeginAsync();
        await _shop.SaveAsync(_shop.NewCustomers("a", "b", "c"));
        await using var cursor = await _shop.Connection.OpenCursorAsync(All(_shop.Email), [], default, default);
        var buffer = new RowBuffer();

        Assert.Equal(2, await cursor.FetchAsync(buffer, 2, default));
        await _shop.ExecuteAsync(new DeleteRows(_shop.Customers.Self, null));
        await _shop.Connection.CommitAsync(default);
        Assert.Equal(1, await cursor.FetchAsync(buffer, 2, default));
        Assert.Equal("a b c", Spell(buffer.Rows));
    }

    [Fact]
    public async Task A_writer_that_waits_too_long_finds_the_store_unavailable_and_can_try_again()
    {
        var shop = new Shop(TimeSpan.FromMilliseconds(10));
        var other = shop.Store.Connect();
        await shop.BeginAsync();

        Assert.False((await Assert.ThrowsAsync<StoreUnavailableException>(() => SaveAsync(other, shop.NewCustomers("a")))).IsTransient);
        await shop.Connection.DisposeAsync();
        await SaveAsync(other, shop.NewCustomers("a"));
    }

    [Fact]
    public async Task A_cancelled_commit_ends_the_transaction_and_keeps_nothing()
    {
        await _shop.BeginAsync();
        await _shop.SaveAsync(_shop.NewCustomers("a"));

        await Assert.ThrowsAsync<OperationCanceledException>(async () => await _shop.Connection.CommitAsync(new(canceled: true)));
        await SaveAsync(_shop.Store.Connect(), _shop.NewCustomers("b"));
        Assert.Equal("b", await _shop.ReadAsync(All(_shop.Email)));
    }

    [Fact]
    public async Task Transfers_on_many_threads_never_show_another_total()
    {
        await _shop.SaveAsync(_shop.NewOrders((null, 0), (null, 0)));
        var quantities = All(_shop.Quantity);

        await Task.WhenAll(Enumerable.Range(0, 8).Select(_ => Task.Run(async () =>
        {
            await using var connection = _shop.Store.Connect();
            for (var i = 0; i < 200; i++)
            {
                Assert.Equal(0, (await RowsAsync(connection, quantities)).Sum(r => r[0].Integer));
                await connection.BeginAsync(IsolationLevel.Unspecified, default);
                var moved = (int)(await RowsAsync(connection, quantities))[0][0].Integer + 1;
                await SaveAsync(connection, Batch(WriteKind.Update, [_shop.OrderId], [_shop.Quantity], [1, moved], [2, -moved]));
                await connection.CommitAsync(default);
            }
        })));

        Assert.Equal("1600 -1600", await _shop.ReadAsync(quantities));
    }
}
