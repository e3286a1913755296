namespace Portolan.Conformance.Tests.Queries;

/// <summary>Every text of tenant 2 is "theirs", and every text of tenant 1 starts with "ours".</summary>
public sealed class TenantTests
{
    private static readonly PreparedQuery<Document> Everything = PreparedQuery.Create((Query<Document> documents) => documents.OrderBy(d => d.Id));

    [Theory, EveryStore(false), EveryStore(true)]
    public async Task No_way_to_reach_a_class_finds_a_row_of_another_tenant(string store, bool tablePerClass)
    {
        await using var test = await CreateAsync(store, tablePerClass);
        var (ours, theirs, remark) = await KeysAsync(test);
        var any = new Spec<Document>(d => true);
        Dictionary<string, Func<DataSession, Task<IEnumerable<string?>>>> ways = new()
        {
            ["find"] = async s => Titles(await s.FindAsync<Document>(theirs), await s.FindAsync<Contract>(theirs), await s.GetAsync<Document>(ours)),
            ["find many"] = async s => Titles([.. await s.FindManyAsync<Document>(new[] { ours, theirs })]),
            ["find owned"] = async s => [(await s.FindAsync<Remark>(remark))?.Text, "ours"],
            ["reference"] = async s => await Record.ExceptionAsync(async () => await s.Reference<Document>(theirs)) is EntityNotFoundException ? ["ours"] : ["theirs"],
            ["repository"] = async s => Titles([await s.Repository<Document>().FindAsync(theirs), .. await s.Repository<Document>().ListAsync(any)]),
            ["list"] = async s => Titles([.. await s.Query<Document>().ToListAsync(), .. await s.Query<Contract>().ReadOnly().ToListAsync()]),
            ["ignored filter"] = async s => Titles([.. await s.Query<Document>().IgnoreFilter("published").ToListAsync()]),
            ["of type"] = async s => Titles([.. await s.Query<Document>().OfType<Contract>().Cached(TimeSpan.FromHours(1)).FromReplica().ToListAsync()]),
            ["first"] = async s => Titles(await s.Query<Document>().OrderByDescending(d => d.Title).FirstAsync()),
            ["page"] = async s => Titles([.. (await s.Query<Document>().ToPageAsync(1, 9)).Items, .. (await s.Query<Document>().ToSliceAsync(9)).Items]),
            ["stream"] = async s => Titles([.. await s.Query<Document>().StreamAsync().ToListAsync()]),
            ["prepared"] = async s => Titles([.. await Everything.For(s).ToListAsync()]),
            ["aggregate"] = async s => [await s.Query<Document>().MaxAsync(d => d.Title), await s.Query<Document>().CountAsync() == 2 ? "ours" : "theirs"],
            ["group"] = async s => await s.Query<Document>().GroupBy(d => d.Topic).Select(g => g.Max(d => d.Title)).ToListAsync(),
            ["distinct"] = async s => await s.Query<Document>().Select(d => d.Title).Distinct().ToListAsync(),
            ["owned"] = async s => await s.Query<Remark>().Select(r => r.Text).ToListAsync(),
            ["join"] = async s => await s.Query<Topic>().Select(t => t.Featured!.Value.Title ?? "ours").ToListAsync(),
            ["joined object"] = async s => [.. Titles([.. await s.Query<Topic>().Select(t => t.Featured!.Value).ToListAsync()]), "ours"],
            ["join to owned"] = async s => await s.Query<Topic>().Select(t => t.Featured!.Value.Remarks.Max(r => r.Text) ?? "ours").ToListAsync(),
            ["cast"] = async s => await s.Query<Topic>().Select(t => ((Contract)t.Featured!.Value).Worth == 2 ? "theirs" : "ours").ToListAsync(),
            ["subquery"] = async s => [await s.Query<Topic>().MaxAsync(t => t.Documents.Max(d => d.Title)), await s.Query<Topic>().MaxAsync(t => t.Pinned.Max(d => d.Title))],
            ["first item"] = async s => await s.Query<Topic>().Select(t => t.Documents.OrderByDescending(d => d.Title).First().Title).ToListAsync(),
            ["nested list"] = async s => await s.Query<Topic>().Select(t => t.Pinned.Select(d => d.Title).ToList()).SingleAsync(),
            ["include"] = async s => await s.Query<Topic>().Include(t => t.Documents).Include(t => t.Pinned).Include(t => t.Featured).SingleAsync() is var t
                ? Titles([.. t.Documents, .. t.Pinned, t.Featured!.IsLoaded ? t.Featured.Value : null]) : [],
            ["lazy load"] = async s => await s.Query<Topic>().SingleAsync() is var t
                && await Record.ExceptionAsync(async () => await t.Featured!) is EntityNotFoundException ? Titles([.. await t.Documents, .. await t.Pinned]) : ["theirs"],
            ["lock"] = async s =>
            {
                await using var transaction = await s.BeginTransactionAsync();
                return Titles([.. await s.Query<Document>().ForUpdate().ToListAsync()]);
            },
        };

        foreach (var (way, read) in ways)
        {
            await using var session = test.Store.OpenSession(tenant: 1);
            await using var none = test.Store.OpenSession();
            var seen = (await read(session)).OfType<string>().ToList();

            Assert.True(seen.Count > 0 && seen.TrueForAll(text => text.StartsWith("ours", StringComparison.Ordinal)), $"{way} saw: {string.Join(", ", seen)}");
            Assert.True(await Record.ExceptionAsync(() => read(none)) is QueryException || way is "reference" or "lazy load", $"{way} ran with no tenant");
        }
    }

