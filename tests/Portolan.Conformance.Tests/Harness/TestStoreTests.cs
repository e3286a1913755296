namespace Portolan.Conformance.Tests.Harness;

public sealed record Marker(int Id, string Text);

public sealed partial class MarkerMap : Map<Marker>;

/// <summary>Every other case counts on starting from nothing, though servers and their databases are used again.</summary>
public sealed class TestStoreTests
{
    [Theory, EveryStore]
    public async Task A_test_store_starts_empty_whatever_the_last_one_held(string store)
    {
        for (var round = 0; round < 3; round++)
        {
            await using var test = await TestStore.CreateAsync(store, b => b.Map(new MarkerMap()));
            await using var session = test.Store.OpenSession();
            Assert.Null(await session.FindAsync<Marker>(1));

            await test.SeedAsync(new Marker(1, "here"));

            Assert.Equal("here", (await session.GetAsync<Marker>(1)).Text);
        }
    }
}
