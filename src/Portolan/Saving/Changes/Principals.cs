using Portolan.Mapping;
using Portolan.Storage;
using Portolan.Tracking;

namespace Portolan.Saving;

/// <summary>Follows the foreign keys of changed rows: to the owners that change with them, and to rows that must be of the same tenant or a certain class.</summary>
internal sealed class Principals(ChangeSet changes)
{
    private Dictionary<(RowLayout, Value), Entry>? _inserted;

    public static ForeignKeyException Unseen(Link link) =>
        new($"Nothing was saved, because {link.Label} leads to no {link.Principal.Name} that this session can see. Refer to one that is stored, and of the same tenant if it has one.");

    public void Check()
    {
        var count = changes.Changes.Count;
        for (var i = 0; i < count; i++)
        {
            if (changes.Changes[i] is { Kind: WriteKind.Insert or WriteKind.Update } change)
            {
                Follow(change);
            }
        }

        for (var i = 0; changes.Context.Scope.AllTenants && i < count; i++)
        {
            if (changes.Changes[i] is { Kind: WriteKind.Update, Layout.Tenant.Index: var tenant } change && change.Before[tenant] != change.After[tenant])
            {
                Aggregates.Of(change.Entry).ForEach(CheckMove);
            }
        }

        for (var i = 0; i < count; i++)
        {
            if (changes.Changes[i] is { Kind: not null } change)
            {
                Report(change);
            }
        }

        RefuseOwnershipCycles();
        foreach (var pair in changes.Pairs)
        {
            Report(Touch(pair.Owner));
            CheckTenants(pair.Owner, pair.Item, pair.Member.FullName);
        }
    }

    private static string NameOf(Link link) => link.Reference?.FullName ?? link.Slots[0].Name;

    private void Follow(Change change)
    {
        foreach (var link in change.Model.Links)
        {
            var isOwnership = change.Layout.Owners.Count > 0 && link.IsOwnership;
            if (!(isOwnership || link.Reference is { IsLazy: false } || changes.Model[link.Principal].NeedsReferenceCheck)
                || !change.Changes(link.Slots) || Keys.Of(link.Slots, change.After) is not { IsNull: false } key)
            {
                continue;
            }

            var principal = change.Claimant(link, ClaimKind.Joins) ?? change.Claimant(link, ClaimKind.Refers)
                ?? (change.Holder?.Link == link && (change.IsNew || change.Owner != change.Entry.Owner) ? change.Owner : Find(link, key));
            if (isOwnership)
            {
                change.Owner = principal;
            }

            if (principal is not null)
            {
                var isOfItsClass = link.Principal.Base is null || link.Principal.ClrType.IsInstanceOfType(principal.Entity);
                CheckTenants(change.Entry, isOfItsClass ? principal : throw Unseen(link), NameOf(link));
            }
        }
    }

    // An object that goes to another tenant takes along the references that it does not change.
    private void CheckMove(Entry entry)
    {
        var change = changes.Find(entry);
        foreach (var link in change is { Kind: WriteKind.Delete } ? [] : entry.Model.Links)
        {
            if (!link.IsOwnership && changes.Model[link.Principal].BelongsToTenant && change?.Changes(link.Slots) != true
                && entry.Stored(link.Slots) is { IsNull: false } key && Find(link, key) is { } principal)
            {
                CheckTenants(entry, principal, NameOf(link));
            }
        }
    }

    private Entry? Find(Link link, in Value key)
    {
        var layout = link.Principal.Layout;
        if (changes.Context.Tracker[layout].Follow(key) is { State: EntryState.Stored } tracked)
        {
            return tracked;
        }

        _inserted ??= changes.Changes.Where(c => c.IsNew).DistinctBy(c => (c.Layout, c.KeyAfter)).ToDictionary(c => (c.Layout, c.KeyAfter), c => c.Entry);
        var isAbsent = false;
        return _inserted.GetValueOrDefault((layout, key)) ?? changes.Missing.Require(layout, key, out isAbsent) ?? (isAbsent ? throw Unseen(link) : null);
    }

    // Any change inside an aggregate is a change of each owner above it, both where it was and where it goes.
    private void Report(Change first)
    {
        Stack<Change>? later = null;
        for (var change = first; change is not null; change = later?.Count > 0 ? later.Pop() : null)
        {
            if (change.IsReported || change.Layout.Owners.Count == 0)
            {
                continue;
            }

            change.IsReported = true;
            foreach (var owner in (ReadOnlySpan<Entry?>)[change.Owner, FormerOwner(change)])
            {
                if (owner is not null && Touch(owner) is { IsReported: false, Layout.Owners.Count: > 0 } touched)
                {
                    (later ??= []).Push(touched);
                }
            }
        }
    }

    private Entry? FormerOwner(Change change)
    {
        if (change.IsNew || change.Entry.Owner is { HasRow: true })
        {
            return change.IsNew ? null : change.Entry.Owner;
        }

        var link = change.Model.Links.Find(l => l.IsOwnership && !Keys.Of(l.Slots, change.Before).IsNull);
        return link is null ? null : changes.Missing.Require(link.Principal.Layout, Keys.Of(link.Slots, change.Before), out _);
    }

    // Such rows would belong to no root, and would load each other for ever.
    private void RefuseOwnershipCycles()
    {
        Dictionary<Entry, Change>? reachedFrom = null;
        foreach (var change in changes.Changes)
        {
            for (var owner = change.Owner; owner is { Layout.Owners.Count: > 0 }; owner = changes.Find(owner)?.Owner ?? owner.Owner)
            {
                if (!(reachedFrom ??= []).TryAdd(owner, change))
                {
                    if (reachedFrom[owner] == change)
                    {
                        changes.Refuse(owner.Model, "", "It owns itself, through what it holds. Take it out of its own tree.");
                    }

                    break;
                }
            }
        }
    }

    private Change Touch(Entry entry)
    {
        var change = changes.Of(entry);
        change.Kind ??= WriteKind.Update;
        return change;
    }

    // A session with a tenant only ever holds that tenant's objects.
    private void CheckTenants(Entry dependent, Entry principal, string member)
    {
        if (changes.Context.Scope.AllTenants && TenantOf(dependent) is { IsNull: false } own && TenantOf(principal) is { IsNull: false } other && own != other)
        {
            changes.Refuse(dependent.Model, member, $"It leads to a {principal.Model.Name} of another tenant. Refer to one of the same tenant.");
        }
    }

    private Value TenantOf(Entry? entry)
    {
        for (var depth = 0; entry is not null && depth <= changes.Changes.Count + changes.Context.Model.Layouts.Count; depth++)
        {
            var change = changes.Find(entry);
            if (entry.Layout.Tenant is { } slot)
            {
                return change?.After[slot.Index] ?? entry.Stored(slot);
            }

            entry = change?.Owner ?? entry.Owner;
        }

        return default;
    }
}
