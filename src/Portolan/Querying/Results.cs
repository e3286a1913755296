using Portolan.Criteria;
using Portolan.Loading;
using Portolan.Storage;

namespace Portolan.Querying;

/// <summary>Takes the rows of one statement, and makes them results. Those that need more statements wait until <see cref="FinishAsync"/>.</summary>
internal sealed class Results<T>(ReadPlan plan, Load load, Inputs inputs) : IRowSink
{
    private readonly List<T> _items = [];
    private readonly bool _waits = plan.Result.Cells > 0 || plan.SortOutputs.Length > 0;

    /// <summary>The rows that wait. The caller may drop some.</summary>
    public List<Value[]> Rows { get; } = [];

    public void Accept(ReadOnlySpan<Value> row)
    {
        if (_waits)
        {
            Rows.Add(Completion.WithCells(row, plan.Result));
        }
        else
        {
            _items.Add((T)plan.Result.Read(row, inputs)!);
        }
    }

    public async ValueTask<List<T>> FinishAsync(Value[] arguments, CancellationToken cancellationToken)
    {
        if (plan.Result.Cells > 0 && Rows.Count > 0)
        {
            var narrowed = plan.Result.Lists.Count == 0 ? arguments : plan.Narrow(arguments, Rows.ConvertAll(row => Projection.Pick(row, plan.Result.Identity)));
            await new Completion(load, inputs, narrowed).RunAsync(plan.Result, Rows, cancellationToken).ConfigureAwait(false);
        }

        foreach (var row in Rows)
        {
            _items.Add((T)plan.Result.Read(row, inputs)!);
        }

        return _items;
    }
}
