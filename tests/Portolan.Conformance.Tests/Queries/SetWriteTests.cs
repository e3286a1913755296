namespace Portolan.Conformance.Tests.Queries;

public sealed class SetWriteTests
{
    [Theory, EveryStore]
    public async Task An_update_is_one_statement_that_sees_the_old_row_and_raises_versions(string store)
    {
        await using var shop = await ShopData.CreateAsync(store);
        await using var session = shop.Store.OpenSession();
        var idle = shop.Makers[2];

        var count = await session.Query<Article>().Where(a => a.Maker!.Value.Country == "DE").UpdateAsync(u => u
            .Set(a => a.Name, a => a.Maker!.Value.Name + " " + a.Name).Set(a => a.Note, a => a.Name).Set(a => a.Price, a => a.Price * 2).Set(a => a.Stock, null)
            .Set(a => a.Trim, a => a.Colour).Set(a => a.IsNew, a => !a.IsNew).Set(a => a.Size!.Width, 7).Set(a => a.Maker, idle));

        Assert.Equal((2, 1), (count, session.StatementCount));
        Assert.Equal(
            [("Acme anvil", "anvil", 240m, null, Colour.Blue, true, new Size(7, 20), 2), ("Acme Bell", "Bell", 19.98m, (int?)null, Colour.Amber, false, null, 2)],
            (await session.Query<Article>().Where(a => a.Maker == idle).OrderBy(a => a.Id).ToListAsync()).Select(a => (a.Name, a.Note, a.Price, a.Stock, a.Trim, a.IsNew, a.Size, a.Revision)));
        Assert.Equal(3, await session.Query<Article>().CountAsync(a => a.Revision == 1));

        await session.Query<Article>().OrderBy(a => a.Price).Take(2).UpdateAsync(u => u.Set(a => a.Size, new Size(3, 4)).Set(a => a.Manual, "Read me"));
        await session.Query<Buyer>().UpdateAsync(u => u.Set(b => b.Home, b => b.Home == null ? new Place(b.Name, null) : null));

        Assert.Equal(["Egg", "çay 100%"], await session.Query<Article>().Where(a => a.Size!.Width == 3 && a.Manual!.Value == "Read me").OrderBy(a => a.Name).Select(a => a.Name).ToListAsync());
        Assert.Equal([null, null, new("Cy", null)], await session.Query<Buyer>().OrderBy(b => b.Id).Select(b => b.Home).ToListAsync());
    }

    [Theory, EveryStore]
    public async Task An_update_sees_the_other_rows_of_its_table_as_they_were(string store)
    {
        await using var shop = await ShopData.CreateAsync(store);
        await using var session = shop.Store.OpenSession();
        var (makers, articles) = (session.Query<Maker>().OrderBy(m => m.Id), session.Query<Article>().OrderBy(a => a.Id));

        Assert.Equal(3, await makers.UpdateAsync(u => u.Set(m => m.Name, m => m.Parent!.Value.Name + "/" + m.Name)));
        Assert.Equal(2, await makers.Where(m => m.Country == "DE" || m.Parent!.Value.Country == "DE").UpdateAsync(u => u.Set(m => m.Country, "AT")));
        Assert.Equal(4, await articles.Where(a => a.Maker != null).UpdateAsync(u => u.Set(a => a.Price, a => a.Maker!.Value.Articles.Sum(other => other.Price))));

        Assert.Equal(["/Acme", "Acme/Bolt"], await makers.Where(m => m.Country == "AT").Select(m => m.Name).ToListAsync());
        Assert.Equal([129.99m, 129.99m, 12.49m, 12.49m, 0.3m], await articles.Select(a => a.Price).ToListAsync());
    }

