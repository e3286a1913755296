using Portolan.Criteria;
using Portolan.Loading;
using Portolan.Mapping;
using Portolan.Storage;

namespace Portolan.Querying;

/// <summary>Fills the cells of a result's rows with their nested lists and complete objects: one statement for each list or relation.</summary>
internal sealed class Completion(Load load, Inputs inputs, Value[] arguments)
{
    private readonly List<(List<object> Owners, IReadOnlyList<RelationMember[]> Paths)> _includes = [];

    public static Value[] WithCells(ReadOnlySpan<Value> row, Projection projection)
    {
        var kept = new Value[row.Length + projection.Cells];
        row.CopyTo(kept);
        return kept;
    }

    public async ValueTask RunAsync(Projection projection, List<Value[]> rows, CancellationToken cancellationToken)
    {
        try
        {
            await FillAsync(projection, rows, cancellationToken).ConfigureAwait(false);
            await load.CompleteAsync(cancellationToken).ConfigureAwait(false);
            foreach (var (owners, paths) in _includes)
            {
                await IncludeAsync(owners, paths, cancellationToken).ConfigureAwait(false);
            }
        }
        catch
        {
            load.Abandon();
            throw;
        }
    }

    private static Value Cell(object? content) => new(ValueKind.List, 0, 0, content);

    private async ValueTask FillAsync(Projection projection, List<Value[]> rows, CancellationToken cancellationToken)
    {
        foreach (var output in projection.Objects)
        {
            Materialize(output, rows);
        }

        foreach (var list in rows.Count > 0 ? projection.Lists : [])
        {
            var sink = new ItemSink(list, inputs);
            foreach (var row in rows)
            {
                row[list.Cell] = Cell(sink.Expect(Projection.Pick(row, projection.Identity)));
            }

            await load.Context.Connection.ReadAsync(list.Select, arguments, sink, load.Options.Reads, cancellationToken).ConfigureAwait(false);
            await FillAsync(list.Items, sink.Rows, cancellationToken).ConfigureAwait(false);
        }
    }

    private void Materialize(ObjectOutput output, List<Value[]> rows)
    {
        var layout = output.Entity.Layout;
        Dictionary<Value, object> made = [];
        List<object> objects = [];
        foreach (var row in rows)
        {
            var own = row.AsSpan(output.Offset, layout.Slots.Count);
            var key = layout.Key.Length == 0 ? Value.Of(objects.Count) : Keys.Of(layout.Key, own);
            if (!made.TryGetValue(key, out var entity) && !key.IsNull)
            {
                objects.Add(made[key] = entity = load.Materialize(output.Entity, own));
            }

            row[output.Cell] = Cell(entity);
        }

        _includes.Add((objects, output.Includes));
    }

    private async ValueTask IncludeAsync(List<object> owners, IEnumerable<RelationMember[]> paths, CancellationToken cancellationToken)
    {
        foreach (var step in paths.Where(path => path.Length > 0 && owners.Count > 0).GroupBy(path => path[0], path => path[1..]))
        {
            var targets = await load.IncludeAsync(owners, step.Key, cancellationToken).ConfigureAwait(false);
            await IncludeAsync(targets, step, cancellationToken).ConfigureAwait(false);
        }
    }

    /// <summary>Sorts the items of all lists out to their owners.</summary>
    private sealed class ItemSink(NestedList list, Inputs inputs) : IRowSink
    {
        private readonly long _skip = list.Skip?.Invoke(inputs) ?? 0;
        private readonly long _take = list.Take?.Invoke(inputs) ?? long.MaxValue;
        private readonly Dictionary<Value, Owner> _owners = [];
        private readonly HashSet<(Owner, Value)> _distinct = [];

        public List<Value[]> Rows { get; } = [];

        public List<Value[]> Expect(Value identity) => (_owners[identity] = new()).Items;

        public void Accept(ReadOnlySpan<Value> row)
        {
            if (_owners.TryGetValue(Projection.Pick(row, list.Owner), out var owner)
                && (list.Distinct is null || _distinct.Add((owner, Projection.Pick(row, list.Distinct))))
                && owner.Seen++ >= _skip
                && owner.Items.Count < _take)
            {
                owner.Items.Add(WithCells(row, list.Items));
                Rows.Add(owner.Items[^1]);
            }
        }

        private sealed class Owner
        {
            public List<Value[]> Items { get; } = [];

            public long Seen { get; set; }
        }
    }
}
