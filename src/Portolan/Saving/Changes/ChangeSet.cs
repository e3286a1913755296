using Portolan.Loading;
using Portolan.Mapping;
using Portolan.Storage;
using Portolan.Tracking;

namespace Portolan.Saving;

/// <summary>All that one look at a session found.</summary>
internal sealed class ChangeSet(SessionContext context, MissingRows missing)
{
    public SessionContext Context => context;

    public MissingRows Missing => missing;

    public SaveModel Model { get; } = SaveModel.Of(context.Runtime);

    /// <summary>Whether it leaves out the session's other changes.</summary>
    public bool IsPartial { get; init; }

    /// <summary>New objects come in the order in which their keys should rise.</summary>
    public List<Change> Changes { get; } = [];

    public List<PairEdit> Pairs { get; } = [];

    public List<RefListState> EditedLists { get; } = [];

    /// <summary>Objects that were removed from the session but still stand in a list.</summary>
    public List<(Entry Owner, CollectionMember Member, Entry Item)> Leftovers { get; } = [];

    /// <summary>By the insert that takes its key, the removal of an object.</summary>
    public Dictionary<Change, Change>? Replaced { get; set; }

    public List<BrokenRule> Problems { get; } = [];

    public Change? Find(Entry entry) => entry.ChangeNumber == 0 ? null : Changes[entry.ChangeNumber - 1];

    /// <summary>An entry's change, which starts as none for a stored object.</summary>
    public Change Of(Entry entry)
    {
        if (Find(entry) is { } known)
        {
            return known;
        }

        var after = new Value[entry.Layout.Slots.Count + 1];
        if (entry.HasRow)
        {
            entry.CopyRowTo(after);
        }

        var change = new Change(entry, entry.HasRow ? [.. after] : [], after) { Entity = entry.Entity };
        Changes.Add(change);
        entry.ChangeNumber = Changes.Count;
        if (change.IsNew)
        {
            change.Kind = WriteKind.Insert;
            entry.Model.Write(entry.Entity, after);
            Stamps.Start(context, Model, entry.Model, after, change);
        }

        return change;
    }

    public void Refuse(EntityModel model, string member, string message) => Problems.Add(new(model.ClrType, member, message));
}
