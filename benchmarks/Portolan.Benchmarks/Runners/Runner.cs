namespace Portolan.Benchmarks.Runners;

/// <summary>One library's way to do each piece of work.</summary>
public abstract class Runner : IAsyncDisposable
{
    public const int EditedOf = 500;

    public abstract string Name { get; }

    /// <summary>Whether it has an identity map that it can do without.</summary>
    public virtual bool CanTrack => false;

    public virtual bool CanPrepare => false;

    public virtual bool CanBulkInsert => false;

    public abstract ValueTask<Track> FindAsync(int id);

    public abstract Task<List<Track>> AlbumAsync(int albumId);

    public virtual Task<List<Track>> PreparedAlbumAsync(int albumId) => AlbumAsync(albumId);

    public abstract Task<List<Track>> AllTracksAsync();

    public virtual Task<List<Track>> TrackedTracksAsync() => AllTracksAsync();

    public abstract Task<List<Invoice>> InvoicesAsync();

    /// <summary>Loads the first 500 tracks, makes every tenth a millisecond longer, and saves in one transaction.</summary>
    public abstract Task EditAsync();

    /// <summary>Saves in one transaction, and gives every invoice and line its key.</summary>
    public abstract Task SaveAsync(List<Invoice> invoices);

    public virtual Task BulkInsertAsync(List<Reading> readings) => throw new NotSupportedException($"{Name} has no bulk insert.");

    public abstract ValueTask DisposeAsync();

    protected static List<Track> Edit(List<Track> tracks)
    {
        var edited = tracks.FindAll(t => t.TrackId % 10 == 0);
        edited.ForEach(t => t.Milliseconds++);
        return edited;
    }

    protected static List<Invoice> Join(List<Invoice> invoices, List<InvoiceLine> lines)
    {
        var byKey = invoices.ToDictionary(i => i.InvoiceId);
        lines.ForEach(line => byKey[line.InvoiceId].Lines.Add(line));
        return invoices;
    }
}
