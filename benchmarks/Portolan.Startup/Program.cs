using Portolan.Startup;

// Reads one row and exits. A library's assemblies load only if its method runs.
var connectionString = args[1];
Console.WriteLine(await (args[0] switch
{
#if !NATIVE
    "ADO.NET" => Peers.AdoAsync(connectionString),
    "Dapper" => Peers.DapperAsync(connectionString),
    "EF Core" => Peers.EfAsync(connectionString),
#endif
    _ => WithPortolan.RunAsync(connectionString),
}));
