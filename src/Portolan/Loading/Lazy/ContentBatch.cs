using Portolan.Mapping;
using Portolan.Storage;
using Portolan.Tracking;

namespace Portolan.Loading;

/// <summary>Lazy columns that load together. Each reference holds its owner's key.</summary>
internal sealed class ContentBatch(SessionContext context, bool isTracked, LazyMember member) : LazyBatch(context, isTracked, member), IRefSource
{
    private readonly List<IStoredRef> _references = new(1);

    public EntityModel Keyed => member.Entity;

    /// <summary>Resolves the references whose rows still exist, and completes their owners' snapshots.</summary>
    public static async ValueTask ResolveAsync(Load load, LazyMember member, IEnumerable<IStoredRef> references, CancellationToken cancellationToken)
    {
        var (context, layout) = (load.Context, member.Entity.Layout);
        var byOwner = references.ToLookup(r => r.StoredKey);
        var rows = new RowBuffer();
        var select = context.Runtime.Selects.Content(member, context.Scope.AllTenants);
        await RelationReads.ReadAsync(load, select, [.. byOwner.Select(g => g.Key)], rows, cancellationToken).ConfigureAwait(false);
        foreach (var row in rows.Rows)
        {
            var key = Keys.Of(layout.Key, row);
            if (member.IsOptional && member.Slots.All(s => row[s.Index].IsNull))
            {
                continue;
            }

            var content = Differences.ReadContent(member, row);
            foreach (var reference in byOwner[key])
            {
                reference.Resolve(content);
            }

            // A snapshot describes the content that its object holds, which another reference to the same row need not be.
            if (load.Options.IsTracked && context.Tracker[layout].Find(key) is { } entry && ReferenceEquals((member.Path.Get(entry.Entity) as IRef)?.Target, content))
            {
                var stored = entry.CopyRow();
                foreach (var slot in member.Slots)
                {
                    stored[slot.Index] = row[slot.Index];
                }

                context.Tracker.Changing(entry);
                context.Tracker[layout].Remember(entry, stored);
            }
        }
    }

    public IStoredRef Create(in Value ownerKey)
    {
        _references.Add(member.RefShape.CreateStored(ownerKey, this));
        return _references[^1];
    }

    public void Adopt(IStoredRef reference)
    {
        if (reference.Source != this)
        {
            reference.Source = this;
            _references.Add(reference);
        }
    }

    public async ValueTask LoadAsync(IStoredRef reference, CancellationToken cancellationToken)
    {
        await RunAsync(reference, needsSnapshot: false, cancellationToken).ConfigureAwait(false);
        if (reference.Target is null)
        {
            throw new EntityNotFoundException($"{member.Label} was deleted after its {member.Entity.Name} was loaded. Reload the {member.Entity.Name}.");
        }
    }

    protected override bool IsWaiting(object reference) => ((IStoredRef)reference).Target is null;

    protected override ValueTask FetchAsync(Load load, object reference, CancellationToken cancellationToken) =>
        ResolveAsync(load, member, _references.Where(IsWaiting), cancellationToken);
}
