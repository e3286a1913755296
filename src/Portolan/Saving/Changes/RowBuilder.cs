using System.Runtime.CompilerServices;
using Portolan.Mapping;
using Portolan.Storage;
using Portolan.Tracking;

namespace Portolan.Saving;

/// <summary>Works out the row that an object should have, foreign keys included, and whether that is a change.</summary>
internal sealed class RowBuilder(ChangeSet changes)
{
    private Value[] _before = [];
    private Value[] _after = [];

    public void Build(Entry entry)
    {
        if (changes.Find(entry) is { } change)
        {
            Complete(change);
        }
        else if (Differs(entry))
        {
            Complete(changes.Of(entry));
        }
    }

    /// <summary>Whether an object that has left its owner's list names another owner by its own member, and so is no orphan.</summary>
    public bool NamesAnotherOwner(Entry entry)
    {
        Flatten(entry);
        return entry.Model.Links.Exists(link => link.IsOwnership
            && ((Keys.Of(link.Slots, _after) is { IsNull: false } key && key != Keys.Of(link.Slots, _before))
                || (link.Reference?.Path.Get(entry.Entity) is { } value and not IStoredRef && !ReferenceEquals((value as IRef)?.Target ?? value, OwnerBy(link)?.Entity))));

        // A part that a filter hides stands in no list.
        Entry? OwnerBy(Link link) => entry.Owner ?? changes.Context.Tracker[link.Principal.Layout].Follow(entry.Stored(link.Slots));
    }

    private static void Put(Link link, in Value key, Span<Value> row)
    {
        // A composite foreign key is null once one part is, and its other parts may belong to the key or the tenant.
        var keepsRequired = key.IsNull && Array.Exists(link.Slots, s => s.Column.IsNullable);
        for (var i = 0; i < link.Slots.Length; i++)
        {
            if (!keepsRequired || link.Slots[i].Column.IsNullable)
            {
                row[link.Slots[i].Index] = Keys.Part(key, i);
            }
        }
    }

    // Follows a reference that holds a key or nothing. One that holds an object is a claim.
    private static bool FollowReference(Entry entry, Link link, ReadOnlySpan<Value> before, Span<Value> after)
    {
        if (link.Reference is not { } member)
        {
            return false;
        }

        var stored = before.IsEmpty ? default : Keys.Of(link.Slots, before);
        switch (member.Path.Get(entry.Entity))
        {
            case IStoredRef reference when reference.StoredKey != stored:
                Put(link, reference.StoredKey, after);
                return true;
            case null when !stored.IsNull && (member.IsLazy || entry.Relations?[member.Index] is not null) && Keys.Of(link.Slots, after) == stored:
                Put(link, default, after);
                return false;
            default:
                return false;
        }
    }

    private bool Differs(Entry entry)
    {
        Flatten(entry);
        return Differences.Settle(entry.Model, _before, _after);
    }

    // Most objects have not changed, and cost no allocation here.
    private void Flatten(Entry entry)
    {
        var count = entry.Layout.Slots.Count;
        if (_before.Length < count)
        {
            (_before, _after) = (new Value[count], new Value[count]);
        }

        entry.CopyRowTo(_before);
        _before.AsSpan(0, count).CopyTo(_after);
        entry.Model.Write(entry.Entity, _after);
        if (entry.Model.Relations.Length > 0)
        {
            WriteContents(entry, _after);
            foreach (var link in entry.Model.Links)
            {
                FollowReference(entry, link, _before, _after);
            }
        }
    }

    private void Complete(Change change)
    {
        if (change.HasForeignKeys)
        {
            return;
        }

        change.HasForeignKeys = true;
        if (!change.IsNew)
        {
            var place = change.Holder is { Position: { } slot } ? change.After[slot.Index] : default;
            change.Model.Write(change.Entry.Entity, change.After);
            if (!place.IsNull)
            {
                change.After[change.Holder!.Position!.Index] = place;
            }
        }

        WriteContents(change.Entry, change.After);
        foreach (var link in change.Model.Links)
        {
            Resolve(change, link);

            // A marked part stays with its owner, even if it has let go of that itself.
            if (change.IsSoftDelete && link.IsOwnership)
            {
                Put(link, Keys.Of(link.Slots, change.Before), change.After);
            }
        }

        if (!change.IsNew && (Differences.Settle(change.Model, change.Before, change.After) || change.IsSoftDelete))
        {
            change.Kind = WriteKind.Update;
        }
    }

    private void WriteContents(Entry entry, Span<Value> row)
    {
        foreach (var relation in entry.Model.Relations)
        {
            if (relation is not LazyMember member)
            {
                continue;
            }

            Differences.WriteContent(member, entry.Entity, row);
            if (member.Path.Get(entry.Entity) is IStoredRef { Target: null } content
                && (!entry.HasRow || content.StoredKey != entry.Key || (content.Source as Loading.LazyBatch)?.Relation != member))
            {
                changes.Missing.Require(content);
            }
        }
    }

    private void Resolve(Change change, Link link)
    {
        var isReferred = FollowReference(change.Entry, link, change.Before, change.After);
        if (change.Claims is null && change.Holder is null)
        {
            return;
        }

        var referred = change.Claimant(link, ClaimKind.Refers);
        var holds = change.Holder?.Link == link && (change.IsNew || change.Owner != change.Entry.Owner || (referred is null && !isReferred));
        var holder = holds ? change.Owner : change.Claimant(link, ClaimKind.Joins);
        if ((holder ?? referred) is { } principal)
        {
            var key = KeyOf(principal, link);
            if ((referred is not null && referred != principal) || (isReferred && referred is null && Keys.Of(link.Slots, change.After) != key))
            {
                changes.Refuse(change.Model, link.Reference!.FullName, $"It leads to one {principal.Model.Name}, but the object was added to the list of another. Make the two agree.");
            }

            if (!LeadsTo(change, link, principal, key))
            {
                Put(link, key, change.After);
            }
        }
        else if (change.Holder is not null && change.Holder.Link != link && link.IsOwnership)
        {
            Put(link, default, change.After);
        }
        else if (change.Claimant(link, ClaimKind.Leaves) is { HasRow: true } former && LeadsTo(change, link, former, former.Key))
        {
            Put(link, default, change.After);
        }
    }

    private bool LeadsTo(Change change, Link link, Entry principal, in Value key) =>
        Keys.Of(link.Slots, change.After) is var own
        && (own == key || (own.Kind is ValueKind.Text or ValueKind.List && principal.HasRow && principal.Key == key && changes.Context.Tracker[principal.Layout].Follow(own) == principal));

    private Value KeyOf(Entry principal, Link link)
    {
        if (changes.Find(principal) is not { } change)
        {
            return principal.Key;
        }

        if (changes.Model[principal.Model].HasForeignKeyInKey)
        {
            if (!RuntimeHelpers.TryEnsureSufficientExecutionStack())
            {
                throw new InvalidEntityException($"The key of each {principal.Model.Name} comes from the next through {link.Label}, too many deep. Add them from the first on, or save in parts.");
            }

            Complete(change);
        }

        return change.KeyAfter;
    }
}
