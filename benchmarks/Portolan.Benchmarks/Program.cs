using System.Globalization;
using Portolan.Benchmarks;

CultureInfo.DefaultThreadCurrentCulture = CultureInfo.InvariantCulture;
string[] parts = [.. Stores.Sql, "growth", "startup"];
string[] known = [.. parts, .. Work.All.Select(w => w.Id), "--no-peers"];
if (args.Except(known).Any())
{
    Console.Error.WriteLine($"With no arguments, everything is measured. Narrow that with any of: {string.Join(", ", known)}.");
    return 2;
}

var works = Work.All.Where(w => args.Contains(w.Id)).ToList();
foreach (var part in args.Intersect(parts).Any() ? args.Intersect(parts) : parts)
{
    await (part switch
    {
        "growth" => Growth.RunAsync(),
        "startup" => Startup.RunAsync(),
        _ => Comparison.RunAsync(part, works.Count > 0 ? works : Work.All, withPeers: !args.Contains("--no-peers")),
    });
}

return 0;
