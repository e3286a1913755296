namespace Portolan.Conformance.Tests.Mapping;

public sealed partial class NamedMapTests
{
    [Theory, EveryStore]
    public async Task A_second_map_keeps_the_same_class_in_a_table_named_at_run_time(string store)
    {
        await using var test = await TestStore.CreateAsync(store, b => b.Map(new PageMap(), new ArchiveMap("PageHistory2025")));
        await using (var session = test.Store.OpenSession())
        {
            session.Add(new Page { Id = 1, Title = "new", Tags = { "live" } });
            session.Repository<Page>("archive").Add(new Page { Id = 1, Title = "old", Tags = { "past" } });
            await session.SaveAsync();
        }

        await using var reader = test.Store.OpenSession();
        var (live, archived) = (await reader.GetAsync<Page>(1), await reader.Query<Page>("archive").SingleAsync());
        Assert.Equal(("new", "live", "old", "past"), (live.Title, Assert.Single(live.Tags), archived.Title, Assert.Single(archived.Tags)));
        Assert.Contains("archive", Assert.Throws<MappingException>(() => reader.Query<Page>("archives")).Message);
    }

    [Theory, EveryStore]
    public async Task A_map_with_fewer_columns_leaves_the_others_alone_and_keeps_the_version(string store)
    {
        await using var test = await TestStore.CreateAsync(store, b => b.Map(new PageMap(), new PublicPageMap()));
        await test.SeedAsync(new Page { Id = 1, Title = "a", Notes = "secret", Tags = { "x" } });
        await using var office = test.Store.OpenSession();
        (await office.GetAsync<Page>(1)).Notes = "late";

        await using (var session = test.Store.OpenSession())
        {
            var page = await session.Repository<Page>("public").GetAsync(1);
            Assert.Equal((null, "x"), (page.Notes, Assert.Single(page.Tags)));
            (page.Title, page.Notes) = ("b", "guess");
            await session.SaveAsync();
        }

        Assert.Equal(("b", "secret"), await test.ReadAsync<Page>(1) is var stored ? (stored.Title, stored.Notes) : default);
        await Assert.ThrowsAsync<ConcurrencyConflictException>(() => office.SaveAsync());
    }

    [Theory, EveryStore]
    public async Task A_second_map_of_a_tenants_table_has_the_tenant_too(string store)
    {
        await using var test = await TestStore.CreateAsync(store, b => b.Map(
            new BillMap(map => map.Tenant(x => x.Firm)), new BillMap(map => map.Named("short")), new PayerMap()));
        await using (var session = test.Store.OpenSessionForAllTenants())
        {
            session.Add(new Bill { Firm = 1 });
            session.Add(new Bill { Firm = 2 });
            await session.SaveAsync();
        }

        await using var first = test.Store.OpenSession(tenant: 1);
        Assert.Equal(1, (await first.Query<Bill>("short").SingleAsync()).Firm);
    }

    [Theory, EveryStore(false), EveryStore(true)]
    public async Task A_loaded_aggregate_is_copied_or_moved_to_an_archive_that_has_its_tenant(string store, bool moves)
    {
        await using var test = await TestStore.CreateAsync(store, b => b.Map(new FolderMap(map => map.Tenant(f => f.Firm)), new FolderMap(map =>
        {
            map.Named("archive");
            map.Table("OldFolder");
            map.Owns(f => f.Sheets).Table("OldSheet");
        })));
        await using DataSession session = test.Store.OpenSession(tenant: 1), other = test.Store.OpenSession(tenant: 2);
        session.Add(new Folder(0, 1, [new() { Text = "a" }]));
        await session.SaveAsync();
        session.Clear();
        var folder = await session.GetAsync<Folder>(1);

        if (moves)
        {
            session.Remove(folder);
        }

        session.Repository<Folder>("archive").Add(folder);
        await session.SaveAsync();
        folder.Sheets[0].Text = "b";
        await session.SaveAsync();

        session.Clear();
        Assert.Equal(moves ? null : "b", (await session.FindAsync<Folder>(1))?.Sheets[0].Text);
        Assert.Equal(moves ? "b" : "a", Assert.Single((await session.Query<Folder>("archive").SingleAsync()).Sheets).Text);
        Assert.Equal(0, await other.Query<Folder>("archive").CountAsync());
    }

    [Theory, EveryStore]
    public async Task A_second_map_takes_the_firsts_names_and_soft_delete_but_not_what_it_hides(string store)
    {
        await using var test = await TestStore.CreateAsync(store, b => b.Map(new TitleMap(map => map.Named("office")), new TitleMap(map =>
        {
            map.Table("Headings");
            map.Key(t => t.Id).Column("No");
            map.Ignore(t => t.Title);
            map.Filter("even", t => t.Id % 2 == 0);
            map.SoftDelete();
        })));
        await using var session = test.Store.OpenSession();
        var office = session.Repository<PageTitle>("office");
        office.Add(new PageTitle { Id = 1, Title = "a" });
        await session.SaveAsync();
        session.Clear();

        var title = await office.GetAsync(1);
        office.Remove(title);
        await session.SaveAsync();

        Assert.Equal("a", title.Title);
        Assert.Equal(0, await session.Query<PageTitle>("office").CountAsync());
        Assert.Equal(1, await session.Query<PageTitle>().IgnoreFilter("even").IgnoreFilter("deleted").CountAsync());
    }

