using Portolan;

namespace MusicStore.Domain.Catalogue;

public sealed class Album(string title, Ref<Artist> artist)
{
    public const int MaxTitleLength = 160;

    public int Id { get; private set; }

    public string Title { get; private set; } = title;

    public Ref<Artist> Artist { get; private set; } = artist;

    public RefList<Track> Tracks { get; } = new();

    /// <summary>Set by every edit, so that an edit of the tracks alone raises <see cref="Revision"/> too.</summary>
    public DateTime? EditedAt { get; private set; }

    public int Revision { get; private set; }

    /// <summary>Makes all of the edit, or none of it. <see cref="Tracks"/> must be loaded.</summary>
    public void Edit(string title, Artist artist, IReadOnlyList<TrackEdit> edits, DateTime now)
    {
        var tracks = Tracks.ToDictionary(t => t.Id);
        var rules = new Rules()
            .Text(title, nameof(Title), MaxTitleLength)
            .Require(edits.All(e => tracks.ContainsKey(e.Id)), "", "One of these tracks is not on this album.");
        foreach (var (index, edit) in edits.Index())
        {
            Track.Check(edit, rules, $"{nameof(Tracks)}[{index}].");
        }

        rules.Enforce();

        (Title, Artist, EditedAt) = (title.Trim(), artist, now);
        foreach (var edit in edits)
        {
            tracks[edit.Id].Apply(edit);
        }
    }
}