    [Theory, EveryStore]
    public async Task After_a_write_objects_show_the_new_state_unless_they_have_changes(string store)
    {
        await using var shop = await ShopData.CreateAsync(store);
        await using var session = shop.Store.OpenSession();
        var articles = await session.Query<Article>().OrderBy(a => a.Id).ToListAsync();
        articles[1].Note = "mine";

        await session.Query<Article>().UpdateAsync(u => u.Set(a => a.Stock, 42));
        await session.Query<Article>().Where(a => a.Name == "Egg").DeleteAsync();

        Assert.Equal(42, (await session.GetAsync<Article>(articles[0].Id)).Stock);
        Assert.Null(await session.FindAsync<Article>(articles[4].Id));
        Assert.Equal([42, 0, 42, 42], (await session.Query<Article>().OrderBy(a => a.Id).ToListAsync()).Select(a => a.Stock));
        await Assert.ThrowsAsync<ConcurrencyConflictException>(() => session.SaveAsync());
    }

    [Theory, EveryStore]
    public async Task An_object_that_was_saved_with_empty_lists_can_be_read_again(string store)
    {
        await using var shop = await ShopData.CreateAsync(store);
        await using var session = shop.Store.OpenSession();
        Sale sale = new(session.Reference<Buyer>(shop.Buyers[0].Id), paid: null), other = new(sale.Buyer, paid: null);
        session.Add(sale);
        session.Add(other);
        await session.SaveAsync();

        await session.ReloadAsync(other);
        await session.Query<Sale>().UpdateAsync(u => u.Set(s => s.Paid, DateTime.UnixEpoch));

        Assert.Same(sale, await session.GetAsync<Sale>(sale.Id));
        Assert.Equal((DateTime.UnixEpoch, 0), (sale.Paid, sale.Lines.Count));
    }

    [Theory, EveryStore]
    public async Task A_delete_takes_owned_rows_and_link_rows_even_when_its_condition_reads_them(string store)
    {
        await using var shop = await ShopData.CreateAsync(store);
        await using var session = shop.Store.OpenSession();

        Assert.Equal(2, await session.Query<Sale>().Where(s => s.Lines.Any(l => l.Article.Value.Name == "Bell")).DeleteAsync());
        Assert.Equal(2, await session.Query<Article>().Where(a => a.Shelves.Any(s => s.Name == "front") && a.Tags.Any()).DeleteAsync());
        Assert.Equal(0, await session.Query<Article>().Where(a => a.Price < 0).DeleteAsync());

        Assert.Equal([2], await session.Query<SaleLine>().Select(l => l.Quantity).ToListAsync());
        Assert.Equal([1, 0], await session.Query<Shelf>().OrderBy(s => s.Name).Select(s => s.Articles.Count).ToListAsync());
    }

    [Theory, EveryStore]
    public async Task A_write_of_owned_rows_raises_their_roots_versions(string store)
    {
        await using var shop = await ShopData.CreateAsync(store);
        await using var session = shop.Store.OpenSession();

        Assert.Equal(3, await session.Query<SaleLine>().Where(l => l.Quantity < 3 && l.Article.Value.Price < 99).UpdateAsync(u => u.Set(l => l.Quantity, l => l.Quantity + 10)));
        Assert.Equal(1, await session.Query<SaleLine>().Where(l => l.Quantity == 5).DeleteAsync());

        Assert.Equal([1, 2, 3, 1], await session.Query<Sale>().OrderBy(s => s.Id).Select(s => s.Revision).ToListAsync());
    }

