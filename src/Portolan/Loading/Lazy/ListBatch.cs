using Portolan.Mapping;
using Portolan.Storage;

namespace Portolan.Loading;

/// <summary>Lists that load together.</summary>
internal sealed class ListBatch(SessionContext context, bool isTracked, CollectionMember member) : LazyBatch(context, isTracked, member), IRefListSource
{
    private readonly List<(RefListState List, Value Key)> _lists = new(1);

    /// <summary>Fills lists, each from its owner's key, once their items are complete.</summary>
    public static async ValueTask FillAsync(Load load, CollectionMember member, List<(RefListState List, Value Key)> lists, CancellationToken cancellationToken)
    {
        var found = await RelationReads.ItemsAsync(load, member, lists.ConvertAll(l => l.Key), overwritten: null, cancellationToken).ConfigureAwait(false);
        await load.CompleteAsync(cancellationToken).ConfigureAwait(false);
        List<Loaded> items = [];
        for (var i = 0; i < lists.Count; i++)
        {
            found.CopyTo(i, items);
            lists[i].List.LoadedAt = load.Context.Tracker.WriteCount;
            lists[i].List.Fill(items.ConvertAll(item => item.Entity));
        }
    }

    public void Add(RefListState list, in Value key)
    {
        if (list.Source != this)
        {
            list.Source = this;
            _lists.Add((list, key));
        }
    }

    public ValueTask LoadAsync(RefListState list, CancellationToken cancellationToken) =>
        list.Items is not null && (Context.Gate.IsClosed || !IsWaiting(list)) ? default : RunAsync(list, member.Target.HasPlainRelations, cancellationToken);

    protected override bool IsWaiting(object list) => Context.Tracker.NeedsLoad(member, (RefListState)list);

    protected override ValueTask FetchAsync(Load load, object list, CancellationToken cancellationToken) =>
        FillAsync(load, member, _lists.FindAll(l => l.List.Source is not null && IsWaiting(l.List)), cancellationToken);
}
