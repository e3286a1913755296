namespace Portolan.Benchmarks.Runners;

/// <summary>Portolan as it comes, with a new session for each operation.</summary>
public sealed partial class PortolanRunner(Database database) : Runner
{
    private static readonly PreparedQuery<int, Track> ByAlbum =
        PreparedQuery.Create((Query<Track> tracks, int albumId) => tracks.Where(t => t.AlbumId == albumId).OrderBy(t => t.Name));

    private readonly DataStore _store = TestStore.Builder(database.Store, database.ConnectionString)
        .UseNaming(database.Store == Stores.PostgreSql ? Naming.SnakeCase : Naming.AsWritten)
        .Map(new TrackMap(), new InvoiceMap(), new ReadingMap())
        .Build();

    public override string Name => "Portolan";

    public override bool CanTrack => true;

    public override bool CanPrepare => true;

    public override bool CanBulkInsert => true;

    public override async ValueTask<Track> FindAsync(int id)
    {
        await using var session = _store.OpenSession();
        return await session.GetAsync<Track>(id);
    }

    public override async Task<List<Track>> AlbumAsync(int albumId)
    {
        await using var session = _store.OpenSession();
        return await session.Query<Track>().Where(t => t.AlbumId == albumId).OrderBy(t => t.Name).ToListAsync();
    }

    public override async Task<List<Track>> PreparedAlbumAsync(int albumId)
    {
        await using var session = _store.OpenSession();
        return await ByAlbum.For(session, albumId).ToListAsync();
    }

    public override async Task<List<Track>> AllTracksAsync()
    {
        await using var session = _store.OpenSession();
        return await session.Query<Track>().ReadOnly().ToListAsync();
    }

    public override async Task<List<Track>> TrackedTracksAsync()
    {
        await using var session = _store.OpenSession();
        return await session.Query<Track>().ToListAsync();
    }

    public override async Task<List<Invoice>> InvoicesAsync()
    {
        await using var session = _store.OpenSession();
        return await session.Query<Invoice>().ToListAsync();
    }

    public override async Task EditAsync()
    {
        await using var session = _store.OpenSession();
        Edit(await session.Query<Track>().Where(t => t.TrackId <= EditedOf).ToListAsync());
        await session.SaveAsync();
    }

    public override async Task SaveAsync(List<Invoice> invoices)
    {
        await using var session = _store.OpenSession();
        invoices.ForEach(session.Add);
        await session.SaveAsync();
    }

    public override async Task BulkInsertAsync(List<Reading> readings)
    {
        await using var session = _store.OpenSession();
        await session.BulkInsertAsync(readings);
    }

    public override ValueTask DisposeAsync() => _store.DisposeAsync();

    internal sealed partial class TrackMap : Map<Track>;

    internal sealed partial class InvoiceMap : Map<Invoice>;

    internal sealed partial class ReadingMap : Map<Reading>;
}
