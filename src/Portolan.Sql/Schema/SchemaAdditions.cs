namespace Portolan.Sql;

/// <summary>Works out the statements that add what a database lacks.</summary>
internal static class SchemaAdditions
{
    public static List<string> Statements(IReadOnlyList<Table> tables, Dialect dialect)
    {
        var (live, writer) = (dialect.Live, dialect.Schema);
        var owned = tables.Where(t => !t.IsView && live.Find(t) is not { IsView: true }).ToList();
        var schemas = owned.Select(t => t.Schema).OfType<string>().Distinct().Where(s => s != live.DefaultSchema && !live.Tables.Any(t => t.Schema == s));
        List<string> statements = [.. schemas.Select(writer.CreateNamespace).OfType<string>()];
        List<string> foreignKeys = [];
        var names = live.Tables.SelectMany(t => t.Indexes).Select(i => i.Name).ToHashSet(StringComparer.OrdinalIgnoreCase);
        foreach (var table in owned)
        {
            var existing = live.Find(table);
            var missing = table.Columns.FindAll(c => live.Find(c) is null && writer.Stores(c));
            statements.AddRange(existing is null ? [writer.CreateTable(table)] : missing.SelectMany(c => writer.AddColumn(c, Fill(c, writer))));
            statements.AddRange(writer.Indexes(table).Where(i => !IsCovered(i, table, live)).Select(i => writer.CreateIndex(table, i, FreeName(table, i, names))));

            // Rows that are there may break a constraint on old columns, so only new columns get one.
            foreignKeys.AddRange(table.ForeignKeys
                .Where(k => !writer.DeclaresForeignKeys && owned.Contains(k.Target) && k.Columns.Any(missing.Contains))
                .Select(k => writer.AddForeignKey(table, k)));
        }

        return [.. statements, .. foreignKeys];
    }

    /// <summary>Whether the key or an index does the work of a mapped index: the same columns if it is unique, or else the same first ones.</summary>
    public static bool IsCovered(TableIndex index, Table table, LiveSchema live) =>
        live.Find(table) is { } existing
            ? Covers(new LiveIndex("", existing.Key, IsUnique: true), index, live) || existing.Indexes.Exists(i => Covers(i, index, live))
            : Covers(new LiveIndex("", [.. table.Key.Select(c => c.Name)], IsUnique: true), index, live);

    public static bool Covers(LiveIndex existing, TableIndex index, LiveSchema live)
    {
        var wanted = index.Columns.Select(c => c.Name);
        return !existing.IsPartial && (index.IsUnique
            ? existing.IsUnique && existing.Columns.ToHashSet(live.ColumnNames).SetEquals(wanted)
            : existing.Columns.Take(index.Columns.Length).SequenceEqual(wanted, live.ColumnNames));
    }

    /// <summary>The index's usual name, or that with a number where it is taken.</summary>
    public static string FreeName(Table table, TableIndex index, HashSet<string> taken)
    {
        var usual = SchemaWriter.IndexName(table, index);
        var name = usual;
        for (var n = 2; !taken.Add(name); n++)
        {
            name = $"{usual[..2]}{n}{usual[2..^(usual.Length > 60 ? 3 : 0)]}";
        }

        return name;
    }

    /// <summary>Whether rows that are there need a value for the column from somewhere.</summary>
    public static bool NeedsValue(Column column) => !column.IsNullable && column.Fill is ColumnFill.None;

    // Rows that are there get what a new object's field starts with.
    private static string? Fill(Column column, SchemaWriter writer) => !NeedsValue(column) ? null : writer.Constant(column, column.Type.Kind switch
    {
        _ when !column.Initial.IsNull => column.Initial,
        ValueKind.Text => Value.Of(column.Type.Store == StoreType.Json ? "null" : ""),
        ValueKind.Binary => Value.Of(Array.Empty<byte>()),
        var kind => new Value(kind, 0),
    });
}
