using Portolan.MySql;

namespace Portolan.Servers.Tests.MySql;

/// <summary>Writes that the server's plain statements would get wrong.</summary>
public sealed partial class WriteTests
{
    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Theory, OnStores(Stores.MySql)]
    public async Task An_upsert_never_changes_the_row_of_another_unique_key(string store)
    {
        await using var test = await CreateAsync(store, new Member("ann", "a@example.com", 1), new Member("bob", "b@example.com", 2));
        await using var session = test.Store.OpenSession();

        var error = await Assert.ThrowsAsync<DuplicateKeyException>(() => session.UpsertAsync(new Member("ann", "c@example.com", 3), m => m.Email, Token));
        await session.UpsertAsync(new Member("bob", "b@example.com", 4), m => m.Email, Token);

        Assert.Contains("Member.Name", error.Message, StringComparison.Ordinal);
        Assert.Equal(["ann a@example.com 1", "bob b@example.com 4"], await RowsAsync(session));
    }

    [Theory, OnStores(Stores.MySql)]
    public async Task Upserts_that_race_for_a_new_row_all_go_through(string store)
    {
        await using var test = await CreateAsync(store);

        // The racers also collide on their other unique key: all of them, some of them, or none.
        for (var round = 0; round < 30; round++)
        {
            await Task.WhenAll(Enumerable.Range(0, 12).Select(async n =>
            {
                await using var session = test.Store.OpenSession();
                await session.UpsertAsync(new Member($"n{round}-{n % (1 + (round % 12))}", $"{round}@example.com", n), m => m.Email, Token);
            }));
        }

        Assert.Equal(30, await test.Database.ScalarAsync<int>("SELECT COUNT(*) FROM Member"));
    }

    [Theory, OnStores(Stores.MySql)]
    public async Task Assignments_and_subqueries_see_the_rows_as_they_were(string store)
    {
        var ann = new Member("ann", "a", 1);
        await using var test = await CreateAsync(store, ann, new Member("bob", "b", 2) { Sponsor = ann });
        await using var session = test.Store.OpenSession();

        Assert.Equal(2, await session.Query<Member>().UpdateAsync(u => u.Set(m => m.Name, m => m.Email).Set(m => m.Email, m => m.Name), Token));
        Assert.Equal(1, await session.Query<Member>().Where(m => m.Sponsor!.Value.Points == 1).UpdateAsync(u => u.Set(m => m.Points, m => m.Points * 10), Token));

        Assert.Equal(["a ann 1", "b bob 20"], await RowsAsync(session));
    }

    [Theory, OnStores(Stores.MySql)]
    public async Task Rows_that_refer_to_each_other_or_to_themselves_can_be_deleted(string store)
    {
        await using var test = await CreateAsync(store, new Member("a", "a", 1), new Member("b", "b", 1), new Member("c", "c", 2), new Member("d", "d", 3), new Member("e", "e", 4));
        await test.Database.ExecuteAsync("UPDATE Member SET SponsorId = ELT(Id, 2, 1, 3, NULL, 4)");
        await using var session = test.Store.OpenSession();

        Assert.Equal(2, await session.Query<Member>().Where(m => m.Points == 1).DeleteAsync(Token));
        session.Remove(await session.GetAsync<Member>(3, Token));
        await session.SaveAsync(Token);
        await Assert.ThrowsAsync<ForeignKeyException>(() => session.Query<Member>().Where(m => m.Points == 3).DeleteAsync(Token));

        Assert.Equal(["d d 3", "e e 4"], await RowsAsync(session));
    }

    [Theory, OnStores(Stores.MySql)]
    public async Task Without_RETURNING_each_new_row_still_gets_its_own_key_and_values(string store)
    {
        await using var test = await CreateAsync(store, new Member("first", "first", 0));
        var backend = test.Store.Backend.As<MySqlStore>()!;
        backend.Server = backend.Server with { HasReturning = false };
        backend.Dialect = backend.CreateDialect(backend.Dialect!.Live);
        var members = Enumerable.Range(1, 20).Select(n => new Member($"n{n}", $"e{n}", n)).ToList();

        await test.SeedAsync(members);

        Assert.All(members, m => Assert.Equal(m.Points * 2, m.Twice));
        Assert.Equal(members.Select(m => $"{m.Id} {m.Name}"), (await test.Database.RowsAsync("SELECT Id, Name FROM Member WHERE Points > 0 ORDER BY Points")).Select(r => $"{r[0]} {r[1]}"));
    }

    // This holds MySQL's spellings in the runs that have only MariaDB.
    [Fact]
    public void MySQL_gets_its_own_collations_and_lock_clause()
    {
        using var store = new DataStoreBuilder().UseMySql($"Server={LocalServer.Host}").Map(new MemberMap()).Build();
        store.Backend.As<MySqlStore>()!.Server = new ServerTraits(IsMariaDb: false, new Version(8, 0, 17));
        using var session = store.OpenSession();

        var sql = session.Query<Member>().Where(m => m.Sponsor!.Value.Name.ToUpperInvariant() == "A").ForUpdate(LockWait.SkipLocked).ToString();

        Assert.EndsWith("FOR UPDATE OF t0 SKIP LOCKED", sql, StringComparison.Ordinal);
        Assert.Contains("COLLATE utf32_unicode_520_ci) USING utf8mb4) COLLATE utf8mb4_0900_bin", sql, StringComparison.Ordinal);
        Assert.DoesNotContain("nopad", sql, StringComparison.Ordinal);
    }

    private static async Task<List<string>> RowsAsync(DataSession session) =>
        (await session.Query<Member>().ReadOnly().OrderBy(m => m.Id).ToListAsync(Token)).ConvertAll(m => $"{m.Name} {m.Email} {m.Points}");

    private static async Task<TestStore> CreateAsync(string store, params Member[] members)
    {
        var test = await TestStore.CreateAsync(store, b => b.Map(new MemberMap()));
        await test.SeedAsync(members);
        return test;
    }

    public sealed class Member(string name, string email, int points)
    {
        public int Id { get; private set; }

        public string Name { get; set; } = name;

        public string Email { get; set; } = email;

        public int Points { get; set; } = points;

        public int Twice { get; private set; }

        public Ref<Member>? Sponsor { get; set; }
    }

    private sealed partial class MemberMap : Map<Member>
    {
        protected override void Configure(MapBuilder<Member> map)
        {
            map.Member(m => m.Name).Unique();
            map.Member(m => m.Email).Unique();
            map.Member(m => m.Twice).Computed(m => m.Points * 2);
        }
    }
}
