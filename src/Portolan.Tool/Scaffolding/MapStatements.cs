namespace Portolan.Tool;

/// <summary>What a class's map has to state, which is whatever the conventions would get wrong under a naming.</summary>
internal sealed class MapStatements
{
    private readonly PlannedClass _class;
    private readonly LiveSchema _schema;
    private readonly Naming _naming;

    private MapStatements(PlannedClass planned, LiveSchema schema, Naming naming) => (_class, _schema, _naming) = (planned, schema, naming);

    public static List<string> Of(PlannedClass planned, LiveSchema schema)
    {
        var map = new MapStatements(planned, schema, NamingOf(planned, schema));
        return [.. map.OfRow(), .. planned.Collections.SelectMany(map.Collection), .. map.Indexes()];
    }

    // Whichever gives the shorter map.
    private static Naming NamingOf(PlannedClass planned, LiveSchema schema) => planned.Collections.Exists(c => NeedsExactNames(c.Link))
        ? Naming.AsWritten
        : new[] { Naming.AsWritten, Naming.SnakeCase }.MinBy(naming => new MapStatements(planned, schema, naming).OfRow().Sum(s => s.Length))!;

    private static string Quote(string name, Naming naming) => naming.Apply(name) == name ? Names.Literal(name) : $"Naming.Exact({Names.Literal(name)})";

    // Either side's naming may spell a link table, so its names must come through both unchanged.
    private static bool NeedsExactNames(PlannedLink? link) =>
        link is not null && link.Table.Columns.Select(c => c.Name).Append(link.Table.Name).Any(name => Naming.SnakeCase.Apply(name) != name);

    private static string Lambdas(PlannedClass owner, IEnumerable<string> members)
    {
        var x = char.IsAsciiLetter(owner.Name[0]) ? char.ToLowerInvariant(owner.Name[0]) : 'x';
        return string.Join(", ", members.Select(member => $"{x} => {x}.{member}"));
    }

    private string Lambda(PlannedMember member) => Lambdas(_class, [member.Name]);

    private List<string> OfRow() => [.. _naming == Naming.SnakeCase ? ["map.UseNaming(Naming.SnakeCase)"] : Array.Empty<string>(), .. Table(), .. Key(), .. _class.Members.SelectMany(Member)];

    private IEnumerable<string> Table()
    {
        var table = _class.Table;
        var arguments = table.Schema is null ? Quote(table.Name) : $"{Quote(table.Name)}, {Quote(table.Schema)}";
        var isUsual = table.Schema is null && _schema.TableNames.Equals(_naming.Apply(_class.Name), table.Name);
        return table.IsView ? [$"map.View({arguments})"] : new[] { isUsual ? null : $"map.Table({arguments})", _class.Key.Count == 0 ? "map.ReadOnly()" : null }.OfType<string>();
    }

    private IEnumerable<string> Key()
    {
        var usual = _class.Members.Find(m => m.Name.Equals("Id", StringComparison.OrdinalIgnoreCase)) ?? _class.Members.Find(m => m.Name.Equals($"{_class.Name}Id", StringComparison.OrdinalIgnoreCase));
        return _class.KeyMembers switch
        {
            [] => [],
            [{ Target: null } only] when Calls(only) is var calls => only == usual && calls.Length == 0 ? [] : [$"map.Key({Lambda(only)}){calls}"],
            var several => [$"map.Key({Lambdas(_class, several.Select(m => m.Name))})"],
        };
    }

    private IEnumerable<string> Member(PlannedMember member)
    {
        if (_class.KeyMembers is [{ Target: null } key] && key == member)
        {
            return [];
        }

        var unique = _class.Indexes.Exists(i => i.IsUnique && i.Members is [var only] && only == member) ? ".Unique()" : "";
        var calls = unique.Insert(0, member.Target is null ? Calls(member)
            : member.Columns is [var column] && IsNamed(column, $"{member.Name}Id") ? ""
            : $".ForeignKey({Quote(member.Columns)})");
        return calls.Length == 0 ? [] : [$"map.{(member.Target is null ? "Member" : "References")}({Lambda(member)}){calls}"];
    }

    private IEnumerable<string> Collection(PlannedCollection collection)
    {
        var start = $"map.HasMany({Lambdas(_class, [collection.Name])})";
        if (collection.Link is var (table, owner, item))
        {
            return [$"{start}.Through({Quote(table.Name)}, {(owner.Count + item.Count == 2 ? $"{Quote(owner)}, {Quote(item)}" : $"[{Quote(owner)}], [{Quote(item)}]")})"];
        }

        // A column that is named after this class would be taken for the foreign key, even if it is not.
        var (reference, usual) = (collection.Reference!, collection.Items == _class ? "ParentId" : $"{_class.Name}Id");
        var isPlain = collection.Items.Members.Count(m => m.Target == _class) == 1 && !collection.Items.Members.Exists(m => m.Name == usual && !reference.Columns.Contains(m.Columns[0]));

        // These names are spelled by the naming of the items' map.
        return isPlain ? [] : [$"{start}.ForeignKey({string.Join(", ", reference.Columns.Select(c => Quote(c.Name, NamingOf(collection.Items, _schema))))})"];
    }

    private IEnumerable<string> Indexes() => _class.Indexes.Where(i => !i.IsUnique || i.Members.Count > 1)
        .Select(i => $"map.{(i.IsUnique ? "Unique" : "Index")}({Lambdas(_class, i.Members.Select(m => m.Name))})");

    private string Calls(PlannedMember member) =>
        string.Concat(member.Facets.Select(f => $".{f}").Prepend(IsNamed(member.Columns[0], member.Name) ? "" : $".Column({Quote(member.Columns)})"));

    private bool IsNamed(LiveColumn column, string usual) => _schema.ColumnNames.Equals(_naming.Apply(usual), column.Name);

    private string Quote(List<LiveColumn> columns) => string.Join(", ", columns.Select(c => Quote(c.Name)));

    private string Quote(string name) => Quote(name, _naming);
}
