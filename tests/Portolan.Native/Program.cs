using System.Runtime.CompilerServices;
using Portolan;
using Portolan.Native;

if (args is not [var kind, var address])
{
    Console.Error.WriteLine("Pass the name of a store, and its connection string or folder.");
    return 2;
}

var builder = new DataStoreBuilder().MapAll();
await using var store = (kind switch
{
    "memory" => builder.UseMemory(),
    "sqlite" => builder.UseSqlite(address),
    "postgresql" => builder.UsePostgreSql(address),
    "mysql" => builder.UseMySql(address),
    _ => builder.UseFiles(address, Enum.Parse<FileFormat>(kind, ignoreCase: true)),
}).Build();
await store.Schema.CreateAsync();

Console.WriteLine(RuntimeFeature.IsDynamicCodeCompiled ? "jit" : "native");
await Tour.RunAsync(store);
return 0;
