using Bogus;
using Microsoft.Extensions.Time.Testing;

namespace Portolan.Conformance.Tests.Recipes;

public sealed partial class WritingRecipes
{
    [Theory, OnStores(Stores.Memory, Stores.Sqlite)]
    public async Task A_change_can_be_tried_and_undone(string store)
    {
        await using var test = await Catalogue.CreateAsync(store);
        await using var session = test.Store.OpenSession();
        var product = await session.GetAsync<Product>(1);

        // doc: recipe-undo
        product.Price = 0m;
        session.Revert(product);                     // not saved yet: no statement

        decimal stockValue;
        await using (await session.BeginTransactionAsync())
        {
            product.Price *= 2;
            await session.SaveAsync();
            stockValue = await session.Query<Product>().SumAsync(p => p.Price * p.Stock);
        }                                            // no commit: the row and the object have their old price
        // end

        await session.SaveAsync();
        Assert.Equal((49m, 4m, 37m), (stockValue, product.Price, await session.Query<Product>().SumAsync(p => p.Price * p.Stock)));
    }

    [Theory, OnStores(Stores.Memory, Stores.Sqlite)]
    public async Task Callers_that_race_to_create_get_one_row(string store)
    {
        await using var test = await Catalogue.CreateAsync(store);

        var ids = await Task.WhenAll(Enumerable.Range(0, 4).Select(_ => Task.Run(() => IdOfAsync("Cocoa"))));

        Assert.Equal([3, 3, 3, 3], ids);

        async Task<int> IdOfAsync(string name)
        {
            await using var session = test.Store.OpenSession();
            // doc: recipe-get-or-create
            Category category = await session.GetOrCreateAsync(c => c.Name == name, () => new Category(name));
            // end
            return category.Id;
        }
    }

    [Theory, OnStores(Stores.Memory, Stores.Sqlite)]
    public async Task A_listener_keeps_every_price_that_was_committed(string store)
    {
        var start = new DateTimeOffset(2030, 1, 1, 0, 0, 0, TimeSpan.Zero);
        var time = new FakeTimeProvider(start);
        await using var test = await Catalogue.CreateAsync(store, b => b.Map(new PriceHistoryMap()).AddListener(new PriceRecorder()).UseTime(time));
        await using var session = test.Store.OpenSession();
        var product = await session.GetAsync<Product>(1);

        time.Advance(TimeSpan.FromDays(1));
        product.Price = 5m;
        await session.SaveAsync();
        product.Stock = 0;
        await session.SaveAsync();
        await using (await session.BeginTransactionAsync())
        {
            product.Price = 6m;
            await session.SaveAsync();
        }

        var history = await session.Query<PriceHistory>().Where(h => h.Product == product).OrderBy(h => h.Since).ToListAsync();
        Assert.Equal([(4m, start), (5m, start.AddDays(1))], history.Select(h => (h.Price, h.Since)));
    }

    [Theory, OnStores(Stores.Memory, Stores.Sqlite)]
    public async Task Bogus_makes_the_same_rows_from_the_same_seed(string store)
    {
        await using var test = await TestStore.CreateAsync(store, b => b.Map(new CategoryMap(), new ProductMap()));
        await using var session = test.Store.OpenSession();

        // doc: recipe-bogus
        var products = new Faker<Product>()
            .UseSeed(7)
            .CustomInstantiator(f => new Product(f.Commerce.ProductName(), f.Finance.Amount(1, 50)))
            .RuleFor(p => p.Stock, f => f.Random.Int(0, 20));

        await session.BulkInsertAsync(products.GenerateLazy(1000));
        // end

        var stored = await session.Query<Product>().OrderBy(p => p.Id).ToListAsync();
        Assert.Equal(products.UseSeed(7).Generate(1000).Select(p => (p.Name, p.Price, p.Stock)), stored.Select(p => (p.Name, p.Price, p.Stock)));
    }

    // doc: recipe-history
    public sealed record PriceHistory(Ref<Product> Product, decimal Price, DateTimeOffset Since = default, int Id = 0);

    public sealed partial class PriceHistoryMap : Map<PriceHistory>
    {
        protected override void Configure(MapBuilder<PriceHistory> map) => map.CreatedAt(h => h.Since);
    }

    public sealed class PriceRecorder : ISaveListener        // builder.AddListener(new PriceRecorder())
    {
        public ValueTask BeforeSaveAsync(DataSession session, IReadOnlyList<EntityChange> changes, CancellationToken cancellationToken)
        {
            foreach (var change in changes.Where(c => c.Kind != ChangeKind.Removed))
            {
                if (change.Entity is Product product && change.Members.Any(m => m.Name == nameof(Product.Price)))
                {
                    session.Add(new PriceHistory(product, product.Price));
                }
            }

            return default;
        }
    }
    // end
}