    [Theory, EveryStore]
    public async Task A_second_maps_collection_finds_the_reference_to_the_first(string store)
    {
        await using var test = await TestStore.CreateAsync(store, b => b.Map(new BillMap(null), new PayerMap(), new PayerMap(map => map.Named("brief"))));
        await test.SeedAsync(new Bill { Firm = 3, Debtor = new Payer() });
        await using var session = test.Store.OpenSession();

        Assert.Equal(3, Assert.Single(await (await session.Query<Payer>("brief").SingleAsync()).Bills).Firm);
    }

    [Theory, EveryStore]
    public async Task A_read_only_map_refuses_every_write(string store)
    {
        await using var test = await TestStore.CreateAsync(store, b => b.Map(new PageMap(), new TitleMap(map =>
        {
            map.Table("Page");
            map.ReadOnly();
        })));
        await test.SeedAsync(new Page { Id = 1, Title = "a" });

        await Assert.ThrowsAnyAsync<PortolanException>(() => test.ChangeAsync<PageTitle>(1, t => t.Title = "b"));
        await Assert.ThrowsAnyAsync<PortolanException>(() => test.RemoveAsync<PageTitle>(1));
        await Assert.ThrowsAnyAsync<PortolanException>(() => test.SeedAsync(new PageTitle()));
        await using var session = test.Store.OpenSession();
        await Assert.ThrowsAnyAsync<PortolanException>(() => session.Query<PageTitle>().DeleteAsync());
        Assert.Equal("a", (await test.ReadAsync<PageTitle>(1)).Title);
    }

    [Theory, EverySqlStore]
    public async Task A_view_needs_no_key_and_the_schema_leaves_it_alone(string store)
    {
        await using var test = await TestStore.CreateAsync(store, b => b.UseNaming(Naming.SnakeCase).Map(new PageMap(), new TitleCountMap()));
        await using var session = test.Store.OpenSession();
        await test.Database.ExecuteAsync("create view title_counts as select title, count(*) as pages from page group by title");
        await test.SeedAsync(new Page { Title = "a" }, new Page { Title = "b" }, new Page { Title = "a" });

        Assert.Equal([new("a", 2), new("b", 1)], await session.Query<TitleCount>().OrderByDescending(t => t.Pages).ToListAsync());
    }

    [Theory, EveryStore]
    public async Task A_table_may_have_a_schema_and_any_name(string store)
    {
        // MySQL's schemas are its databases, which tests must not share.
        var schema = store == Stores.MySql ? null : "shop";
        await using var test = await TestStore.CreateAsync(store, b => b.UseNaming(Naming.SnakeCase).Map(new TitleMap(map =>
        {
            map.Table("Select", schema);
            map.Member(t => t.Title).Column(Naming.Exact("It's \"A\" `Name`"));
        })));
        await test.SeedAsync(new PageTitle { Id = 1, Title = "a" });

        Assert.Equal("b", (await test.ChangeAsync<PageTitle>(1, t => t.Title = "b")).Title);
    }

    public sealed class Page
    {
        public int Id { get; init; }

        public string Title { get; set; } = "";

        public string? Notes { get; set; }

        public List<string> Tags { get; } = [];
    }

    public sealed record TitleCount(string Title, long Pages);

    // doc: mapping-named
    public sealed partial class PublicPageMap : Map<Page>
    {
        protected override void Configure(MapBuilder<Page> map)
        {
            map.Named("public");                   // session.Query<Page>("public")
            map.Ignore(p => p.Notes);              // neither read nor written
        }
    }

    public sealed partial class ArchiveMap(string table) : Map<Page>
    {
        protected override void Configure(MapBuilder<Page> map)
        {
            map.Named("archive");
            map.Table(table);
            map.Owns(p => p.Tags).Table(table + "Tags");
        }
    }

    public sealed partial class TitleCountMap : Map<TitleCount>
    {
        protected override void Configure(MapBuilder<TitleCount> map) => map.View("TitleCounts");
    }
    // end

    private sealed class PageTitle
    {
        public int Id { get; init; }

        public string Title { get; set; } = "";
    }

    private sealed class Bill
    {
        public int Id { get; private set; }

        public int Firm { get; init; }

        public Ref<Payer>? Debtor { get; init; }
    }

    private sealed class Payer
    {
        public int Id { get; private set; }

        public RefList<Bill> Bills { get; } = new();
    }

    private sealed record Folder(int Id, int Firm, List<Sheet> Sheets);

    private sealed class Sheet
    {
        public int Id { get; init; }

        public string Text { get; set; } = "";
    }

    private sealed partial class FolderMap(Action<MapBuilder<Folder>> configure) : Configured<Folder>(configure);

    private sealed partial class PageMap() : Configured<Page>(map => map.Version());

    private sealed partial class TitleMap(Action<MapBuilder<PageTitle>> configure) : Configured<PageTitle>(configure);

    private sealed partial class BillMap(Action<MapBuilder<Bill>>? configure) : Configured<Bill>(configure);

    private sealed partial class PayerMap(Action<MapBuilder<Payer>>? configure = null) : Configured<Payer>(configure);
}
