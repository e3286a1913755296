using Portolan.Mapping;
using Portolan.Storage;

namespace Portolan.Saving;

/// <summary>Ties the operations of a save together by their foreign and unique keys.</summary>
internal sealed class Dependencies
{
    private readonly Dictionary<(object Subject, Value Key), RowOperation> _inserts = [];
    private readonly Dictionary<(object Subject, Value Key), RowOperation> _releases = [];

    public static void Connect(List<RowOperation> operations)
    {
        var dependencies = new Dependencies();
        operations.ForEach(dependencies.Index);
        operations.ForEach(dependencies.Connect);
    }

    private static Value Taken(RowOperation operation, ColumnGroup group) => operation.Kind switch
    {
        WriteKind.Delete => default,
        WriteKind.Insert => Keys.Of(group.Slots, operation.Row.After),
        _ => Keys.Of(group.Slots, operation.Row.After) is var value && value != Keys.Of(group.Slots, operation.Row.Before) ? value : default,
    };

    private static Value Released(RowOperation operation, ColumnGroup group) => operation.Kind switch
    {
        WriteKind.Insert => default,
        WriteKind.Delete => Keys.Of(group.Slots, operation.Row.Before),
        _ => Keys.Of(group.Slots, operation.Row.Before) is var value && value != Keys.Of(group.Slots, operation.Row.After) ? value : default,
    };

    private void Index(RowOperation operation)
    {
        // A key that the store makes leads to its insert by itself.
        var table = operation.Table;
        if (table.IsReferredTo && Taken(operation, table.Key) is { IsNull: false } key && !(key.Reference is Change { Insert: var insert } && insert == operation))
        {
            _inserts[(table.Table, key)] = operation;
        }

        for (var i = 0; operation.Kind != WriteKind.Insert && i < table.UniqueKeys.Length; i++)
        {
            if (Released(operation, table.UniqueKeys[i]) is { IsNull: false } value)
            {
                _releases[(table.UniqueKeys[i].Subject, value)] = operation;
            }
        }
    }

    private void Connect(RowOperation operation)
    {
        foreach (var (column, at) in operation.Kind == WriteKind.Delete ? [] : operation.Table.Columns)
        {
            if (operation.Row.After[at] is { Kind: ValueKind.Pending, Reference: Change { Insert: { } insert } } && column.Fill != ColumnFill.Identity)
            {
                insert.Precede(operation, EdgeKind.NeedsRow, column.IsNullable ? [at] : []);
            }
        }

        foreach (var key in _inserts.Count + _releases.Count == 0 ? [] : operation.Table.ForeignKeys)
        {
            // A new row that replaces a removed one under the same key is the row that a new reference means.
            if (Taken(operation, key) is { IsNull: false } target && _inserts.GetValueOrDefault((key.Subject, target)) is { } insert && insert != operation)
            {
                insert.Precede(operation, EdgeKind.NeedsRow, key.Optional);
            }

            // Not every store deletes a row that refers to itself.
            if (Released(operation, key) is { IsNull: false } former && _releases.GetValueOrDefault((key.Subject, former)) is { } delete && (delete != operation || key.Optional.Length > 0))
            {
                operation.Precede(delete, EdgeKind.ReleasesRow, key.Optional);
            }
        }

        foreach (var key in _releases.Count == 0 ? [] : operation.Table.UniqueKeys)
        {
            if (Taken(operation, key) is { IsNull: false } value && _releases.GetValueOrDefault((key.Subject, value)) is { } holder)
            {
                holder.Precede(operation, EdgeKind.ReleasesValue, key.Optional);
            }
        }
    }
}
