using Portolan.Memory;
using Portolan.Storage;

namespace Portolan.Files;

/// <summary>Keeps a session from saving over an outside edit that it has not seen. A person who edits a file raises no version.</summary>
internal sealed class FileConnection(MemoryConnection inner, FileKeeper keeper) : ForwardingConnection(inner)
{
    // Both count the keeper's loads: the last before this session's first statement, and before its latest look at a table.
    private readonly Dictionary<Table, long> _seen = [];
    private long _first = long.MaxValue;

    public override async ValueTask ReadAsync(Select query, Value[] arguments, IRowSink sink, ReadOptions options, CancellationToken cancellationToken)
    {
        await base.ReadAsync(query, arguments, sink, options, cancellationToken).ConfigureAwait(false);
        Saw(query);
    }

    public override async ValueTask<RowCursor> OpenCursorAsync(Select query, Value[] arguments, ReadOptions options, CancellationToken cancellationToken)
    {
        var cursor = await base.OpenCursorAsync(query, arguments, options, cancellationToken).ConfigureAwait(false);
        Saw(query);
        return cursor;
    }

    public override ValueTask WriteAsync(ArraySegment<WriteBatch> batches, CancellationToken cancellationToken)
    {
        _first = Math.Min(_first, inner.Seen.Edition);
        foreach (var batch in batches)
        {
            var file = keeper.FileOf(batch.Shape.Table);
            if (file.LoadedIn > _first && (file.LoadedIn > _seen.GetValueOrDefault(file.Table) || Overwrites(batch)))
            {
                // Told once, the session may save whatever does not touch the edited values.
                _seen[file.Table] = file.LoadedIn;
                throw FileErrors.Edited(file.Path);
            }
        }

        return base.WriteAsync(batches, cancellationToken);
    }

    private void Saw(Select query)
    {
        _first = Math.Min(_first, inner.Seen.Edition);
        foreach (var source in query.Joins.Select(j => j.Source).Append(query.From).OfType<TableSource>())
        {
            _seen[source.Table] = inner.Seen.Edition;
        }
    }

    /// <summary>Whether an update would replace a value that is no longer the one that the session loaded.</summary>
    private bool Overwrites(WriteBatch batch)
    {
        var shape = batch.Shape;
        if (shape.Kind != WriteKind.Update || inner.Seen[shape.Table] is not { } rows)
        {
            return false;
        }

        var sample = rows.Layout.NewRow();
        for (var i = 0; i < batch.Rows.Length; i++)
        {
            for (var column = 0; column < shape.Match.Length; column++)
            {
                sample[shape.Match[column].Column.Ordinal] = batch.Match(i, column);
            }

            var loaded = batch.Rows[i].Before;
            if (rows.Find(0, sample, shape.Table.Key) is { } stored && Array.Exists(shape.Set, c => stored[c.Column.Ordinal] != loaded[c.Position]))
            {
                return true;
            }
        }

        return false;
    }
}
