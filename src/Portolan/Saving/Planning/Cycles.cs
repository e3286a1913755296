using Portolan.Storage;

namespace Portolan.Saving;

/// <summary>Breaks the cycles among operations, by leaving optional columns null for a while.</summary>
internal static class Cycles
{
    /// <summary>Adds the updates that empty a column first or fill it last, and gives the operations that can go now.</summary>
    public static List<RowOperation> Break(List<RowOperation> operations)
    {
        var components = Components(operations);
        var waiting = operations.FindAll(o => o.Waits > 0);
        Dictionary<(RowOperation, bool IsFirst), RowOperation> extras = [];
        List<(RowOperation Earlier, Edge Edge)> broken = [];
        foreach (var earlier in waiting)
        {
            for (var edge = earlier.Followers; edge is not null; edge = edge.Next)
            {
                if (edge is { IsBroken: false, Optional.Length: > 0 } && components[earlier.Number] == components[edge.Later.Number])
                {
                    broken.Add((earlier, edge));
                }
            }
        }

        foreach (var (earlier, edge) in broken)
        {
            edge.IsBroken = true;
            edge.Later.Waits--;
            if (edge.Reason == EdgeKind.NeedsRow)
            {
                var fill = Extra(edge.Later, isFirst: false);
                (fill.Forced, edge.Later.Emptied) = (Join(fill.Forced, edge), Join(edge.Later.Emptied, edge));
                earlier.Precede(fill, EdgeKind.NeedsRow, []);
            }
            else
            {
                var empty = Extra(earlier, isFirst: true);
                empty.Emptied = Join(empty.Emptied, edge);
                earlier.Forced = earlier.Kind == WriteKind.Update ? Join(earlier.Forced, edge) : null;
                empty.Precede(edge.Later, edge.Reason, []);
            }
        }

        return broken.Count == 0 ? throw Unbreakable(waiting, components) : [.. extras.Values.Concat(waiting).Where(o => o.Waits == 0)];

        RowOperation Extra(RowOperation main, bool isFirst)
        {
            if (!extras.TryGetValue((main, isFirst), out var extra))
            {
                var row = isFirst ? main.Row : new(main.Row.After, main.Row.After) { Entity = main.Row.Entity };
                extras[(main, isFirst)] = extra = new(WriteKind.Update, main.Table, row) { IsExtra = true, Number = operations.Count };
                operations.Add(extra);
                (isFirst ? extra : main).Precede(isFirst ? main : extra, EdgeKind.NeedsRow, []);
            }

            return extra;
        }
    }

    private static int[] Join(int[]? slots, Edge edge) => [.. edge.Optional.Union(slots ?? [])];

    private static PortolanException Unbreakable(List<RowOperation> waiting, int[] components)
    {
        var inCycles = waiting.SelectMany(o => Edges(o).Where(e => components[o.Number] == components[e.Later.Number])).ToList();
        var names = string.Join(" and ", inCycles.Select(e => e.Later.Table.Table.Label).Distinct());
        return inCycles.Exists(e => e.Reason == EdgeKind.ReleasesValue)
            ? new DuplicateKeyException($"Nothing was saved: rows of {names} trade required unique values, so no order of writes keeps them unique. Save a spare value in between, inside a transaction.")
            : new ForeignKeyException($"Nothing was saved: rows of {names} need each other through required references, so none can be written first. Make one of those references nullable.");
    }

    private static IEnumerable<Edge> Edges(RowOperation operation)
    {
        for (var edge = operation.Followers; edge is not null; edge = edge.Next)
        {
            if (!edge.IsBroken)
            {
                yield return edge;
            }
        }
    }

    // Tarjan's strongly connected components, with a stack of its own.
    private static int[] Components(List<RowOperation> operations)
    {
        var (order, low, component) = (new int[operations.Count], new int[operations.Count], new int[operations.Count]);
        Stack<int> open = [];
        Stack<(RowOperation Operation, Edge? Next)> path = [];
        var clock = 0;
        foreach (var start in operations.Where(o => o.Waits > 0 && order[o.Number] == 0))
        {
            Enter(start);
            while (path.TryPop(out var top))
            {
                var at = top.Operation.Number;
                if (top.Next is { } edge)
                {
                    path.Push((top.Operation, edge.Next));
                    if (!edge.IsBroken && order[edge.Later.Number] == 0)
                    {
                        Enter(edge.Later);
                    }
                    else if (!edge.IsBroken && component[edge.Later.Number] == 0)
                    {
                        low[at] = Math.Min(low[at], order[edge.Later.Number]);
                    }

                    continue;
                }

                while (low[at] == order[at] && component[at] == 0)
                {
                    component[open.Pop()] = order[at];
                }

                if (path.TryPeek(out var parent))
                {
                    low[parent.Operation.Number] = Math.Min(low[parent.Operation.Number], low[at]);
                }
            }
        }

        return component;

        void Enter(RowOperation operation)
        {
            order[operation.Number] = low[operation.Number] = ++clock;
            open.Push(operation.Number);
            path.Push((operation, operation.Followers));
        }
    }
}
