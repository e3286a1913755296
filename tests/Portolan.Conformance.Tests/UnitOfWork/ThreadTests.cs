namespace Portolan.Conformance.Tests.UnitOfWork;

public sealed class ThreadTests
{
    [Theory, EveryStore]
    public async Task A_second_operation_at_the_same_time_throws(string store)
    {
        await using var test = await Shop.CreateAsync(store);
        await using var session = test.Store.OpenSession();
        var gate = new TaskCompletionSource();
        var first = session.BulkInsertAsync(Slow());

        Assert.Contains("one thing at a time", Assert.Throws<InvalidOperationException>(() => session.Add(new Label("second"))).Message);
        await Assert.ThrowsAsync<InvalidOperationException>(() => session.Query<Label>().CountAsync());
        await Assert.ThrowsAsync<InvalidOperationException>(() => session.SaveAsync());

        gate.SetResult();
        await first;
        Assert.Equal(1, await session.Query<Label>().CountAsync());

        async IAsyncEnumerable<Label> Slow()
        {
            await gate.Task;
            yield return new("first");
        }
    }

    [Theory, EveryStore]
    public async Task Several_relations_can_be_awaited_together_from_any_threads(string store)
    {
        await using var test = await Shop.CreateAsync(store);
        await test.SeedAsync(Enumerable.Range(0, 40).Select(i => new Order($"O{i}") { Customer = new Customer($"{i}@example.org"), Labels = { new($"L{i}") } }));
        await using var session = test.Store.OpenSession();
        var orders = await session.Query<Order>().OrderBy(o => o.Id).ToListAsync();
        var sent = session.StatementCount;

        var found = await Task.WhenAll(orders.Select(order => Task.Run(async () => $"{(await order.Customer!).Email} {(await order.Labels)[0].Name}")));

        Assert.Equal(Enumerable.Range(0, 40).Select(i => $"{i}@example.org L{i}"), found);
        Assert.Equal(2, session.StatementCount - sent);
    }

    [Theory, EveryStore]
    public async Task Objects_that_were_found_one_by_one_load_together_once_they_are_one_result(string store)
    {
        await using var test = await Shop.CreateAsync(store);
        await test.SeedAsync(Enumerable.Range(0, 5).Select(i => new Order($"O{i}") { Customer = new Customer($"{i}@example.org") }));
        await using var session = test.Store.OpenSession();
        for (var id = 1; id <= 5; id++)
        {
            await session.GetAsync<Order>(id);
        }

        var orders = await session.Query<Order>().ToListAsync();
        var sent = session.StatementCount;
        foreach (var order in orders)
        {
            await order.Customer!;
            await order.Labels;
        }

        Assert.Equal(2, session.StatementCount - sent);
    }

    [Fact]
    public async Task A_relation_awaited_after_its_session_says_so()
    {
        await using var test = await Shop.CreateAsync(Stores.Memory);
        await test.SeedAsync(new Order("A") { Customer = new Customer("a@example.org") });
        var order = await test.StoredAsync<Order>(1);

        Assert.Contains("Include", (await Assert.ThrowsAsync<ObjectDisposedException>(async () => await order.Customer!)).Message);
    }
}
