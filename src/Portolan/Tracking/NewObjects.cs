using Portolan.Mapping;

namespace Portolan.Tracking;

/// <summary>Finds the objects that tracked ones lead to and the session does not know.</summary>
internal sealed class NewObjects(Tracker tracker)
{
    private readonly List<(object Entity, EntityModel Model, bool IsOwned)> _found = [];
    private readonly List<object?> _targets = [];
    private HashSet<object>? _seen;

    /// <summary>Gives them nearest first. The list is good until the next call.</summary>
    public List<(object Entity, EntityModel Model, bool IsOwned)> From(params ReadOnlySpan<Entry> entries)
    {
        _found.Clear();
        _seen = null;
        foreach (var entry in entries)
        {
            Visit(entry.Entity, entry.Model);
        }

        for (var i = 0; i < _found.Count; i++)
        {
            Visit(_found[i].Entity, _found[i].Model);
        }

        return _found;
    }

    private void Visit(object entity, EntityModel model)
    {
        foreach (var relation in model.Relations)
        {
            var declared = (relation as ReferenceMember)?.Target ?? (relation as CollectionMember)?.Target;
            if (declared is not { Item: null })
            {
                continue;
            }

            _targets.Clear();
            Aggregates.CopyTargets(relation, entity, _targets);
            var isOwned = relation is CollectionMember { IsOwned: true };
            foreach (var target in _targets)
            {
                if (target is null || tracker.Find(target, declared.Layout) is not null)
                {
                    continue;
                }

                // Only an object with relations of its own can close a cycle.
                var own = Aggregates.ModelOf(target, declared);
                if ((isOwned || !Aggregates.MayBeStored(target, own))
                    && ((isOwned && own.Relations.Length == 0) || (_seen ??= new(ReferenceEqualityComparer.Instance)).Add(target)))
                {
                    _found.Add((target, own, isOwned));
                }
            }
        }
    }
}
