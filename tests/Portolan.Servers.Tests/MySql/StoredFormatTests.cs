using Portolan.Servers.Tests.Formats;

namespace Portolan.Servers.Tests.MySql;

/// <summary>The scripts in Formats hold a table and a row as version 0.1 stored them, on each of the two servers.</summary>
public sealed class StoredFormatTests
{
    [Theory, OnStores(Stores.MySql)]
    public async Task What_was_stored_then_is_read_and_written_the_same_today(string store)
    {
        var script = Path.Combine(AppContext.BaseDirectory, "Formats", MySqlServer.IsMariaDb ? "mariadb-0.1.sql" : "mysql-0.1.sql");
        await using var old = await TestStore.CreateAsync(store, b => b.Map(new SpecimenMap()), createSchema: false);
        await old.Database.ExecuteAsync(await File.ReadAllTextAsync(script));
        await using var fresh = await TestStore.CreateAsync(store, b => b.Map(new SpecimenMap()));
        await using var session = old.Store.OpenSession();

        await fresh.SeedAsync(Specimen.Sample);

        Assert.Equivalent(Specimen.Sample, await session.GetAsync<Specimen>(7), strict: true);
        foreach (var dump in new[] { "SHOW CREATE TABLE Specimen", "SELECT * FROM Specimen" })
        {
            Assert.Equal(Assert.Single(await old.Database.RowsAsync(dump)), Assert.Single(await fresh.Database.RowsAsync(dump)));
        }
    }
}
