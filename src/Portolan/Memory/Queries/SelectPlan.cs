using Portolan.Storage;

namespace Portolan.Memory;

/// <summary>One query of a statement, compiled. Rows are worked out as they are asked for, unless they must be grouped or sorted.</summary>
internal sealed class SelectPlan
{
    private readonly JoinPlan _joins;
    private readonly Grouping? _grouping;
    private readonly Evaluator[] _outputs;
    private readonly bool _isDistinct;
    private readonly Sorter? _sorter;
    private readonly Evaluator? _skip;
    private readonly Evaluator? _take;

    public SelectPlan(Select query, Scope scope)
    {
        _joins = new JoinPlan(query.From, query.Joins, query.Where, query.GroupBy.Count == 0 ? query.OrderBy : [], scope);
        Evaluator[] keys = [.. query.GroupBy.Select(scope.Evaluator)];

        scope.GroupSlot = scope.Shape.AddSlot();
        _outputs = [.. query.Outputs.Select(scope.Evaluator)];
        _isDistinct = query.IsDistinct;
        _sorter = query.OrderBy.Count == 0 || _joins.IsSorted ? null : new([.. query.OrderBy.Select(o => (scope.Evaluator(o.Term), o.IsDescending))]);
        _skip = query.Skip is null ? null : scope.Evaluator(query.Skip);
        _take = query.Take is null ? null : scope.Evaluator(query.Take);
        if (keys.Length > 0 || scope.Aggregates.Count > 0)
        {
            _grouping = new(keys, [.. scope.Aggregates], _joins.Slots, scope.GroupSlot.Value);
        }
    }

    /// <summary>The result. A row is valid only until the next is asked for.</summary>
    public IEnumerable<Value[]> Rows(Frame frame)
    {
        var skip = _skip?.Invoke(frame).Integer ?? 0;
        var take = _take?.Invoke(frame).Integer ?? long.MaxValue;
        if (take <= 0)
        {
            return [];
        }

        var rows = Outputs(frame);
        if (_sorter is not null)
        {
            rows = _sorter.Sort(rows, frame, wanted: Math.Min(skip, int.MaxValue) + Math.Min(take, int.MaxValue));
        }

        return _skip is null && _take is null ? rows : Window(rows, skip, take);
    }

    private static IEnumerable<Value[]> Window(IEnumerable<Value[]> rows, long skip, long take)
    {
        foreach (var row in rows)
        {
            if (skip-- <= 0)
            {
                yield return row;
                if (--take == 0)
                {
                    yield break;
                }
            }
        }
    }

    private IEnumerable<Value[]> Outputs(Frame frame)
    {
        var row = new Value[_outputs.Length];
        var seen = _isDistinct ? new HashSet<Value>() : null;
        foreach (var _ in _grouping?.Groups(_joins.Rows(frame), frame) ?? _joins.Rows(frame))
        {
            for (var i = 0; i < row.Length; i++)
            {
                row[i] = _outputs[i](frame);
            }

            if (seen is null || seen.Add(row is [var only] ? only : Value.OfList([.. row])))
            {
                yield return row;
            }
        }
    }
}