    [Theory, EveryStore]
    public async Task A_write_that_fails_changes_nothing_also_inside_a_transaction(string store)
    {
        await using var shop = await ShopData.CreateAsync(store);
        await using var session = shop.Store.OpenSession();
        var (articles, tooLong, unsaved) = (session.Query<Article>(), new string('x', 38), new Maker("New"));
        await using var transaction = await session.BeginTransactionAsync();

        await Assert.ThrowsAsync<ForeignKeyException>(() => articles.DeleteAsync());
        await Assert.ThrowsAsync<InvalidEntityException>(() => articles.UpdateAsync(u => u.Set(a => a.Name, tooLong + "xxx")));
        await Assert.ThrowsAsync<InvalidEntityException>(() => articles.UpdateAsync(u => u.Set(a => a.Name, a => a.Name + tooLong)));
        await Assert.ThrowsAsync<InvalidEntityException>(() => articles.UpdateAsync(u => u.Set(a => a.Name, null!)));
        await Assert.ThrowsAsync<InvalidEntityException>(() => articles.UpdateAsync(u => u.Set(a => a.Price, 0.001m)));
        await Assert.ThrowsAsync<QueryException>(() => articles.UpdateAsync(u => u.Set(a => a.Id, 1)));
        await Assert.ThrowsAsync<QueryException>(() => articles.UpdateAsync(u => u.Set(a => a.Revision, 1)));
        await Assert.ThrowsAsync<QueryException>(() => articles.UpdateAsync(u => u.Set(a => a.Maker, unsaved)));
        await Assert.ThrowsAsync<QueryException>(() => articles.UpdateAsync(u => u.Set(a => a.Maker!.Value.Name, "x")));
        await Assert.ThrowsAsync<QueryException>(() => articles.UpdateAsync(u => u.Set(a => a.Tags, new List<string>())));
        await Assert.ThrowsAsync<QueryException>(() => articles.UpdateAsync(_ => { }));
        await Assert.ThrowsAsync<QueryException>(() => articles.Select(a => a.Maker!.Value).DeleteAsync());
        await transaction.CommitAsync();

        Assert.Equal((5, 4, 4), (await articles.CountAsync(a => a.Revision == 1), await articles.SumAsync(a => a.Tags.Count), await articles.SumAsync(a => a.Shelves.Count)));
    }

    [Theory, EveryStore]
    public async Task An_insert_from_a_query_is_one_statement(string store)
    {
        await using var shop = await ShopData.CreateAsync(store);
        await using var session = shop.Store.OpenSession();
        var (buyers, message) = (session.Query<Buyer>().Where(b => b.Home != null), 7);

        var count = await buyers.InsertIntoAsync<Recipient>(i => i.Set(r => r.MessageId, message).Set(r => r.BuyerId, b => b.Id).Set(r => r.Greeting, b => "Dear " + b.Name));

        Assert.Equal((2, 1), (count, session.StatementCount));
        Assert.Equal([(7, "Dear Anke", false), (7, "Dear Ben", false)], (await session.Query<Recipient>().OrderBy(r => r.BuyerId).ToListAsync()).Select(r => (r.MessageId, r.Greeting, r.IsRead)));
        await Assert.ThrowsAsync<DuplicateKeyException>(() => buyers.InsertIntoAsync<Recipient>(i => i.Set(r => r.MessageId, message).Set(r => r.BuyerId, b => b.Id)));
        await Assert.ThrowsAsync<QueryException>(() => buyers.InsertIntoAsync<Recipient>(i => i.Set(r => r.MessageId, 8)));

        Assert.Equal(1, await buyers.OrderByDescending(b => b.Name).Take(1).InsertIntoAsync<Sale>(i => i.Set(s => s.Buyer, b => b)));
        Assert.Equal(("Ben", 1), await session.Query<Sale>().OrderByDescending(s => s.Id).Select(s => ValueTuple.Create(s.Buyer.Value.Name, s.Revision)).FirstAsync());
        Assert.Equal(1, await session.Query<Recipient>().Skip(1).DeleteAsync());
    }

    [Theory, EveryStore]
    public async Task For_update_gives_the_current_state_of_the_rows(string store)
    {
        await using var shop = await ShopData.CreateAsync(store);
        await using var session = shop.Store.OpenSession();
        var acme = await session.Query<Maker>().FirstAsync();
        await shop.Store.RunAsync(other => other.Query<Maker>().UpdateAsync(u => u.Set(m => m.Name, m => m.Name + " Ltd")));
        await using var transaction = await session.BeginTransactionAsync();

        var locked = await session.Query<Maker>().Where(m => m.Parent!.Value.Name == null).FromReplica().ForUpdate(LockWait.NoWait).FirstAsync();

        Assert.Same(acme, locked);
        Assert.Equal("Acme Ltd", acme.Name);
        await Assert.ThrowsAsync<QueryException>(() => session.Query<Maker>().ForUpdate().CountAsync());
    }
}
