namespace Portolan.Conformance.Tests.Queries;

public sealed class StreamTests
{
    [Theory, EveryStore]
    public async Task A_stream_of_aggregates_comes_whole_and_in_order_while_the_session_reads_and_saves(string store)
    {
        await using var shop = await ShopData.CreateAsync(store);
        await using var session = shop.Store.OpenSession();
        var (buyer, article) = (session.Reference<Buyer>(shop.Buyers[2].Id), session.Reference<Article>(shop.Articles[0].Id));
        for (var n = 1; n <= 1100; n++)
        {
            session.Add(new Sale(buyer, new DateTime(2020, 1, 1).AddDays(n)) { Lines = { new(article, n) } });
        }

        await session.SaveAsync();
        session.Clear();
        var sales = session.Query<Sale>().Where(s => s.Buyer == buyer).OrderByDescending(s => s.Paid);
        var (seen, sent) = (new List<int>(), session.StatementCount);

        await foreach (var sale in sales.StreamAsync())
        {
            seen.Add(sale.Lines.Single().Quantity);
            (await sale.Buyer).Name = "Seen";
            await (seen.Count == 1 ? session.SaveAsync() : Task.CompletedTask);
        }

        Assert.Equal(Enumerable.Range(1, 1100).Reverse(), seen);

        // The keys, sales and lines for each of two chunks, the buyer and its save.
        Assert.Equal(7, session.StatementCount - sent);
        Assert.Equal(seen[50..], await sales.Skip(50).Select(s => s.Lines.Select(l => l.Quantity).ToList()).StreamAsync().Select(lines => lines[0]).ToListAsync());
        Assert.Equal(seen, await sales.Select(s => s.Lines.Sum(l => l.Quantity)).StreamAsync().ToListAsync());
    }

    [Theory, EveryStore]
    public async Task A_stream_that_is_left_or_cancelled_frees_the_session(string store)
    {
        await using var shop = await ShopData.CreateAsync(store);
        await using var session = shop.Store.OpenSession();
        using var cancel = new CancellationTokenSource();

        Assert.Equal("Acme", (await session.Query<Maker>().OrderBy(m => m.Name).StreamAsync().FirstAsync()).Name);
        await Assert.ThrowsAnyAsync<OperationCanceledException>(async () =>
        {
            await foreach (var maker in session.Query<Maker>().StreamAsync().WithCancellation(cancel.Token))
            {
                await cancel.CancelAsync();
            }
        });

        Assert.Equal(3, await session.Query<Maker>().UpdateAsync(u => u.Set(m => m.Country, "IE")));
    }
}

/// <summary>It measures the heap, so no other test runs beside it.</summary>
[Collection(nameof(StreamMemoryTests)), CollectionDefinition(nameof(StreamMemoryTests), DisableParallelization = true)]
public sealed class StreamMemoryTests
{
    [Theory, EverySqlStore]
    public async Task Streaming_read_only_rows_holds_memory_flat(string store)
    {
        var rows = TestRun.IsLong || store == Stores.Sqlite ? 1_024_000 : 256_000;
        await using var test = await TestStore.CreateAsync(store, b => b.Map(new RecipientMap()));
        await using var session = test.Store.OpenSession();
        await test.SeedAsync(Enumerable.Range(0, 1000).Select(n => new Recipient(0, n) { Greeting = "Dear reader" }));
        for (var messages = 1; messages * 1000 < rows; messages *= 2)
        {
            await session.Query<Recipient>().InsertIntoAsync<Recipient>(i => i.Set(r => r.MessageId, r => r.MessageId + messages).Set(r => r.BuyerId, r => r.BuyerId).Set(r => r.Greeting, r => r.Greeting));
        }

        var (count, heap) = (0, new List<long>());

        await foreach (var recipient in session.Query<Recipient>().ReadOnly().StreamAsync())
        {
            if (++count % (rows / 5) == 1)
            {
                heap.Add(GC.GetTotalMemory(forceFullCollection: true));
            }
        }

        TestContext.Current.TestOutputHelper!.WriteLine($"{rows} rows, heap in KB: {string.Join(", ", heap.Select(bytes => bytes / 1024))}");
        Assert.Equal(rows, count);

        // Keeping so much as a reference for each row would exceed this.
        Assert.InRange(heap.Max() - heap[0], 0, 1 << 20);
    }
}
