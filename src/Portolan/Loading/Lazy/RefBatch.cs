using System.Runtime.InteropServices;
using Portolan.Mapping;
using Portolan.Storage;

namespace Portolan.Loading;

/// <summary>References that load together. Objects with one foreign key share one <see cref="Ref{T}"/>.</summary>
internal sealed class RefBatch(SessionContext context, bool isTracked, EntityModel target, ReferenceMember? member) : LazyBatch(context, isTracked, member), IRefSource
{
    private const int LongestSearch = 8;

    private List<IStoredRef>? _references;
    private Dictionary<long, IStoredRef>? _byNumber;
    private Dictionary<Value, IStoredRef>? _byKey;
    private IStoredRef? _last;

    public RefBatch(SessionContext context, bool isTracked, ReferenceMember member)
        : this(context, isTracked, member.Target, member)
    {
    }

    public EntityModel Keyed => target;

    /// <summary>Resolves those references whose objects exist, once these are complete.</summary>
    public static async ValueTask ResolveAsync(Load load, EntityModel target, List<IStoredRef> references, CancellationToken cancellationToken)
    {
        var found = await RelationReads.TargetsAsync(load, target, references.ConvertAll(r => r.StoredKey), cancellationToken).ConfigureAwait(false);
        await load.CompleteAsync(cancellationToken).ConfigureAwait(false);
        for (var i = 0; i < found.Length; i++)
        {
            references[i].Resolve(found[i].Entity);
        }
    }

    public IStoredRef Refer(in Value key)
    {
        if (_last is null)
        {
            return _last = member!.RefShape!.CreateStored(key, this);
        }

        return _last.StoredKey == key ? _last : _last = Find(key);
    }

    public void Adopt(IStoredRef reference)
    {
        if (reference.Source != this)
        {
            reference.Source = this;
            Include(reference);
        }
    }

    public void Include(IStoredRef reference) => Listed().Add(reference);

    public async ValueTask LoadAsync(IStoredRef reference, CancellationToken cancellationToken)
    {
        await RunAsync(reference, target.HasPlainRelations, cancellationToken).ConfigureAwait(false);
        if (reference.Target is null)
        {
            throw new EntityNotFoundException(
                $"{member?.Label ?? "This Ref"} leads to no {target.Name} that this session can see. Its row was deleted, or never existed: refer to a stored one.");
        }
    }

    protected override bool IsWaiting(object reference) => ((IStoredRef)reference).Target is null;

    protected override ValueTask FetchAsync(Load load, object reference, CancellationToken cancellationToken) =>
        ResolveAsync(load, target, [.. Listed().Where(IsWaiting), (IStoredRef)reference], cancellationToken);

    // A result of one row, the commonest, makes no collection.
    private List<IStoredRef> Listed() => _references ??= _last is null ? [] : [_last];

    private IStoredRef Find(in Value key)
    {
        var references = Listed();
        if (references.Count <= LongestSearch)
        {
            foreach (var reference in references)
            {
                if (reference.StoredKey == key)
                {
                    return reference;
                }
            }

            return Create(key);
        }

        if (_byNumber is null && _byKey is null)
        {
            references.ForEach(r => SlotOf(r.StoredKey) = r);
        }

        return SlotOf(key) ??= Create(key);
    }

    private ref IStoredRef? SlotOf(in Value key) => ref key.Kind == ValueKind.Integer
        ? ref CollectionsMarshal.GetValueRefOrAddDefault(_byNumber ??= [], key.Integer, out _)
        : ref CollectionsMarshal.GetValueRefOrAddDefault(_byKey ??= [], key, out _);

    private IStoredRef Create(in Value key)
    {
        _references!.Add(member!.RefShape!.CreateStored(key, this));
        return _references[^1];
    }
}
