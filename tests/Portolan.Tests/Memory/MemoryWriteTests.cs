using Portolan.Storage;
using static Portolan.Tests.Memory.Shop;

namespace Portolan.Tests.Memory;

public sealed class MemoryWriteTests
{
    private readonly Shop _shop = new();

    [Fact]
    public async Task Generated_keys_pass_given_ones_and_deleted_ones()
    {
        await _shop.SaveAsync(_shop.NewCustomers("a"), Batch(WriteKind.Insert, [], [_shop.Id], [7]), _shop.NewCustomers("b"));
        await _shop.SaveAsync(Batch(WriteKind.Delete, [_shop.Id], [], [8]), _shop.NewCustomers("c"));

        Assert.Equal("1 7 9", await _shop.ReadAsync(All(_shop.Id)));
    }

    [Fact]
    public async Task Keys_defaults_and_computed_values_are_handed_back()
    {
        var insert = _shop.NewOrders((null, 4));
        var update = Batch(WriteKind.Update, [_shop.OrderId], [_shop.Quantity], [1, 5]);
        await _shop.SaveAsync(insert, update);

        Assert.Equal([Of(1), default, Of(4), Value.Of(Today), Of(8)], insert.Rows[0].After[2..]);
        Assert.Equal(Of(10), update.Rows[0].After[^1]);
    }

    [Fact]
    public async Task A_unique_value_collides_but_nulls_and_other_cases_do_not()
    {
        await _shop.SaveAsync(_shop.NewCustomers("a", "A", null, null));

        var error = await Assert.ThrowsAsync<DuplicateKeyException>(() => _shop.SaveAsync(_shop.NewCustomers("b", "a")));
        Assert.Contains("Email", error.Message);
        Assert.Equal("a A - -", await _shop.ReadAsync(All(_shop.Email)));
    }

    [Fact]
    public async Task A_reference_needs_its_row_and_keeps_it()
    {
        await _shop.SaveAsync(_shop.NewCustomers("a"), _shop.NewOrders((1, 1)));

        await Assert.ThrowsAsync<ForeignKeyException>(() => _shop.SaveAsync(_shop.NewOrders((2, 1))));
        await Assert.ThrowsAsync<ForeignKeyException>(() => _shop.SaveAsync(Batch(WriteKind.Delete, [_shop.Id], [], [1])));
        await Assert.ThrowsAsync<ForeignKeyException>(() => _shop.ExecuteAsync(new UpdateRows(_shop.Customers.Self, [(_shop.Id, Int(5))], null)));
    }

    [Fact]
    public async Task Foreign_keys_are_checked_at_the_end_of_a_statement()
    {
        await _shop.SaveAsync(Batch(WriteKind.Insert, [], [_shop.Id, _shop.Boss], [1, 2], [2, 1]));

        Assert.Equal(2, await _shop.ExecuteAsync(new DeleteRows(_shop.Customers.Self, null)));
    }

    [Fact]
    public async Task A_row_that_does_not_match_in_every_column_is_a_conflict()
    {
        await _shop.SaveAsync(_shop.NewCustomers("a"));

        await Assert.ThrowsAsync<ConcurrencyConflictException>(() => _shop.SaveAsync(Batch(WriteKind.Update, [_shop.Id, _shop.Email], [_shop.Boss], [1, "b", 1])));
        await Assert.ThrowsAsync<ConcurrencyConflictException>(() => _shop.SaveAsync(Batch(WriteKind.Delete, [_shop.Id], [], [2])));
    }

    [Fact]
    public async Task Linking_twice_adds_one_row_and_unlinking_takes_however_many_match()
    {
        await _shop.SaveAsync(_shop.NewCustomers("a", "b"), Batch(WriteKind.Link, [], [_shop.Buyer, _shop.Quantity], [1, 1], [1, 1], [1, 2], [2, 1]));
        Assert.Equal("1 1 2", await _shop.ReadAsync(All(_shop.Buyer)));

        await _shop.SaveAsync(Batch(WriteKind.Unlink, [_shop.Buyer], [], [1], [9]));
        Assert.Equal("2", await _shop.ReadAsync(All(_shop.Buyer)));
    }

