using System.Globalization;
using Microsoft.Data.Sqlite;
using Portolan.Chinook;

namespace Portolan.Conformance.Tests.Copying;

public sealed class ChinookJourneyTests
{
    [Theory, OnStores(Stores.PostgreSql)]
    public async Task Chinook_copied_through_every_format_and_a_server_is_equal_row_for_row(string server)
    {
        await using var original = await TestStore.ChinookAsync(Stores.Sqlite, b => b.Map(ChinookMaps.All()));
        await using var csv = await EmptyAsync(Stores.Csv);
        await using var json = await EmptyAsync(Stores.Json);
        await using var xml = await EmptyAsync(Stores.Xml);
        await using var database = await TestStore.CreateAsync(server, b => b.UseNaming(Naming.SnakeCase).Map(ChinookMaps.All()), createSchema: false);
        await using var back = await EmptyAsync(Stores.Sqlite);

        var from = original.Store;
        foreach (var next in new[] { csv, json, xml, database, back })
        {
            Assert.Equal(15_607, await from.CopyToAsync(next.Store));

            // A new store has nothing but the files to go by.
            from = next.Open();
        }

        foreach (var table in Rows(original, "SELECT name FROM sqlite_master WHERE type = 'table' AND name NOT LIKE 'sqlite%'"))
        {
            var query = $"SELECT {string.Join(", ", Rows(original, $"SELECT name FROM pragma_table_info('{table}')"))} FROM {table} ORDER BY 1, 2";
            Assert.Equal(Rows(original, query), Rows(back, query));
        }
    }

    [Fact]
    public async Task A_database_is_exported_to_files()
    {
        await using var chinook = await TestStore.ChinookAsync(Stores.Sqlite, b => b.Map(ChinookMaps.All()));
        using var temp = new TempFolder();
        var (store, folder, log) = (chinook.Store, temp.Path, TextWriter.Synchronized(new StringWriter()));

        // doc: copy
        await using var files = new DataStoreBuilder().UseFiles(folder, FileFormat.Csv).Map(ChinookMaps.All()).Build();
        var progress = new Progress<CopyProgress>(p => log.WriteLine($"{p.Table}: {p.TableRows} rows"));
        long rows = await store.CopyToAsync(files, progress);
        // end

        Assert.Equal(rows + 11, Directory.GetFiles(folder).Sum(file => File.ReadAllLines(file).Length));
        Assert.Equal(["GenreId,Name", "1,Rock"], File.ReadLines(temp.File("Genre.csv")).Take(2));
    }

    private static Task<TestStore> EmptyAsync(string store) => TestStore.CreateAsync(store, b => b.Map(ChinookMaps.All()), createSchema: false);

    /// <summary>Reads with the bare driver. Prices and dates are compared by value, since the two files hold them in different forms.</summary>
    private static List<string> Rows(TestStore test, string sql)
    {
        using var connection = new SqliteConnection(test.Database.ConnectionString + ";Pooling=False");
        connection.Open();
        using var command = new SqliteCommand(sql, connection);
        using var reader = command.ExecuteReader();
        List<string> rows = [];
        while (reader.Read())
        {
            rows.Add(string.Join("|", Enumerable.Range(0, reader.FieldCount).Select(i => reader.IsDBNull(i) ? "(null)"
                : reader.GetName(i) is "UnitPrice" or "Total" ? reader.GetDecimal(i).ToString("0.00##########", CultureInfo.InvariantCulture)
                : reader.GetName(i).EndsWith("Date") ? reader.GetDateTime(i).ToString("O", CultureInfo.InvariantCulture)
                : reader.GetString(i))));
        }

        Assert.NotEmpty(rows);
        return rows;
    }
}
