using System.Globalization;
using System.Text;

namespace Portolan.Files.Tests;

/// <summary>A folder of one test's files, and the stores that it opens on them.</summary>
internal sealed class Desk(FileFormat format = FileFormat.Csv, FileStoreOptions? options = null) : IAsyncDisposable
{
    private readonly TempFolder _folder = new();
    private readonly List<DataStore> _opened = [];

    public static Encoding Windows1252 => CodePagesEncodingProvider.Instance.GetEncoding(1252)!;

    public string Folder => _folder.Path;

    public DataStore Store => field ??= Open();

    public string PathOf(string table = "Supplier") => _folder.File($"{table}.{format.ToString().ToLowerInvariant()}");

    public Desk With(string text, string table = "Supplier", Encoding? encoding = null)
    {
        File.WriteAllText(PathOf(table), text, encoding ?? new UTF8Encoding(false));
        return this;
    }

    public string Text(string table = "Supplier") => File.ReadAllText(PathOf(table));

    /// <summary>Every file that people see, with its bytes.</summary>
    public string Contents() => string.Join("\n", Directory.GetFiles(Folder).Order().Select(f => $"{f} {Convert.ToHexString(File.ReadAllBytes(f))}"));

    public DataStore Open(params Map[] maps)
    {
        _opened.Add(new DataStoreBuilder().UseFiles(Folder, format, options).Map(maps.Length > 0 ? maps : [new SupplierMap(), new ProductMap()]).Build());
        return _opened[^1];
    }

    public async Task<List<T>> ListAsync<T>(params Map[] maps)
        where T : class
    {
        await using var session = Open(maps).OpenSession();
        return await session.Query<T>().ToListAsync();
    }

    /// <summary>The suppliers as a new store reads them, with a dash for null.</summary>
    public async Task<string> ReadAsync() => string.Join("\n", (await ListAsync<Supplier>()).Select(s => string.Join(
        "|", new object?[] { s.Id, s.Name, s.PostCode, s.Credit, s.Since?.ToString("O", CultureInfo.InvariantCulture), s.Active }.Select(v => Convert.ToString(v ?? "-", CultureInfo.InvariantCulture)))));

    /// <summary>The message with which the files are refused, which must leave them as they are.</summary>
    public async Task<string> RefusalAsync()
    {
        var before = Contents();
        var error = await Assert.ThrowsAsync<StoreUnavailableException>(ReadAsync);
        await Assert.ThrowsAsync<StoreUnavailableException>(() => AddAsync(new Supplier("New")));
        Assert.Equal(before, Contents());
        return error.Message.Replace(Folder + Path.DirectorySeparatorChar, "", StringComparison.Ordinal);
    }

    public async Task AddAsync(object entity)
    {
        await using var session = Store.OpenSession();
        session.Add(entity);
        await session.SaveAsync();
    }

    public Task ChangeAsync(int id, Action<Supplier> change) => Store.RunAsync(async session => change(await session.GetAsync<Supplier>(id)));

    public Task RemoveAsync(int id) => Store.RunAsync(async session => session.Remove(await session.GetAsync<Supplier>(id)));

    public async ValueTask DisposeAsync()
    {
        foreach (var store in _opened)
        {
            await store.DisposeAsync();
        }

        _folder.Dispose();
    }
}
