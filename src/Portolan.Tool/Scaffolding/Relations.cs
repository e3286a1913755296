namespace Portolan.Tool;

/// <summary>A foreign key that a reference can stand for, with its columns in the order of its target's key.</summary>
internal sealed record Relation(List<LiveColumn> Columns, PlannedClass Target);

/// <summary>Turns foreign keys into references, collections and many-to-many relations.</summary>
internal sealed class Relations
{
    private readonly Scaffold _scaffold;
    private readonly Dictionary<PlannedClass, List<Relation>> _relations;

    public Relations(Scaffold scaffold)
    {
        _scaffold = scaffold;
        _relations = scaffold.Classes.ToDictionary(c => c, c => c.Table.ForeignKeys.Select(k => Resolve(c, k)).OfType<Relation>()
            .OrderBy(r => c.Table.Columns.IndexOf(r.Columns[0])).DistinctBy(r => string.Join('\0', r.Columns.Select(column => column.Name))).ToList());
    }

    /// <summary>The relations of a class. Each says whether its target's key leads back here, in which case it cannot stand in this class's key.</summary>
    public List<(Relation Relation, bool LeadsBack)> Of(PlannedClass planned) => _relations[planned].ConvertAll(r => (r, KeyReaches(r.Target, planned, [])));

    /// <summary>Takes out of the classes those whose table is only two foreign keys, which are its key, and that nothing refers to.</summary>
    public List<PlannedClass> TakeLinkTables()
    {
        var links = _scaffold.Classes.FindAll(c => _relations[c] is [var first, var second]
            && first.Columns.Count + second.Columns.Count == c.Table.Columns.Count && !first.Columns.Intersect(second.Columns).Any()
            && c.Table.Key.Count == c.Table.Columns.Count && (first.Target.Table.Schema == c.Table.Schema || second.Target.Table.Schema == c.Table.Schema)
            && !c.Table.Indexes.Exists(i => i.IsUnique && i.Columns.Count < c.Table.Columns.Count)
            && !_relations.Values.Any(all => all.Exists(r => r.Target == c)));
        _scaffold.Classes.RemoveAll(links.Contains);
        return links;
    }

    public void AddCollections(List<PlannedClass> links)
    {
        foreach (var child in _scaffold.Classes.Where(c => c.Key.Count > 0))
        {
            var references = child.Members.FindAll(m => m.Target is not null);
            foreach (var reference in references.Where(r => !child.Table.IsUniqueOn(r.Columns.Select(c => c.Name), _scaffold.Schema.ColumnNames)))
            {
                var (parent, items) = (reference.Target!, Names.Plural(child.Name));
                string[] names = references.Count(r => r.Target == parent) > 1 ? [reference.Name + items] : parent == child && reference.Name == "Parent" ? ["Children", items] : [items];
                parent.Collections.Add(new(Names.Claim(parent.Taken, [.. names, $"{names[0]}List"]), child, reference));
            }
        }

        foreach (var link in links)
        {
            // The side that leads gives the table's key its order.
            var sides = _relations[link].OrderBy(r => link.Key.IndexOf(r.Columns[0].Name)).ToList();
            AddSide(link, sides[0], sides[1]);
            AddSide(link, sides[1], sides[0]);
        }
    }

    private static void AddSide(PlannedClass link, Relation owner, Relation item)
    {
        // A link table is in the schema of the class that names it.
        if (owner.Target.Table.Schema == link.Table.Schema)
        {
            var items = Names.Plural((item.Columns is [var only] && owner.Target == item.Target ? Names.Stem(Names.Pascal(only.Name, "Column")) : null) ?? item.Target.Name);
            owner.Target.Collections.Add(new(Names.Claim(owner.Target.Taken, items, link.Name + items), item.Target, Link: new(link.Table, owner.Columns, item.Columns)));
        }
    }

    private bool KeyReaches(PlannedClass from, PlannedClass goal, HashSet<PlannedClass> seen) =>
        from == goal || (seen.Add(from) && _relations[from].Exists(r => r.Columns.TrueForAll(c => from.Key.Contains(c.Name)) && KeyReaches(r.Target, goal, seen)));

    private Relation? Resolve(PlannedClass owner, LiveForeignKey key)
    {
        var schema = _scaffold.Schema;
        var target = _scaffold.Classes.Find(c => c.Table == schema.Find(key.TargetSchema, key.Target));
        var pairs = key.Columns.Zip(key.TargetColumns).ToList();
        var columns = _scaffold.ColumnsOf(owner.Table, target?.Key.Select(k => pairs.Find(p => schema.ColumnNames.Equals(p.Second, k)).First) ?? []);
        var problem = target is null ? "its table is not mapped"
            : columns.Count != target.Key.Count || columns.Count != key.Columns.Count ? "it leads to other columns than that table's key"
            : target == owner && columns.Select(c => c.Name).SequenceEqual(owner.Key) ? "it leads to its own row"
            : columns.Zip(_scaffold.ColumnsOf(target.Table, target.Key)).Any(p => !Agree(p.First, p.Second)) ? "its type is not that of the key"
            : _scaffold.Survey.Dangling.Contains(key) ? "some of its rows lead nowhere"
            : null;
        if (problem is not null)
        {
            _scaffold.Notes.Add($"The foreign key from {owner.Table} ({string.Join(", ", key.Columns)}) to {key.Target} is mapped as plain values: {problem}.");
        }

        return problem is null ? new(columns, target!) : null;
    }

    // A SQLite column with no type takes that of its key.
    private bool Agree(LiveColumn column, LiveColumn key)
    {
        var (own, wanted) = (_scaffold.Contents[column], _scaffold.Contents[key]);
        var agrees = !column.IsComputed && _scaffold.IsComparable(column) && (own.Type!.Value.Kind == wanted.Type!.Value.Kind || (own.IsGuess && own.Note is null));
        if (agrees)
        {
            _scaffold.Contents[column] = wanted with { Note = null };
        }

        return agrees;
    }
}
