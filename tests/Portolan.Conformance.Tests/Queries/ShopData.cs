namespace Portolan.Conformance.Tests.Queries;

/// <summary>A small shop, both in a store and as the objects that were saved there, whose relations are all loaded.</summary>
public sealed class ShopData : IAsyncDisposable
{
    private readonly TestStore _test;

    private ShopData(TestStore test)
    {
        _test = test;
        Maker acme = new("Acme", "DE"), bolt = new("Bolt") { Parent = acme };
        Makers = [acme, bolt, new("Idle", "FR")];
        Articles =
        [
            new("anvil", 120m, Colour.Blue) { Maker = acme, Stock = 3, Weight = 50.5, Traits = Traits.Heavy, Size = new(40, 20), Sku = new("A-1"), Tags = { "iron", "tool" }, Facts = { ["origin"] = "DE" }, Manual = "Lift with care" },
            new("Bell", 9.99m, Colour.Amber) { Maker = acme, Stock = 0, Note = "", Trim = Colour.Amber, Grade = 'A', IsNew = true, Tags = { "brass" }, Expires = new(2025, 2, 28) },
            new("çay 100%", 2.5m, Colour.Red) { Maker = bolt, Note = "Ünïcode ", Weight = 0.25, Traits = Traits.Fragile | Traits.Cold, Trim = Colour.Blue, Facts = { ["origin"] = "TR", ["kind"] = "tea" } },
            new("drill_bit", 9.99m, Colour.Blue) { Maker = bolt, Stock = 7, Note = "sharp", Size = new(1, 20), IsLive = false, Added = new(2023, 12, 31, 23, 59, 59), Tags = { "tool" } },
            new("Egg", 0.3m, Colour.Amber) { Stock = -2, Note = "  ", Traits = Traits.Fragile, Grade = 'C', IsNew = true, Expires = new(2024, 2, 29) },
        ];
        Shelves = [new("front") { Articles = { Articles[0], Articles[1] } }, new("back") { Articles = { Articles[1], Articles[4] } }];
        Buyers = [new("Anke", new("Köln", "Germany")), new("Ben", new(null, "Ireland")), new("Cy", null)];
        Sales =
        [
            new(Buyers[0], new(2025, 5, 20)) { Lines = { new(Articles[0], 1), new(Articles[1], 4) } },
            new(Buyers[0], null) { Lines = { new(Articles[3], 2) } },
            new(Buyers[1], new(2025, 5, 2)) { Lines = { new(Articles[3], 5), new(Articles[1], 1), new(Articles[1], 2) } },
            new(Buyers[1], new(2025, 6, 1)),
        ];
    }

    public Maker[] Makers { get; }

    public Article[] Articles { get; }

    public Shelf[] Shelves { get; }

    public Buyer[] Buyers { get; }

    public Sale[] Sales { get; }

    public DataStore Store => _test.Store;

    public static async Task<ShopData> CreateAsync(string store)
    {
        var shop = new ShopData(await TestStore.CreateAsync(store, b => b.Map(new MakerMap(), new ArticleMap(), new ShelfMap(), new BuyerMap(), new SaleMap(), new RecipientMap())));
        await shop._test.SeedAsync([.. shop.Makers, .. shop.Articles, .. shop.Shelves, .. shop.Buyers, .. shop.Sales]);
        return shop;
    }

    public ValueTask DisposeAsync() => _test.DisposeAsync();
}

/// <summary>One shop in each store, for the tests that only read.</summary>
[CollectionDefinition(nameof(Shops))]
public sealed class Shops : ICollectionFixture<Shops>, IAsyncDisposable
{
    private readonly Dictionary<string, ShopData> _shops = [];

    public async Task<ShopData> InAsync(string store) => _shops.GetValueOrDefault(store) ?? (_shops[store] = await ShopData.CreateAsync(store));

    public async Task<DataSession> OpenAsync(string store) => (await InAsync(store)).Store.OpenSession();

    public async ValueTask DisposeAsync()
    {
        foreach (var shop in _shops.Values)
        {
            await shop.DisposeAsync();
        }
    }
}
