namespace Portolan.Conformance.Tests.Recipes;

public sealed partial class OwnershipRecipes
{
    [Theory, OnStores(Stores.Memory, Stores.Sqlite)]
    public async Task An_order_is_saved_and_deleted_with_its_items(string store)
    {
        await using var test = await TestStore.CreateAsync(store, b => b.Map(new OrderMap()));
        var placed = new Order();
        placed.Add("Assam", 1);
        placed.Add("Spoon", 4);
        await test.SeedAsync(placed);
        await using var session = test.Store.OpenSession();

        // doc: recipe-order-use
        var order = await session.GetAsync<Order>(placed.Id);   // with its items
        order.Remove("Spoon");
        order.Add("Sencha", 2);
        await session.SaveAsync();                              // deletes one row and inserts one
        // end

        Assert.Equal([("Assam", 1), ("Sencha", 2)], (await session.Query<Order>().ReadOnly().SingleAsync()).Items.Select(i => (i.Product, i.Quantity)));
        session.Remove(order);
        await session.SaveAsync();
        Assert.False(await session.Query<OrderItem>().AnyAsync());
    }

    [Theory, OnStores(Stores.Memory, Stores.Sqlite)]
    public async Task A_dictionary_is_stored_as_name_and_value_rows(string store)
    {
        await using var test = await TestStore.CreateAsync(store, b => b.Map(new SiteMap()));
        await test.SeedAsync(new Site { Settings = { ["theme"] = "light", ["banner"] = "Sale" } }, new Site());
        await using var session = test.Store.OpenSession();
        var site = await session.GetAsync<Site>(1);

        // doc: recipe-settings-use
        site.Settings["theme"] = "dark";
        site.Settings.Remove("banner");
        await session.SaveAsync();

        List<Site> dark = await session.Query<Site>().Where(s => s.Settings["theme"] == "dark").ToListAsync();
        // end

        Assert.Same(site, Assert.Single(dark));
        Assert.Equal([new("theme", "dark")], (await session.Query<Site>().ReadOnly().SingleAsync(s => s.Id == 1)).Settings.ToArray());
        if (TestStore.Has(store, Ability.Sql))
        {
            Assert.Equal((1, "theme", "dark"), await session.Sql<(int, string, string)>($"SELECT SiteId, Name, Value FROM SiteSettings").SingleAsync());
        }
    }

    [Theory, OnStores(Stores.Memory, Stores.Sqlite)]
    public async Task A_setting_with_no_owner_is_upserted_by_its_name(string store)
    {
        await using var test = await TestStore.CreateAsync(store, b => b.Map(new SettingMap()));
        await using var session = test.Store.OpenSession();

        await session.UpsertAsync(new Setting("theme", "light"), s => s.Name);
        await session.UpsertAsync(new Setting("theme", "dark"), s => s.Name);

        Assert.Equal(new("theme", "dark"), await session.Query<Setting>().SingleAsync());
    }

    // doc: recipe-order
    public sealed class Order
    {
        private readonly List<OrderItem> _items = [];
        public int Id { get; private set; }
        public IReadOnlyList<OrderItem> Items => _items;

        public void Add(string product, int quantity) => _items.Add(new(product, quantity));
        public void Remove(string product) => _items.RemoveAll(item => item.Product == product);
    }

    public sealed record OrderItem(string Product, int Quantity, int Id = 0);

    public sealed partial class OrderMap : Map<Order>;
    // end

    // doc: recipe-settings
    public sealed class Site
    {
        public int Id { get; private set; }
        public Dictionary<string, string> Settings { get; } = [];   // SiteSettings(SiteId, Name, Value)
    }
    // end

    public sealed partial class SiteMap : Map<Site>;

    public sealed record Setting(string Name, string Value);

    public sealed partial class SettingMap : Map<Setting>
    {
        protected override void Configure(MapBuilder<Setting> map) => map.Key(s => s.Name);
    }
}
