using Portolan.Storage;

namespace Portolan.Memory;

/// <summary>Writes the batches of one shape.</summary>
internal sealed class BatchPlan(WriteShape shape)
{
    private readonly TableLayout _layout = TableLayout.Of(shape.Table);
    private readonly Column[] _omitted = TableWriter.Omitted(shape.Table, shape.Set.Select(c => c.Column));
    private readonly RowFinder _finder = new(shape.Table, (shape.Kind == WriteKind.Link ? shape.Set : shape.Match).Select(c => c.Column));

    public static BatchPlan Of(WriteShape shape) => (BatchPlan)(shape.Translation ??= new BatchPlan(shape));

    public void Run(WriteBatch batch, Draft draft, TableRules rules)
    {
        var writer = new TableWriter(draft, rules);
        for (var i = 0; i < batch.Rows.Length; i++)
        {
            if (Write(batch, i, draft, writer) is { } stored)
            {
                for (var column = 0; column < shape.Returned.Length; column++)
                {
                    batch.Return(i, column, stored[shape.Returned[column].Column.Ordinal]);
                }
            }
        }

        writer.Finish();
    }

    private Value[]? Write(WriteBatch batch, int index, Draft draft, TableWriter writer)
    {
        if (shape.Kind is WriteKind.Insert or WriteKind.Link)
        {
            var row = Set(batch, index, _layout.NewRow());
            if (shape.Kind == WriteKind.Link && _finder.Find(draft, row) is [var existing, ..])
            {
                return existing;
            }

            writer.Insert(row, _omitted);
            return row;
        }

        var sample = _layout.NewRow();
        for (var column = 0; column < shape.Match.Length; column++)
        {
            sample[shape.Match[column].Column.Ordinal] = batch.Match(index, column);
        }

        var found = _finder.Find(draft, sample);
        if (found.Count == 0 && shape.Kind != WriteKind.Unlink)
        {
            throw StoreErrors.Conflict(shape.Table);
        }

        if (shape.Kind != WriteKind.Update)
        {
            found.ForEach(writer.Delete);
            return null;
        }

        var after = Set(batch, index, [.. found[0]]);
        writer.Replace(found[0], after);
        return after;
    }

    private Value[] Set(WriteBatch batch, int index, Value[] row)
    {
        for (var column = 0; column < shape.Set.Length; column++)
        {
            row[shape.Set[column].Column.Ordinal] = batch.Set(index, column);
        }

        return row;
    }
}
