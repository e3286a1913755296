using Portolan.Mapping;
using Portolan.Storage;
using Portolan.Tracking;

namespace Portolan.Saving;

/// <summary>Describes changes for listeners. It runs before they are accepted, while the snapshots still hold the old values.</summary>
internal static class ChangeReport
{
    public static List<EntityChange> Of(ChangeSet changes)
    {
        var values = changes.Changes.Where(c => c is { Kind: not null, Model.Item: not null })
            .Select(c => (Owner: c.Owner ?? c.Entry.Owner, c.Model)).ToHashSet();
        return
        [
            .. changes.Changes.Where(c => c is { Kind: not null, Model.Item: null }).Select(change => new EntityChange(
                change.Entry.Entity,
                change.IsNew ? ChangeKind.Added : change.Kind == WriteKind.Delete || change.IsSoftDelete ? ChangeKind.Removed : ChangeKind.Updated,
                [.. Members(change, values)])),
        ];
    }

    private static IEnumerable<MemberChange> Members(Change change, HashSet<(Entry?, EntityModel)> changedValues)
    {
        var before = change.IsNew ? null : change.Before;
        var after = change.Kind == WriteKind.Delete ? null : Array.ConvertAll(change.After, v => v.Reference is null ? v : RowWrite.Resolve(v));
        foreach (var member in change.Model.AllMembers)
        {
            if (member is CollectionMember { Target.Item: not null } values && changedValues.Contains((change.Entry, values.Target)))
            {
                yield return new(member.FullName, before is null ? null : StoredValues(change.Entry, values), after is null ? null : CurrentValues(change.Entry, values));
            }
            else if (member is not (CollectionMember or ValueObjectMember) && (before is null || after is null || member.Slots.Any(s => before[s.Index] != after[s.Index])))
            {
                yield return new(member.FullName, Decode(member, before), Decode(member, after));
            }
        }
    }

    private static object? Decode(Member member, Value[]? row) =>
        row is null || member.Slots.Any(s => row[s.Index].Kind == ValueKind.Pending) ? null : member switch
        {
            ScalarMember scalar => scalar.Codec.DecodeBoxed(row[scalar.Slot.Index]),
            ReferenceMember reference => Keys.Of(reference.Link.Slots, row) is { IsNull: false } key ? Keys.Decode(reference.Target, key) : null,
            _ => member.Slots.All(s => row[s.Index].IsNull) ? null : Differences.ReadContent((LazyMember)member, row),
        };

    private static object? StoredValues(Entry owner, CollectionMember member)
    {
        var entries = owner.StoredItems(member);
        var items = Array.ConvertAll(entries, entry =>
        {
            var box = member.Target.Create!(null);
            member.Target.Read(box, entry.CopyRow());
            return member.Target.Item!.Path.Get(box);
        });
        return member.Access!.Fill(null, items, member.ItemKey is { } name ? Array.ConvertAll(entries, e => name.Codec.DecodeBoxed(e.Stored(name))!) : null);
    }

    private static object? CurrentValues(Entry owner, CollectionMember member)
    {
        List<object?> items = [];
        List<object> names = [];
        member.Access!.CopyTo(member.Path.Get(owner.Entity), items, names);
        return member.Access.Fill(null, items, names);
    }
}
