using Portolan.Storage;

namespace Portolan.Memory;

/// <summary>
/// Joins and filters by nested loops. It takes next the source with the cheapest <see cref="Access"/>, and tests each condition as
/// soon as the rows that it reads are there. A source that hangs on an optional one waits for it, since nothing else links it to the rest.
/// </summary>
internal sealed class JoinPlan
{
    private readonly Step[] _steps;

    public JoinPlan(Source from, IReadOnlyList<Join> joins, Scalar? where, IReadOnlyList<Ordering> order, Scope scope)
    {
        List<Join> waiting = [new(from, Literal.True, IsOptional: false), .. joins];
        Slots = [.. waiting.Select(j => scope.Declare(j.Source))];
        HashSet<int> unbound = [.. Slots];
        List<Scalar> open = [.. joins.Where(j => !j.IsOptional).SelectMany(j => TreeWalk.Conjuncts(j.On)), .. TreeWalk.Conjuncts(where)];
        var origins = waiting.ToDictionary(j => j.Source, j => new Origin(j.Source, scope));
        List<Step> steps = [];
        while (waiting.Count > 0)
        {
            var (join, access) = waiting
                .Where(j => !j.IsOptional || (steps.Count > 0 && scope.Compile(j.On).Reads.All(s => s == scope.SlotOf(j.Source) || !unbound.Contains(s))))
                .Where(j => j.IsOptional || !waiting.Exists(other => other.IsOptional && scope.Compile(j.On).Reads.Contains(scope.SlotOf(other.Source))))
                .Select(j => (Join: j, Access: origins[j.Source].Choose(j.IsOptional ? TreeWalk.Conjuncts(j.On) : open, unbound, steps.Count == 0 ? order : [])))
                .MaxBy(choice => choice.Access.Merit);
            var slot = scope.SlotOf(join.Source);
            waiting.Remove(join);
            unbound.Remove(slot);
            IsSorted |= access.IsSorted;

            var ready = open.ToLookup(c => !scope.Compile(c).Reads.Overlaps(unbound));
            open = [.. ready[false]];
            var filter = Conditions.Combine(isAnd: true, [.. ready[true].Select(scope.Evaluator)]);
            steps.Add(new(slot, access.Open(), join.IsOptional ? scope.Evaluator(join.On) : null, filter));
        }

        _steps = [.. steps];
    }

    /// <summary>The slot of each source, in the order of the query.</summary>
    public int[] Slots { get; }

    /// <summary>Whether an index already gives the rows in the order that was asked for.</summary>
    public bool IsSorted { get; }

    /// <summary>Puts each combination of rows into the frame in turn.</summary>
    public IEnumerable<Frame> Rows(Frame frame)
    {
        var loops = new IEnumerator<Value[]>?[_steps.Length];
        var matched = new bool[_steps.Length];
        var depth = 0;
        while (depth >= 0)
        {
            var step = _steps[depth];
            var loop = loops[depth] ??= step.Candidates(frame).GetEnumerator();
            if (loop.MoveNext())
            {
                frame.Rows[step.Slot] = loop.Current;
                if (step.OptionalOn is not null && !step.OptionalOn(frame).Boolean)
                {
                    continue;
                }
            }
            else if (step.OptionalOn is not null && !matched[depth])
            {
                frame.Rows[step.Slot] = null;
            }
            else
            {
                (loops[depth], matched[depth]) = (null, false);
                depth--;
                continue;
            }

            matched[depth] = true;
            if (!step.Filter(frame).Boolean)
            {
                continue;
            }

            if (depth == _steps.Length - 1)
            {
                yield return frame;
            }
            else
            {
                depth++;
            }
        }
    }

    private sealed record Step(int Slot, Func<Frame, IEnumerable<Value[]>> Candidates, Evaluator? OptionalOn, Evaluator Filter);
}