    [Theory, EveryStore(false), EveryStore(true)]
    public async Task No_set_based_write_touches_or_refers_to_a_row_of_another_tenant(string store, bool tablePerClass)
    {
        await using var test = await CreateAsync(store, tablePerClass);
        await using var session = test.Store.OpenSession(tenant: 1);
        await using var all = test.Store.OpenSessionForAllTenants();
        var theirs = session.Reference<Document>((await KeysAsync(test)).Theirs);
        var documents = session.Query<Document>().IgnoreFilter("published");

        await Assert.ThrowsAsync<ForeignKeyException>(() => documents.UpdateAsync(u => u.Set(d => d.Replaces, theirs)));
        await Assert.ThrowsAsync<ForeignKeyException>(() => documents.UpdateAsync(u => u.Set(d => d.Replaces, d => d.Topic.Value.Featured)));
        await Assert.ThrowsAsync<ForeignKeyException>(() => documents.InsertIntoAsync<Topic>(i => i.Set(t => t.Name, "x").Set(t => t.Featured, theirs)));
        await Assert.ThrowsAsync<QueryException>(() => documents.UpdateAsync(u => u.Set(d => d.TenantId, 2)));
        Assert.Equal(0, await session.Query<Topic>().Where(t => t.Featured!.Value.Title == "theirs").UpdateAsync(u => u.Set(t => t.Featured, null)));
        Assert.Equal(1, await session.Query<Topic>().InsertIntoAsync<Document>(i => i.Set(d => d.Title, t => t.Name).Set(d => d.Topic, t => t)));
        Assert.Equal(4, await documents.UpdateAsync(u => u.Set(d => d.Title, "changed")));
        Assert.Equal(1, await session.Query<Remark>().UpdateAsync(u => u.Set(r => r.Text, "changed")));
        Assert.Equal(1, await session.Query<Remark>().DeleteAsync());
        Assert.Equal(4, await documents.DeleteAsync());

        var left = await all.Query<Document>().IgnoreFilter("published").SingleAsync();
        Assert.Equal(("theirs", "theirs", 1), (left.Title, left.Remarks.Single().Text, left.Revision));
    }

    [Theory, EveryStore]
    public async Task A_named_filter_holds_on_roots_and_lists_but_not_on_a_reference(string store)
    {
        await using var test = await CreateAsync(store, tablePerClass: false);
        await using var session = test.Store.OpenSession(tenant: 1);
        var topics = session.Query<Topic>().ReadOnly();

        Assert.Equal(["ours draft"], await session.Query<Document>().Where(d => d.Replaces!.Value.IsDraft).Select(d => d.Replaces!.Value.Title).ToListAsync());
        Assert.Equal((2, 3), (await topics.SumAsync(t => t.Documents.Count), await topics.IgnoreFilter("published").SumAsync(t => t.Documents.Count)));
        Assert.Equal(2, (await topics.Include(t => t.Documents).SingleAsync()).Documents.Count);
        Assert.Equal(3, (await topics.Include(t => t.Documents).IgnoreFilter("published").SingleAsync()).Documents.Count);
        Assert.Equal(2, await session.Query<Document>().UpdateAsync(u => u.Set(d => d.Title, "changed")));
    }

    [Theory, EveryStore(false), EveryStore(true)]
    public async Task Derived_classes_can_be_tested_read_and_written(string store, bool tablePerClass)
    {
        await using var test = await CreateAsync(store, tablePerClass);
        await using var session = test.Store.OpenSessionForAllTenants();
        var documents = session.Query<Document>().OrderBy(d => d.Title);

        Assert.Equal([false, true, true], await documents.Select(d => d is Contract).ToListAsync());
        Assert.Equal([null, 10m, 2m], await documents.Select(d => (decimal?)(d as Contract)!.Worth).ToListAsync());
        Assert.Equal(12m, await session.Query<Topic>().SumAsync(t => t.Documents.OfType<Contract>().Sum(c => c.Worth)));
        Assert.Equal(1, await documents.OfType<Contract>().Where(c => c.Worth > 5).UpdateAsync(u => u.Set(c => c.Title, "renamed").Set(c => c.Worth, c => c.Worth + c.Title.Length)));

        var contract = await session.Query<Contract>().SingleAsync(c => c.Title == "renamed");
        Assert.Equal((23m, 2), (contract.Worth, contract.Revision));
    }

    private static IEnumerable<string?> Titles(params Document?[] documents) => documents.SelectMany(d => d?.Remarks.Select(r => r.Text).Append(d.Title) ?? []);

    private static async Task<TestStore> CreateAsync(string store, bool tablePerClass)
    {
        var test = await TestStore.CreateAsync(store, b => b.Map(new TopicMap(), new DocumentMap(tablePerClass), new ContractMap()));
        var topic = new Topic("shared");
        var draft = new Document(1, "ours draft", topic) { IsDraft = true };
        Document[] documents =
        [
            draft, new(1, "ours", topic) { Replaces = draft }, new Contract(1, "ours contract", topic, 10) { Remarks = { new("ours") } }, new Contract(2, "theirs", topic, 2) { Remarks = { new("theirs") } },
        ];
        await using var session = test.Store.OpenSessionForAllTenants();
        Array.ForEach(documents, topic.Pinned.Add);
        session.Add(topic);
        await session.SaveAsync();
        topic.Featured = documents[^1];
        await session.SaveAsync();
        return test;
    }

    private static async Task<(int Ours, int Theirs, int Remark)> KeysAsync(TestStore test)
    {
        await using var session = test.Store.OpenSessionForAllTenants();
        var contracts = await session.Query<Contract>().OrderBy(c => c.TenantId).ToListAsync();
        return (contracts[0].Id, contracts[1].Id, contracts[1].Remarks[0].Id);
    }
}
