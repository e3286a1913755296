namespace Portolan.Conformance.Tests.Recipes;

public sealed class Category(string name)
{
    public int Id { get; private set; }

    public string Name { get; } = name;

    public RefList<Product> Products { get; } = new();
}

public sealed class Product(string name, decimal price)
{
    public int Id { get; private set; }

    public string Name { get; set; } = name;

    public decimal Price { get; set; } = price;

    public int Stock { get; set; }

    public string? Description { get; set; }

    public Ref<Category>? Category { get; set; }
}

public sealed partial class CategoryMap : Map<Category>
{
    protected override void Configure(MapBuilder<Category> map) => map.Member(c => c.Name).Unique();
}

public sealed partial class ProductMap : Map<Product>;

internal static class Catalogue
{
    public static async Task<TestStore> CreateAsync(string store, Action<DataStoreBuilder>? more = null)
    {
        var test = await TestStore.CreateAsync(store, builder =>
        {
            builder.Map(new CategoryMap(), new ProductMap());
            more?.Invoke(builder);
        });
        var tea = new Category("Tea");
        await test.SeedAsync(
            new Product("Assam", 4m) { Stock = 3, Category = tea },
            new Product("Sencha", 9m) { Stock = 1, Category = tea },
            new Product("Rooibos", 3m) { Category = tea },
            new Product("Spoon", 2m) { Stock = 8 },
            new Category("Coffee"));
        return test;
    }
}
