namespace Portolan.Startup;

internal static class WithPortolan
{
    public static async Task<string> RunAsync(string connectionString)
    {
        await using var store = new DataStoreBuilder().UseSqlite(connectionString).MapAll().Build();
        await using var session = store.OpenSession();
        return (await session.GetAsync<Track>(1)).Name;
    }
}

internal sealed class Track
{
    public int TrackId { get; set; }

    public string Name { get; set; } = "";

    public string? Composer { get; set; }

    public int Milliseconds { get; set; }

    public decimal UnitPrice { get; set; }
}

internal sealed partial class TrackMap : Map<Track>;
