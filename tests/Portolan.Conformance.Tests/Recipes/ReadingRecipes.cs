namespace Portolan.Conformance.Tests.Recipes;

public sealed class ReadingRecipes
{
    [Theory, OnStores(Stores.Memory, Stores.Sqlite)]
    public async Task Specs_stand_in_for_finder_methods(string store)
    {
        await using var test = await Catalogue.CreateAsync(store);
        await using var session = test.Store.OpenSession();
        var products = session.Repository<Product>();

        // doc: recipe-specs-use
        List<Product> offers = await products.ListAsync(Products.InStock & Products.In("Tea") & Products.Under(5m));
        int soldOut = await products.CountAsync(!Products.InStock);
        // end

        Assert.Equal(("Assam", 1), (Assert.Single(offers).Name, soldOut));
    }

    [Theory, OnStores(Stores.Memory, Stores.Sqlite)]
    public async Task A_projection_reads_only_its_columns(string store)
    {
        await using var test = await Catalogue.CreateAsync(store);
        await using var session = test.Store.OpenSession();

        // doc: recipe-some-fields
        Query<PriceTag> query = session.Query<Product>()
            .OrderBy(p => p.Name)
            .Select(p => new PriceTag(p.Name, p.Price, p.Category!.Value.Name));   // PriceTag is a record with no map
        List<PriceTag> tags = await query.ToListAsync();
        // end

        Assert.Equal([new("Assam", 4m, "Tea"), new("Rooibos", 3m, "Tea"), new("Sencha", 9m, "Tea"), new("Spoon", 2m, null)], tags);
        Assert.Contains("Price", query.ToString());
        Assert.DoesNotContain("Description", query.ToString());
        Assert.Equal(1, session.StatementCount);
    }

    [Theory, OnStores(Stores.Memory, Stores.Sqlite)]
    public async Task A_count_beside_each_row_takes_one_statement(string store)
    {
        await using var test = await Catalogue.CreateAsync(store);
        await using var session = test.Store.OpenSession();

        // doc: recipe-count
        var menu = await session.Query<Category>()
            .Select(c => new { Category = c, InStock = c.Products.Count(p => p.Stock > 0) })
            .OrderByDescending(row => row.InStock)
            .ToListAsync();
        // end

        Assert.Equal([("Tea", 2), ("Coffee", 0)], menu.Select(row => (row.Category.Name, row.InStock)));
        Assert.Equal((1, false), (session.StatementCount, menu[0].Category.Products.IsLoaded));
    }

    public sealed record PriceTag(string Name, decimal Price, string? Category);

    // doc: recipe-specs
    public static class Products
    {
        public static Spec<Product> InStock { get; } = new(p => p.Stock > 0);
        public static Spec<Product> Under(decimal limit) => new(p => p.Price < limit);
        public static Spec<Product> In(string category) => new(p => p.Category!.Value.Name == category);
    }
    // end
}
