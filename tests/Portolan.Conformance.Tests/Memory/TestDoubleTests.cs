using Portolan.Chinook;

namespace Portolan.Conformance.Tests.Memory;

public sealed class TestDoubleTests
{
    [Fact]
    public async Task It_holds_copies_and_each_store_has_its_own()
    {
        // doc: memory-start
        await using var store = new DataStoreBuilder().UseMemory().Map(ChinookMaps.All()).Build();
        await using var session = store.OpenSession();
        var artist = new Artist("Saved");
        session.Add(artist);
        await session.SaveAsync();
        artist.Name = "Not saved";

        await using var other = store.OpenSession();
        Assert.Equal("Saved", (await other.GetAsync<Artist>(artist.Id)).Name);
        // end

        await using var second = new DataStoreBuilder().UseMemory().Map(ChinookMaps.All()).Build();
        await using var elsewhere = second.OpenSession();
        Assert.Null(await elsewhere.FindAsync<Artist>(artist.Id));
    }
}
