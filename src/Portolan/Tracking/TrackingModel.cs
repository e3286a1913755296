using Portolan.Mapping;
using Portolan.Storage;

namespace Portolan.Tracking;

/// <summary>What the trackers of one store share. Each part is worked out on first use; racing threads get equal results.</summary>
internal sealed class TrackingModel(Model model)
{
    private readonly SnapshotFormat?[] _formats = new SnapshotFormat?[model.Layouts.Count];
    private readonly RowLayout[]?[] _readers = new RowLayout[]?[model.Tables.Count];

    public Model Model => model;

    public SnapshotFormat FormatOf(RowLayout layout) => _formats[layout.Index] ??= new(layout);

    /// <summary>The hierarchies whose objects show rows of a table, themselves or through plain members.</summary>
    public RowLayout[] ReadersOf(Table table) => _readers[table.Ordinal] ??= FindReaders(table);

    private RowLayout[] FindReaders(Table table)
    {
        HashSet<RowLayout> readers = [.. model.Layouts.Where(l => l.Parts.Exists(p => p.Table == table))];
        for (var count = -1; count != readers.Count;)
        {
            count = readers.Count;
            readers.UnionWith([.. model.Layouts.Where(l => l.Relations.Exists(Reads))]);
        }

        return [.. readers];

        bool Reads(RelationMember relation) => !relation.IsLazy && relation switch
        {
            ReferenceMember reference => readers.Contains(reference.Target.Layout),
            CollectionMember items => readers.Contains(items.Target.Layout) || items.Through?.Table == table,
            _ => false,
        };
    }
}
