using Portolan.Mapping;

namespace Portolan.Loading;

/// <summary>One lazy relation of the objects of one result. Awaiting it on any of them loads it for all.</summary>
internal abstract class LazyBatch(SessionContext context, bool isTracked, RelationMember? relation)
{
    public RelationMember? Relation => relation;

    /// <summary>The next batch of the same result.</summary>
    public LazyBatch? Next { get; set; }

    protected SessionContext Context => context;

    /// <summary>Whether the member that was awaited still has to be read. A load that went first may have done it.</summary>
    protected abstract bool IsWaiting(object member);

    /// <summary>Reads the relation for the whole batch, and for <paramref name="member"/> in any case.</summary>
    protected abstract ValueTask FetchAsync(Load load, object member, CancellationToken cancellationToken);

    protected async ValueTask RunAsync(object member, bool needsSnapshot, CancellationToken cancellationToken)
    {
        using var pass = await context.Gate.EnterToLoadAsync(cancellationToken).ConfigureAwait(false);
        if (!IsWaiting(member))
        {
            return;
        }

        var load = new Load(context, new(isTracked, context.Reads));
        var snapshot = await load.BeginSnapshotAsync(needsSnapshot, cancellationToken).ConfigureAwait(false);
        try
        {
            await FetchAsync(load, member, cancellationToken).ConfigureAwait(false);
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
    }
}
