using Portolan.Storage;

namespace Portolan.Mapping;

/// <summary>The tables of a model. Maps that name the same table or column share it, and must agree on it.</summary>
internal sealed class TableSet(Naming naming, List<string> problems)
{
    private readonly List<Table> _tables = [];
    private readonly Dictionary<Table, Naming> _ownNamings = [];

    public IReadOnlyList<Table> All => _tables;

    /// <summary>The table of this name. A map's <paramref name="own"/> naming spells it and its columns in place of the store's.</summary>
    public Table Table(string name, string? schema, string label, Naming? own)
    {
        (name, schema) = (Spell(own, name, "table", label), schema is null ? null : Spell(own, schema, "schema", label));
        var table = _tables.Find(t => string.Equals(t.Name, name, StringComparison.OrdinalIgnoreCase) && string.Equals(t.Schema, schema, StringComparison.OrdinalIgnoreCase));
        if (table is null)
        {
            _tables.Add(table = new(name, schema) { Label = label });
        }

        if (own is not null)
        {
            _ownNamings.TryAdd(table, own);
        }

        return table;
    }

    public Column Column(Table table, string name, ColumnSpec spec, string label)
    {
        name = Spell(_ownNamings.GetValueOrDefault(table), name, "column", label);
        if (table.FindColumn(name) is not { } column)
        {
            column = table.AddColumn(name, spec.Type);
            column.Label = label;
            column.Range = spec.Codec.Range;
        }
        else if (Merge(column.Type, spec.Type) is { } merged)
        {
            column.Type = merged;
            column.Range = column.Range == spec.Codec.Range ? column.Range : null;
        }
        else
        {
            problems.Add($"{column.Label} and {label} share the column {column}, but one is {Describe(column.Type)} and the other {Describe(spec.Type)}. Give them the same type, or each its own column.");
        }

        column.UsesStoreCollation |= spec.UsesStoreCollation;
        return column;
    }

    public void SetKey(Table table, Column[] key, string label)
    {
        if (table.Key.Length == 0)
        {
            table.Key = key;
        }
        else if (key.Length != table.Key.Length || !Array.TrueForAll(key, table.Key.Contains))
        {
            problems.Add($"{table.Label} and {label} share the table {table}, but give it the keys ({Names(table.Key)}) and ({Names(key)}). Give them the same key, or each its own table.");
        }
    }

    /// <summary>The tables, each after those that it refers to unless they form a cycle.</summary>
    public List<Table> InDependencyOrder()
    {
        var (ordered, seen) = (new List<Table>(_tables.Count), new HashSet<Table>());
        _tables.ForEach(Visit);
        return ordered;

        void Visit(Table table)
        {
            if (seen.Add(table))
            {
                table.ForeignKeys.ForEach(key => Visit(key.Target));
                table.Ordinal = ordered.Count;
                ordered.Add(table);
            }
        }
    }

    public string Spell(Table table, string name) => _ownNamings.GetValueOrDefault(table, naming).Apply(name);

    private static string Names(Column[] columns) => string.Join(", ", columns.Select(c => c.Name));

    private static ColumnType? Merge(ColumnType first, ColumnType second) =>
        first.Store != second.Store ? null
        : second is { MaxLength: null, Precision: null } || first == second ? first
        : first is { MaxLength: null, Precision: null } ? second
        : null;

    private static string Describe(ColumnType type) =>
        type.MaxLength is { } length ? $"{type.Store}({length})" : type.Precision is { } precision ? $"{type.Store}({precision}, {type.Scale})" : $"{type.Store}";

    private string Spell(Naming? own, string name, string what, string label)
    {
        var spelled = (own ?? naming).Apply(name ?? "") ?? "";
        if (string.IsNullOrWhiteSpace(spelled) || spelled.Contains('\0', StringComparison.Ordinal))
        {
            problems.Add($"The {what} of {label} has a name that is empty or holds a NUL character. Give it a proper one.");
        }

        return spelled;
    }
}
