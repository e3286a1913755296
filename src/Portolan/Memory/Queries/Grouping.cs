using Portolan.Storage;

namespace Portolan.Memory;

/// <summary>Folds joined rows into groups. A group is then seen as its first rows, which give its keys, and a row of aggregates.</summary>
internal sealed class Grouping(Evaluator[] keys, (Aggregate Aggregate, Evaluator? Operand)[] aggregates, int[] slots, int groupSlot)
{
    private readonly Evaluator _key = ScalarCompiler.Tuple(keys);

    /// <summary>Puts each group into the frame in turn, in the order in which they were first met.</summary>
    public IEnumerable<Frame> Groups(IEnumerable<Frame> rows, Frame frame)
    {
        OrderedDictionary<Value, (Value[]?[] First, Accumulator[] Totals)> groups = [];
        foreach (var _ in rows)
        {
            var key = keys.Length == 0 ? default : _key(frame);
            if (!groups.TryGetValue(key, out var group))
            {
                groups.Add(key, group = (Array.ConvertAll(slots, slot => frame.Rows[slot]), new Accumulator[aggregates.Length]));
            }

            for (var i = 0; i < aggregates.Length; i++)
            {
                group.Totals[i].Add(aggregates[i].Aggregate, aggregates[i].Operand?.Invoke(frame) ?? Value.Of(true));
            }
        }

        if (keys.Length == 0 && groups.Count == 0)
        {
            groups.Add(default, (new Value[]?[slots.Length], new Accumulator[aggregates.Length]));
        }

        foreach (var (first, totals) in groups.Values)
        {
            for (var i = 0; i < slots.Length; i++)
            {
                frame.Rows[slots[i]] = first[i];
            }

            var results = frame.Rows[groupSlot] = new Value[totals.Length];
            for (var i = 0; i < totals.Length; i++)
            {
                results[i] = totals[i].Result(aggregates[i].Aggregate);
            }

            yield return frame;
        }
    }
}
