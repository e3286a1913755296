using Portolan.Mapping;

namespace Portolan.Tracking;

/// <summary>Walks objects without recursion, since a chain may be a million long.</summary>
internal static class Aggregates
{
    /// <summary>An entry and all that it owned when it was stored, owners first.</summary>
    public static List<Entry> Of(Entry root)
    {
        List<Entry> entries = [root];
        for (var i = 0; i < entries.Count; i++)
        {
            var owner = entries[i];
            foreach (var relation in owner.Model.Relations)
            {
                if (relation is CollectionMember { IsOwned: true } member)
                {
                    entries.AddRange(owner.StoredItems(member).Where(item => item.Owner == owner && item != root));
                }
            }
        }

        return entries;
    }

    /// <summary>Appends the objects that a relation holds now, without loading any.</summary>
    public static void CopyTargets(RelationMember relation, object entity, List<object?> targets)
    {
        switch (relation, relation.Path.Get(entity))
        {
            case (ReferenceMember, IRef reference):
                targets.Add(reference.Target);
                break;
            case (ReferenceMember, var target):
                targets.Add(target);
                break;
            case (CollectionMember, IRefList list):
                targets.AddRange(list.State.Items ?? list.State.Added);
                break;
            case (CollectionMember { Access: { } access }, var collection):
                access.CopyTo(collection, targets, keys: null);
                break;
        }
    }

    /// <summary>The class of an object that stands where <paramref name="declared"/> is expected.</summary>
    public static EntityModel ModelOf(object entity, EntityModel declared)
    {
        var type = entity.GetType();
        if (type == declared.ClrType)
        {
            return declared;
        }

        foreach (var candidate in declared.Layout.Entities)
        {
            if (candidate.ClrType == type)
            {
                return candidate;
            }
        }

        throw new MappingException($"{type.Name} derives from {declared.Name} but is not mapped, so its own members would be lost. Give it a map.");
    }

    /// <summary>Whether an object that the session does not know has a key that only the store gives out, and so may have a row.</summary>
    public static bool MayBeStored(object entity, EntityModel model) => model.Layout.HasIdentity && !Keys.Read(model, entity).IsNull;
}
