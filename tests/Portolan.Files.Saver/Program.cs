using Portolan;
using Portolan.Files.Saver;

// The process that the tests kill. It saves a supplier with a product, over and over, and prints each key once its save has returned.
await using var store = new DataStoreBuilder().UseFiles(args[0], Enum.Parse<FileFormat>(args[1])).Map(new SupplierMap(), new ProductMap()).Build();
for (var i = 0; i < 100_000; i++)
{
    await using var session = store.OpenSession();
    var product = new Product("Rope", new Supplier("Chandler"));
    session.Add(product);
    await session.SaveAsync();
    Console.WriteLine(product.Id);
}
