using Portolan.Criteria;
using Portolan.Loading;
using Portolan.Mapping;
using Portolan.Tracking;

namespace Portolan.Saving;

/// <summary>The owned rows that a filter or a soft delete keeps out of their lists. They must go when their owner's row does.</summary>
internal sealed class HiddenParts
{
    private readonly HashSet<(Entry, CollectionMember)> _asked = [];
    private readonly List<(Entry Owner, CollectionMember Member)> _wanted = [];
    private readonly HashSet<Entry> _found = [];

    public bool AreWanted => _wanted.Count > 0;

    public void Require(Entry owner, CollectionMember member)
    {
        if (_asked.Add((owner, member)))
        {
            _wanted.Add((owner, member));
        }
    }

    public bool Contains(Entry entry) => _found.Contains(entry);

    /// <summary>Reads them with one statement for each list. They join no list, so a save that fails leaves their owners as they were.</summary>
    public async ValueTask LoadAsync(Load load, CancellationToken cancellationToken)
    {
        var context = load.Context;
        List<Loaded> items = [];
        foreach (var group in _wanted.GroupBy(wanted => wanted.Member, wanted => wanted.Owner.Key))
        {
            var select = context.Runtime.Selects.Items(group.Key, [.. Visibility.FilterNames(context.Model)], context.Scope.AllTenants);
            var lists = new ItemLists(load, group.Key, select, [.. group], overwritten: null);
            await RelationReads.ReadAsync(load, select, lists.Keys, lists, cancellationToken).ConfigureAwait(false);
            for (var i = 0; i < lists.Keys.Length; i++)
            {
                lists.CopyTo(i, items);
                _found.UnionWith(items.Select(item => item.Entry!));
            }
        }

        _wanted.Clear();
    }
}