    [Fact]
    public async Task An_update_sees_the_rows_as_they_were_and_checks_unique_values_row_by_row()
    {
        await _shop.SaveAsync(_shop.NewOrders((null, 1), (null, 2)));
        TableSource order = new(_shop.Orders), other = new(_shop.Orders);
        var total = new Subquery(new() { From = other, Outputs = [new Aggregate(AggregateKind.Sum, other[_shop.Quantity], StoreType.Int64)] }, false);
        UpdateRows Shift(int by) =>
            new(order, [(_shop.OrderId, new Arithmetic(ArithmeticOperator.Add, order[_shop.OrderId], Int(by), StoreType.Int32)), (_shop.Quantity, total)], null);

        await Assert.ThrowsAsync<DuplicateKeyException>(() => _shop.ExecuteAsync(Shift(1)));
        Assert.Equal(2, await _shop.ExecuteAsync(Shift(2)));
        Assert.Equal("3 4", await _shop.ReadAsync(All(_shop.OrderId)));
        Assert.Equal("6 6", await _shop.ReadAsync(All(_shop.Twice)));
    }

    [Theory]
    [InlineData(int.MaxValue)]
    [InlineData(long.MaxValue)]
    public async Task A_result_that_does_not_fit_fails_the_whole_update(long factor)
    {
        await _shop.SaveAsync(_shop.NewOrders((null, 0), (null, 2)));
        var product = new Arithmetic(ArithmeticOperator.Multiply, _shop.Orders.Self[_shop.Quantity], Int(factor), StoreType.Int64);

        await Assert.ThrowsAsync<InvalidEntityException>(() => _shop.ExecuteAsync(new UpdateRows(_shop.Orders.Self, [(_shop.Quantity, product)], null)));
        Assert.Equal("0 2", await _shop.ReadAsync(All(_shop.Quantity)));
    }

    [Fact]
    public async Task An_insert_from_its_own_table_does_not_read_what_it_adds()
    {
        await _shop.SaveAsync(_shop.NewOrders((null, 1), (null, 2)));

        Assert.Equal(2, await _shop.ExecuteAsync(new InsertRows(_shop.Orders, [_shop.Quantity], All(_shop.Twice))));
        Assert.Equal("1 2 2 4", await _shop.ReadAsync(All(_shop.Quantity)));
    }

    [Fact]
    public async Task An_upsert_changes_only_the_row_with_its_key()
    {
        var upsert = new UpsertRow(_shop.Customers, [_shop.Id, _shop.Email, _shop.Boss], [_shop.Email]) { Updated = [_shop.Boss], Guards = [_shop.Id] };

        Assert.Equal(1, await _shop.ExecuteAsync(upsert, Of(1), Of("a"), default));
        Assert.Equal(1, await _shop.ExecuteAsync(upsert, Of(1), Of("a"), Of(1)));
        Assert.Equal(0, await _shop.ExecuteAsync(upsert, Of(2), Of("a"), default));
        await Assert.ThrowsAsync<DuplicateKeyException>(() => _shop.ExecuteAsync(upsert, Of(1), Of("b"), default));
        Assert.Equal("1", await _shop.ReadAsync(All(_shop.Boss)));
    }

    [Fact]
    public async Task A_column_that_only_SQL_can_fill_is_refused_by_name()
    {
        (_shop.Placed.Formula, _shop.Placed.NativeFormula) = (null, "now()");

        var error = await Assert.ThrowsAsync<MappingException>(() => _shop.SaveAsync(_shop.NewOrders((null, 1))));
        Assert.Contains("Placed", error.Message);
    }
}
