using MusicStore.Domain.Catalogue;
using Portolan;

namespace MusicStore.Queries;

public sealed record TrackDetails(int Id, string Name, string? Composer, int Milliseconds, decimal Price, string? Album, string? Genre);

// doc: track-fields
public sealed class TrackFields : QueryFields<Track>
{
    public TrackFields()
    {
        Add("id", t => t.Id);
        Add("name", t => t.Name);
        Add("composer", t => t.Composer);
        Add("milliseconds", t => t.Milliseconds);
        Add("price", t => t.Price);
        Add("album", t => t.Album!.Value.Title);
        Add("genre", t => t.Genre!.Value.Name);
    }
}
// end

public sealed class TrackQuery(DataSession session)
{
    public Task<FilterResult> ListAsync(QueryFilter<Track> filter, CancellationToken cancellationToken = default) =>
        filter.RunAsync(session.Query<Track>(), cancellationToken);

    public Task<TrackDetails?> FindAsync(int id, CancellationToken cancellationToken = default) =>
        session.Query<Track>().Where(t => t.Id == id)
            .Select(t => new TrackDetails(t.Id, t.Name, t.Composer, t.Milliseconds, t.Price, t.Album!.Value.Title, t.Genre!.Value.Name))
            .FirstOrDefaultAsync(cancellationToken);
}
