using Portolan.Mapping;
using Portolan.Storage;

namespace Portolan.Saving;

/// <summary>Puts operations in an order that their edges allow, in as few batches as it can.</summary>
internal sealed class Scheduler(List<RowOperation> operations, int tableCount, PlanWriter plan)
{
    private readonly Dictionary<int, List<RowOperation>> _ready = [];
    private readonly PriorityQueue<List<RowOperation>, int> _queue = new();
    private int _planned;

    public void Run()
    {
        foreach (var operation in operations)
        {
            if (operation.Waits == 0)
            {
                Release(operation);
            }
        }

        while (_planned < operations.Count)
        {
            if (_queue.TryDequeue(out var group, out _))
            {
                Plan(group);
            }
            else
            {
                Cycles.Break(operations).ForEach(Release);
            }
        }
    }

    private static void Sort(RowOperation[] group)
    {
        // Stored rows go in key order, so that two saves lock them in the same order. New ones keep the order they came in.
        Comparison<RowOperation> order = group[0].Kind == WriteKind.Insert || group[0].IsExtra
            ? static (a, b) => a.Number - b.Number
            : static (a, b) => ValueOrder.Compare(Keys.Of(a.Table.Key.Slots, a.Row.Before), Keys.Of(b.Table.Key.Slots, b.Row.Before));
        for (var i = 1; i < group.Length; i++)
        {
            if (order(group[i - 1], group[i]) > 0)
            {
                group.AsSpan().Sort(order);
                return;
            }
        }
    }

    // Versions are checked first: that locks each aggregate before its parts, and a conflict then shows as one.
    private int Rank(RowOperation operation) => operation switch
    {
        { IsExtra: true } => ((operation.Forced is null ? 1 : 5) * tableCount) + operation.Table.Table.Ordinal,
        { Kind: WriteKind.Update } => ((operation.Table.HoldsVersion ? 0 : 3) * tableCount) + operation.Table.Table.Ordinal,
        { Kind: WriteKind.Delete } => (3 * tableCount) - 1 - operation.Table.Table.Ordinal,
        _ => (4 * tableCount) + operation.Table.Table.Ordinal,
    };

    private void Release(RowOperation operation)
    {
        var rank = Rank(operation);
        var group = _ready.GetValueOrDefault(rank) ?? (_ready[rank] = []);
        if (group.Count == 0)
        {
            _queue.Enqueue(group, rank);
        }

        group.Add(operation);
    }

    private void Plan(List<RowOperation> ready)
    {
        RowOperation[] group = [.. ready];
        ready.Clear();
        Sort(group);

        var shapes = Array.ConvertAll(group, static o => o.Table.ShapeOf(o));
        if (Array.TrueForAll(shapes, shape => shape == shapes[0]))
        {
            Write(shapes[0], group);
        }
        else
        {
            // Keys that the caller gave go first, so that those which the store makes pass them.
            foreach (var batch in group.Index().GroupBy(o => shapes[o.Index], o => o.Item).OrderBy(batch => batch.Key.Returned.Length))
            {
                Write(batch.Key, [.. batch]);
            }
        }

        foreach (var operation in group)
        {
            for (var edge = operation.Followers; edge is not null; edge = edge.Next)
            {
                if (!edge.IsBroken && --edge.Later.Waits == 0)
                {
                    Release(edge.Later);
                }
            }
        }
    }

    private void Write(WriteShape shape, RowOperation[] batch)
    {
        plan.Add(shape, Array.ConvertAll(batch, static o => o.Row));
        _planned += batch.Length;
        foreach (var operation in batch)
        {
            (operation.Waits, operation.Step) = (-1, plan.Step);
        }
    }
}
