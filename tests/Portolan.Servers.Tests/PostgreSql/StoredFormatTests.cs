using Portolan.Servers.Tests.Formats;

namespace Portolan.Servers.Tests.PostgreSql;

/// <summary>The script in Formats holds a table and a row as version 0.1 stored them.</summary>
public sealed class StoredFormatTests
{
    private const string Dump = """
        SELECT (SELECT string_agg(concat_ws(' ', attname, format_type(atttypid, atttypmod), attcollation::regcollation, attnotnull, attidentity), ', ' ORDER BY attnum)
          FROM pg_attribute WHERE attrelid = '"Specimen"'::regclass AND attnum > 0) || s::text FROM "Specimen" AS s
        """;

    [Fact]
    public async Task What_was_stored_then_is_read_and_written_the_same_today()
    {
        await using var old = await TestStore.CreateAsync(Stores.PostgreSql, b => b.Map(new SpecimenMap()), createSchema: false);
        await old.Database.ExecuteAsync(await File.ReadAllTextAsync(Path.Combine(AppContext.BaseDirectory, "Formats", "postgresql-0.1.sql")));
        await using var fresh = await TestStore.CreateAsync(Stores.PostgreSql, b => b.Map(new SpecimenMap()));
        await using var session = old.Store.OpenSession();

        await fresh.SeedAsync(Specimen.Sample);

        Assert.Equivalent(Specimen.Sample, await session.GetAsync<Specimen>(7), strict: true);
        Assert.Equal(await old.Database.ScalarAsync<string>(Dump), await fresh.Database.ScalarAsync<string>(Dump));
    }
}
