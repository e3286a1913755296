namespace Portolan.Conformance.Tests.Queries;

public sealed class DeleteTests
{
    [Theory, EveryStore]
    public async Task Under_soft_delete_rows_are_marked_once_and_references_still_lead_to_them(string store)
    {
        await using var test = await TestStore.CreateAsync(store, b => b.Map(new ClerkMap(), new FormerClerkMap()));
        var boss = new Clerk("boss");
        await test.SeedAsync(boss, new Clerk("a") { Boss = boss }, new Clerk("b") { Boss = boss });
        await using var session = test.Store.OpenSession();
        var (clerks, everyone) = (session.Query<Clerk>(), session.Query<Clerk>().IgnoreFilter("deleted"));

        Assert.Equal(2, await clerks.Where(c => c.Code.StartsWith('b')).DeleteAsync());
        Assert.Equal(0, await everyone.Where(c => c.Code.StartsWith('b')).DeleteAsync());
        Assert.Equal(2, await everyone.Where(c => c.DeletedAt != null).InsertIntoAsync<Clerk>(i => i.Set(c => c.Code, c => c.Code), "former"));

        Assert.Equal(["boss"], await clerks.Select(c => c.Boss!.Value.Code).ToListAsync());
        Assert.Equal(1, await clerks.SumAsync(c => c.Boss!.Value.Staff.Count));
        Assert.Equal(["b", "boss"], await session.Query<Clerk>("former").OrderBy(c => c.Code).Select(c => c.Code).ToListAsync());
        Assert.Equal(2, await session.Query<Clerk>("former").DeleteAsync());
        Assert.Equal(3, await everyone.CountAsync());
    }

    [Theory, EveryStore]
    public async Task A_delete_takes_an_owned_tree_of_any_height_whichever_of_its_rows_match(string store)
    {
        await using var test = await TestStore.CreateAsync(store, b => b.Map(new FolderMap()));
        var chain = Enumerable.Range(0, 8).Aggregate(new Folder("leaf"), (child, level) => new(level % 3 == 1 ? "go" : "between") { Children = { child } });
        await test.SeedAsync(chain, new Folder("stay") { Children = { new("stay"), new("go") } });
        await using var session = test.Store.OpenSession();

        Assert.Equal(4, await session.Query<Folder>().Where(f => f.Name == "go").DeleteAsync());
        Assert.Equal(["stay", "stay"], await session.Query<Folder>().Select(f => f.Name).ToListAsync());
    }
}
