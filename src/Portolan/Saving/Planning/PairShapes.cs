using Portolan.Storage;

namespace Portolan.Saving;

/// <summary>The writes of a link table. Its rows are laid out by <see cref="Column.Ordinal"/>.</summary>
internal sealed class PairShapes(Table table, Column[] side)
{
    private WriteShape? _link;
    private WriteShape? _unlink;

    /// <summary>Deletes every pair of one object of this side.</summary>
    public WriteShape UnlinkAll { get; } = new(WriteKind.Unlink, table, [], Place(side), []);

    public WriteShape Link(Column[] otherSide) => _link ??= new(WriteKind.Link, table, Place([.. side, .. otherSide]), [], []);

    public WriteShape Unlink(Column[] otherSide) => _unlink ??= new(WriteKind.Unlink, table, [], Place([.. side, .. otherSide]), []);

    private static RowColumn[] Place(Column[] columns) => [.. columns.Distinct().OrderBy(c => c.Ordinal).Select(c => new RowColumn(c, c.Ordinal))];
}
