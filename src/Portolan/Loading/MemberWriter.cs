using Portolan.Mapping;
using Portolan.Storage;
using Portolan.Tracking;

namespace Portolan.Loading;

/// <summary>Sets the members of objects in place.</summary>
internal static class MemberWriter
{
    public static void Fill(CollectionMember member, object entity, IReadOnlyList<object?> items, IReadOnlyList<object>? names) =>
        member.Path.Set(entity, member.Access!.Fill(member.Path.Get(entity), items, names));

    public static void EmptyIgnored(EntityModel model, object entity)
    {
        foreach (var path in model.IgnoredCollections)
        {
            if (path.Get(entity) is null || path.Last.Shape.Type.IsValueType)
            {
                path.Set(entity, path.Last.Shape is IRefListShape list ? list.CreateEmpty() : ((ICollectionAccess)path.Last.Shape.Core).Fill(null, [], []));
            }
        }
    }

    /// <summary>Gives a tracked object the columns and lazy members of a row. Plain relations stay as they are.</summary>
    public static void Reset(Entry entry, ReadOnlySpan<Value> row, LazyMembers lazy, bool keepsLoadedLists)
    {
        var (entity, relations) = (entry.Entity, entry.Model.Relations);

        // Reading makes new value objects, and those may hold relations.
        var values = Array.ConvertAll(relations, r => r.Path.Get(entity));
        entry.Model.Read(entity, row);
        EmptyIgnored(entry.Model, entity);
        for (var i = 0; i < relations.Length; i++)
        {
            relations[i].Path.Set(entity, values[i]);
            if (relations[i].IsLazy)
            {
                lazy.Reset(entity, relations[i], row, keepsLoadedLists);
            }
        }
    }

    /// <summary>Shows in a plain collection, and in its snapshot, what has changed in the store from the other side.</summary>
    public static void Edit(Entry owner, CollectionMember member, IReadOnlyCollection<Entry> removed, IReadOnlyCollection<Entry> added)
    {
        HashSet<object?> gone = new(removed.Select(e => e.Entity), ReferenceEqualityComparer.Instance);
        List<object?> items = [];
        List<object> names = [];
        member.Access!.CopyTo(member.Path.Get(owner.Entity), items, names);
        names = [.. names.Where((_, i) => !gone.Contains(items[i]))];
        var changes = items.RemoveAll(gone.Contains);

        HashSet<object?> present = new(items, ReferenceEqualityComparer.Instance);
        foreach (var entry in added.Where(e => present.Add(e.Entity)))
        {
            changes++;
            items.Add(entry.Entity);
            if (member.ItemKey is { } name)
            {
                names.Add(name.Codec.DecodeBoxed(entry.Stored(name))!);
            }
        }

        if (changes > 0)
        {
            Fill(member, owner.Entity, items, names);
        }

        var relations = owner.CopyRelations();
        relations[member.Index] = owner.StoredItems(member).Except(removed).Union(added).ToArray();
        owner.Relations = relations;
    }
}
