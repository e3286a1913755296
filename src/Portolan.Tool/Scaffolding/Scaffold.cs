namespace Portolan.Tool;

/// <summary>Decides which classes a database gets. It does no I/O and writes no code.</summary>
internal sealed class Scaffold
{
    public Scaffold(LiveSchema schema, Survey survey)
    {
        (Schema, Survey) = (schema, survey);
        foreach (var table in schema.Tables)
        {
            AddClass(table);
        }

        var relations = new Relations(this);
        var (scalars, links) = (new Scalars(this), relations.TakeLinkTables());
        foreach (var planned in Classes)
        {
            Members.Add(planned, relations.Of(planned), scalars, this);
        }

        relations.AddCollections(links);
    }

    public LiveSchema Schema { get; }

    public Survey Survey { get; }

    public Dictionary<LiveColumn, Contents> Contents => Survey.Contents;

    public List<PlannedClass> Classes { get; } = [];

    public List<PlannedEnum> Enums { get; } = [];

    /// <summary>The array types, each with the name of its JSON contract.</summary>
    public SortedDictionary<string, string> Arrays { get; } = new(StringComparer.Ordinal);

    /// <summary>What was left out, or mapped otherwise than it is declared.</summary>
    public List<string> Notes { get; } = [];

    /// <summary>The names of types. Case does not tell them apart, since it does not tell files apart everywhere.</summary>
    public HashSet<string> Taken { get; } = new(ClrTypes.Reserved, StringComparer.OrdinalIgnoreCase);

    public List<LiveColumn> ColumnsOf(LiveTable table, IEnumerable<string?> names) => [.. names.Select(name => Schema.Find(table, name ?? "")).OfType<LiveColumn>()];

    /// <summary>Whether a column can be part of a key or an index of a map.</summary>
    public bool IsComparable(LiveColumn column) => Contents[column] is { Dimensions: 0, IsOpaque: false, Type.Store: not StoreType.Json };

    private void AddClass(LiveTable table)
    {
        // To the maps, names that differ only in case are one name.
        if (Classes.Find(c => c.Table.ToString().Equals(table.ToString(), StringComparison.OrdinalIgnoreCase)) is { } namesake)
        {
            Notes.Add($"{table} is left out: its name differs only in case from {namesake.Table}. Rename one of the two.");
            return;
        }

        foreach (var column in table.Columns.Except(table.Columns.OrderBy(c => !table.Key.Contains(c.Name)).DistinctBy(c => c.Name, StringComparer.OrdinalIgnoreCase)))
        {
            Contents[column] = new(null, "has a name that differs only in case from another column's");
        }

        if (!table.Columns.Exists(c => Contents[c].Type is not null))
        {
            Notes.Add($"{table} is left out: none of its columns has a type that can be mapped.");
            return;
        }

        var key = table.IsView ? null : table.Indexes.Where(i => i is { IsUnique: true, IsPartial: false } && ColumnsOf(table, i.Columns).Count(c => !c.IsNullable) == i.Columns.Count)
            .Select(i => ColumnsOf(table, i.Columns)).Prepend(Survey.WithNullKeys.Contains(table) ? [] : ColumnsOf(table, table.Key))
            .FirstOrDefault(columns => columns.Count > 0 && columns.TrueForAll(c => IsComparable(c) && !c.IsComputed && Contents[c].Type!.Value.Kind != ValueKind.Real));
        if (key is null && !table.IsView)
        {
            Notes.Add(Survey.WithNullKeys.Contains(table)
                ? $"{table} has rows whose key is null, so its map is read-only. Give them keys, and scaffold it again."
                : $"{table} has no key{(table.Key.Count > 0 ? " that can be mapped" : "")}, so its map is read-only. Give it a key to save to it.");
        }

        var plain = Names.Pascal(table.Name, "Table");
        var singular = Names.Singular(plain);
        string[] wanted = [singular, table.Schema is null ? $"{singular}Row" : Names.Pascal(table.Schema, "Schema") + singular];
        string name;
        do
        {
            name = Names.Claim(Taken, wanted);
        }
        while (!Taken.Add($"{name}Map"));
        Classes.Add(new PlannedClass(table, name, key?.ConvertAll(c => c.Name) ?? []));
    }
}
