using Portolan.Mapping;
using Portolan.Storage;

namespace Portolan.Tracking;

/// <summary>Compares objects with their snapshots, by stored form.</summary>
internal static class Differences
{
    /// <summary>Whether an object, or anything that it owns, has unsaved changes.</summary>
    public static bool InAggregate(Entry root) => Aggregates.Of(root).Exists(e => e.State != EntryState.Detached && In(e));

    /// <summary>Says whether two rows differ, after giving <paramref name="after"/> the stored spelling of each value that means the same.</summary>
    public static bool Settle(EntityModel model, ReadOnlySpan<Value> before, Span<Value> after)
    {
        var differs = false;
        for (var i = 0; i < model.Layout.Slots.Count; i++)
        {
            if (before[i] == after[i])
            {
                continue;
            }

            if (MeansTheSame(model, i, before, after))
            {
                after[i] = before[i];
            }
            else
            {
                differs = true;
            }
        }

        return differs;
    }

    /// <summary>Puts a lazy member into a row, unless it is not loaded.</summary>
    public static void WriteContent(LazyMember member, object entity, Span<Value> row)
    {
        if (member.Path.Get(entity) is not IRef reference)
        {
            foreach (var slot in member.Slots)
            {
                row[slot.Index] = default;
            }
        }
        else if (reference.Target is { } content)
        {
            var box = member.RefShape.CreateBox();
            member.RefShape.Item.Set(box, content);
            ((Binding<object>)member.Content.Binding!).Write(ref box, row);
        }
    }

    public static object? ReadContent(LazyMember member, ReadOnlySpan<Value> row)
    {
        var box = member.RefShape.CreateBox();
        ((Binding<object>)member.Content.Binding!).Read(ref box, row);
        return member.RefShape.Item.Get(box);
    }

    /// <summary>Whether a collection holds the objects that it was stored with, in that order.</summary>
    public static bool SameItems(List<object?> items, Entry[] stored)
    {
        var same = items.Count == stored.Length;
        for (var i = 0; same && i < stored.Length; i++)
        {
            same = ReferenceEquals(items[i], stored[i].Entity);
        }

        return same;
    }

    private static bool In(Entry entry)
    {
        if (entry.State != EntryState.Stored)
        {
            return true;
        }

        var before = entry.CopyRow();
        Value[] after = [.. before];
        entry.Model.Write(entry.Entity, after);
        foreach (var relation in entry.Model.Relations)
        {
            if (relation is LazyMember lazy)
            {
                WriteContent(lazy, entry.Entity, after);
            }
            else if (InRelation(entry, relation, relation.Path.Get(entry.Entity)))
            {
                return true;
            }
        }

        return Settle(entry.Model, before, after);
    }

    private static bool InRelation(Entry entry, RelationMember relation, object? value) => relation switch
    {
        ReferenceMember { IsLazy: false } => !ReferenceEquals(value, entry.Relations?[relation.Index]),
        ReferenceMember member => entry.Stored(member.Link.Slots) is var key && (key.IsNull ? value is not null : Keys.OfTarget(member.Target, value) != key),
        CollectionMember { IsLazy: false } member => InItems(entry.StoredItems(member), member, value),
        _ => value is IRefList { State.HasChanges: true },
    };

    private static bool InItems(Entry[] stored, CollectionMember member, object? collection)
    {
        List<object?> items = [];
        List<object> keys = [];
        member.Access!.CopyTo(collection, items, keys);
        if (member.Target.Item is not { } item)
        {
            return !SameItems(items, stored) || Enumerable.Range(0, keys.Count).Any(i => Renamed(i, stored[i]));
        }

        // The boxes take the items, so that the caller's walk over the boxes compares them.
        var same = items.Count == stored.Length;
        for (var i = 0; same && i < stored.Length; i++)
        {
            item.Path.Set(stored[i].Entity, items[i]);
            same = !Renamed(i, stored[i]);
        }

        return !same;

        bool Renamed(int index, Entry entry) => member.ItemKey is { } slot && slot.Codec.EncodeBoxed(keys[index]) != entry.Stored(slot);
    }

    private static bool MeansTheSame(EntityModel model, int index, ReadOnlySpan<Value> before, ReadOnlySpan<Value> after)
    {
        var slot = model.Layout.Slots[index];
        if (slot.Column.Fill == ColumnFill.Computed)
        {
            return true;
        }

        if (before[index].Kind == ValueKind.Pending || after[index].Kind == ValueKind.Pending)
        {
            return false;
        }

        foreach (var member in model.AllMembers)
        {
            // What lies in the columns of an absent value object is not its content.
            if (member is ValueObjectMember { IsOptional: true } value && value.Slots.Contains(slot) && !value.IsPresent(before) && !value.IsPresent(after))
            {
                return true;
            }
        }

        return slot.Codec is ({ RoundTrips: false } or { Form: CodecForm.Json }) and var codec && codec.EncodeBoxed(codec.DecodeBoxed(before[index])) == after[index];
    }
}
