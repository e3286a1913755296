using Portolan.Mapping;
using Portolan.Storage;
using Portolan.Tracking;

namespace Portolan.Loading;

/// <summary>Loads a lazy relation as a part of a query.</summary>
internal static class Includes
{
    public static async ValueTask<List<object>> LoadAsync(Load load, IEnumerable<object> objects, RelationMember relation, CancellationToken cancellationToken)
    {
        List<object> owners = [.. objects.Where(relation.Entity.ClrType.IsInstanceOfType)];
        if (relation is CollectionMember { IsLazy: true } items)
        {
            if (WaitingLists(load, items, owners) is { Count: > 0 } lists)
            {
                await ListBatch.FillAsync(load, items, lists, cancellationToken).ConfigureAwait(false);
            }
        }
        else if (relation.IsLazy && WaitingReferences(load, relation, owners) is { Count: > 0 } references)
        {
            await ResolveAsync(load, relation, references, cancellationToken).ConfigureAwait(false);
        }

        List<object?> targets = [];
        foreach (var owner in owners)
        {
            Aggregates.CopyTargets(relation, owner, targets);
        }

        return [.. targets.OfType<object>().Distinct(ReferenceEqualityComparer.Instance)];
    }

    private static ValueTask ResolveAsync(Load load, RelationMember relation, List<IStoredRef> references, CancellationToken cancellationToken) =>
        relation is ReferenceMember reference
            ? RefBatch.ResolveAsync(load, reference.Target, references, cancellationToken)
            : ContentBatch.ResolveAsync(load, (LazyMember)relation, references, cancellationToken);

    private static List<(RefListState, Value)> WaitingLists(Load load, CollectionMember member, List<object> owners)
    {
        List<(RefListState, Value)> lists = [];
        foreach (var owner in owners)
        {
            if (member.Path.Get(owner) is IRefList { State: { Source: not null } list }
                && (load.Options.IgnoredFilters is { Count: > 0 } || load.Context.Tracker.NeedsLoad(member, list)))
            {
                lists.Add((list, Keys.Read(member.Entity, owner)));
            }
        }

        return lists;
    }

    // A loaded reference goes too where its object may be stale; if it is not, it costs no statement.
    private static List<IStoredRef> WaitingReferences(Load load, RelationMember relation, List<object> owners) =>
    [
        .. owners.Select(relation.Path.Get).Distinct(ReferenceEqualityComparer.Instance).OfType<IStoredRef>()
            .Where(r => r.Target is null || (relation is ReferenceMember && load.Options.IsTracked && load.Context.Tracker.WriteCount > 0)),
    ];
}
