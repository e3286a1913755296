using Portolan.Loading;
using Portolan.Mapping;
using Portolan.Storage;
using Portolan.Tracking;

namespace Portolan.Saving;

/// <summary>What a save must read before it can decide: an owner whose version rises, a row of unknown tenant, a lazy value that moved, hidden parts.</summary>
internal sealed class MissingRows(SessionContext context)
{
    private readonly Dictionary<RowLayout, HashSet<Value>> _wanted = [];
    private readonly HashSet<(RowLayout, Value)> _tried = [];
    private readonly List<IStoredRef> _contents = [];
    private HiddenParts? _hidden;

    public bool Any => _wanted.Count > 0 || _contents.Count > 0 || _hidden is { AreWanted: true };

    /// <summary>The entry for a key. If there is none, <paramref name="isAbsent"/> tells a row that the store lacks from one yet to be read.</summary>
    public Entry? Require(RowLayout layout, in Value key, out bool isAbsent)
    {
        var entry = context.Tracker[layout].Follow(key);
        isAbsent = entry is null && _tried.Contains((layout, key));
        if (entry is null && !isAbsent)
        {
            (_wanted.GetValueOrDefault(layout) ?? (_wanted[layout] = [])).Add(key);
        }

        return entry;
    }

    public void Require(IStoredRef content) => _contents.Add(content);

    /// <summary>Asks for the parts that a filter hides in the lists of an owner that is deleted.</summary>
    public void RequireHiddenParts(Entry owner)
    {
        foreach (var relation in owner.Model.Relations)
        {
            if (relation is CollectionMember { IsOwned: true, Target.Layout.HasFilters: true } member)
            {
                (_hidden ??= new()).Require(owner, member);
            }
        }
    }

    public bool IsHiddenPart(Entry entry) => _hidden?.Contains(entry) ?? false;

    /// <summary>Reads the rows, with one statement for each class. The caller holds the gate.</summary>
    public async ValueTask LoadAsync(CancellationToken cancellationToken)
    {
        var load = new Load(context, new(IsTracked: true));
        var snapshot = await load.BeginSnapshotAsync(_wanted.Keys.Any(l => l.Root.HasPlainRelations), cancellationToken).ConfigureAwait(false);
        try
        {
            foreach (var (layout, keys) in _wanted)
            {
                await RelationReads.TargetsAsync(load, layout.Root, [.. keys], cancellationToken).ConfigureAwait(false);
                _tried.UnionWith(keys.Select(key => (layout, key)));
            }

            if (_hidden is not null)
            {
                await _hidden.LoadAsync(load, cancellationToken).ConfigureAwait(false);
            }

            await load.CompleteAsync(cancellationToken).ConfigureAwait(false);
            foreach (var group in _contents.GroupBy(c => (LazyMember)((LazyBatch)c.Source).Relation!))
            {
                await ContentBatch.ResolveAsync(load, group.Key, group, cancellationToken).ConfigureAwait(false);
                if (group.Any(c => c.Target is null))
                {
                    throw StoreErrors.Conflict(group.Key.Entity.Layout.Table);
                }
            }
        }
        catch
        {
            load.Abandon();
            throw;
        }
        finally
        {
            await snapshot.DisposeAsync().ConfigureAwait(false);
        }

        _wanted.Clear();
        _contents.Clear();
    }
}
