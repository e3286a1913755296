using Portolan.Loading;
using Portolan.Mapping;
using Portolan.Tracking;

namespace Portolan.Saving;

/// <summary>Notes what the caller asks of a session's objects. The caller holds the gate.</summary>
internal sealed class Registrar(SessionContext context)
{
    private readonly Tracker _tracker = context.Tracker;
    private readonly NewObjects _newObjects = new(context.Tracker);

    public void Add(object entity, EntityModel declared, bool isNamed)
    {
        var model = Aggregates.ModelOf(entity, declared);
        ThrowIfReadOnly(model);
        var entry = isNamed ? _tracker[model.Layout].FindObject(entity) : _tracker.Find(entity, model.Layout);
        var reachable = _newObjects.From(entry ?? new(entity, model, EntryState.Added));
        if (entry is null)
        {
            Track(entity, model, EntryState.Added);
        }
        else
        {
            entry.State = entry.HasRow ? EntryState.Stored : EntryState.Added;
        }

        // What an object owns is decided when it is saved.
        foreach (var (other, otherModel, isOwned) in reachable)
        {
            if (!isOwned && otherModel.Layout.Owners.Count == 0 && !ReferenceEquals(other, entity))
            {
                Track(other, otherModel, EntryState.Added);
            }
        }
    }

    public void Remove(object entity, EntityModel? declared)
    {
        if (_tracker.Find(entity, declared?.Layout) is { } entry)
        {
            ThrowIfReadOnly(entry.Model);
            entry.State = entry.HasRow ? EntryState.Removed : EntryState.Discarded;
        }
        else if (ModelOf(entity) is { Layout.Owners.Count: > 0 } owned && Keys.Read(owned, entity).IsNull)
        {
            Track(entity, owned, EntryState.Discarded);
        }
        else
        {
            throw NotTracked(entity, "removed");
        }
    }

    public void Revert(object entity) => Reverter.RevertAggregate(context, _tracker.Find(entity) ?? throw NotTracked(entity, "reverted"));

    public Entry Stored(object entity) => _tracker.Find(entity) is { HasRow: true } entry ? entry : throw NotTracked(entity, "reloaded");

    /// <summary>The first map of an object's class.</summary>
    public EntityModel ModelOf(object entity) => context.Model.MapsOf(entity.GetType()) is [var only] ? only : context.Model.Get(entity.GetType());

    private static void ThrowIfReadOnly(EntityModel model)
    {
        if (model.Layout.IsReadOnly)
        {
            throw new InvalidEntityException($"The map of {model.Name} is read-only, so its objects cannot be added or removed. Use a map that can write.");
        }
    }

    private InvalidEntityException NotTracked(object entity, string verb) =>
        new($"This {ModelOf(entity).Name} cannot be {verb}, because this session holds no stored row for it: it is new, read-only, forgotten or another session's. Load it in this session first.");

    private void Track(object entity, EntityModel model, EntryState state)
    {
        var entry = new Entry(entity, model, state);
        _tracker[model.Layout].Entries.Add(entry);
        _tracker.Added.Add(entry);
    }
}
