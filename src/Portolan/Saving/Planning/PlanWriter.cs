using Portolan.Storage;

namespace Portolan.Saving;

/// <summary>Collects batches into a plan, and starts a new step wherever a batch needs a key that the current one hands back.</summary>
internal sealed class PlanWriter
{
    private readonly List<WriteBatch> _batches = [];
    private readonly List<int> _starts = [0];

    public int Step => _starts.Count - 1;

    public void Add(WriteShape shape, RowWrite[] rows)
    {
        if (_batches.Count > _starts[^1] && Array.Exists(rows, row => Waits(shape.Set, row.After) || Waits(shape.Match, row.Before)))
        {
            _starts.Add(_batches.Count);
        }

        _batches.Add(new(shape, rows));
    }

    public SavePlan Finish()
    {
        WriteBatch[] batches = [.. _batches];
        _starts.Add(batches.Length);
        return new(batches.Length == 0 ? [] : [.. Enumerable.Range(0, Step).Select(i => new ArraySegment<WriteBatch>(batches, _starts[i], _starts[i + 1] - _starts[i]))]);
    }

    private bool Waits(RowColumn[] columns, Value[] row)
    {
        foreach (var column in columns)
        {
            if (row[column.Position] is { Kind: ValueKind.Pending, Reference: Change { Insert: { } insert } } && insert.Step == Step)
            {
                return true;
            }
        }

        return false;
    }
}
