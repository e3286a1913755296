using System.Text.Json;
using Microsoft.Extensions.Logging.Abstractions;
using Portolan.Storage;

namespace Portolan.Files.Tests.Reading;

public sealed class CsvSpectrumTests
{
    [Fact]
    public async Task Every_file_reads_as_its_JSON_says()
    {
        var files = Directory.GetFiles(SharedData.PathOf("csv-spectrum/csvs"));
        Assert.NotEmpty(files);
        foreach (var file in files)
        {
            var name = Path.GetFileNameWithoutExtension(file);
            var expected = JsonSerializer.Deserialize<List<Dictionary<string, string>>>(File.ReadAllText(SharedData.PathOf($"csv-spectrum/json/{name}.json")))!;
            var table = new Table(name);
            foreach (var key in expected[0].Keys)
            {
                table.AddColumn(key, StoreType.Text, nullable: true);
            }

            var context = new StoreContext([table], NullLoggerFactory.Instance, false, TimeProvider.System, null);
            await using var store = new FileStore(context, new FileKeeper(new(Path.GetDirectoryName(file)!, FileFormat.Csv, new()), context));
            var rows = new RowBuffer();
            await store.Connect().ReadAsync(new() { From = table.Self, Outputs = [.. table.Columns.Select(c => table.Self[c])] }, [], rows, default, default);

            Assert.Equal(expected, rows.Rows.ConvertAll(row => table.Columns.ToDictionary(c => c.Name, c => row[c.Ordinal].Text)));
        }
    }
}
