using Portolan;
using RestMapper;

await using var api = new SupplierApi(pageSize: 2).Build();
await api.StartAsync();
using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = new(api.Urls.Single()), Timeout = TimeSpan.FromSeconds(30) };

// doc: mapper-use
await using var store = new DataStoreBuilder()
    .UseMemory()                                        // products; any store will do
    .UseMapper<Supplier>(new SupplierMapper(http))      // suppliers
    .Map(new SupplierMap(), new ProductMap())
    .Build();
// end

// The two sources are saved one after the other, since no transaction covers both.
await using (var session = store.OpenSession())
{
    Supplier[] suppliers = [new("Ropewalk", "GB"), new("Segelmacher", "DE"), new("Tjärfabriken", "SE")];
    Array.ForEach(suppliers, session.Add);
    await session.SaveAsync();

    foreach (var (name, supplier) in new[] { ("Rope", 0), ("Twine", 0), ("Sail", 1), ("Tar", 2) })
    {
        session.Add(new Product(name, suppliers[supplier]));
    }

    await session.SaveAsync();
}

await using (var session = store.OpenSession())
{
    foreach (var product in await session.Query<Product>().OrderBy(p => p.Name).ToListAsync())
    {
        Console.WriteLine($"{product.Name} comes from {(await product.Supplier).Name}.");
    }

    Console.WriteLine($"That took {session.StatementCount} reads: one of the store, and one of the API's pages.");
}
