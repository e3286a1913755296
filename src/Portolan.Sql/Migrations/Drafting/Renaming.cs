namespace Portolan.Sql;

/// <summary>Applies declared renames to the tables that the earlier migrations left.</summary>
internal static class Renaming
{
    /// <summary>Changes <paramref name="before"/>, and gives the statements. What cannot be renamed joins <paramref name="problems"/>.</summary>
    public static List<string> Apply(List<TableState> before, List<Table> tables, IDictionary<string, string> renames, ChangeWriter writer, List<string> problems)
    {
        List<string> statements = [];
        var waiting = renames.OrderByDescending(r => before.Exists(t => t.ToString() == r.Key)).Select(r => (From: r.Key, To: NewName(r.Key, r.Value, tables))).ToList();

        // One rename may free the name that another takes.
        for (var count = -1; count != waiting.Count;)
        {
            count = waiting.Count;
            waiting = [.. waiting.Where(r => !TryRename(r.From, r.To))];
        }

        problems.AddRange(waiting.Select(r => before.Find(t => t.ToString() == r.From) is { } old && tables.Exists(t => t.Schema != old.Schema && (t.ToString() == r.To || t.Name == r.To))
            ? $"{r.From} cannot be renamed to {r.To}, which is in another schema. Have the file written as a drop and an add, and put your server's statement for the move in their place."
            : $"{r.From} cannot be renamed to {r.To}: the earlier migrations must have the first, and only the maps the second. Write a column as Table.Column, with its table's new name."));
        return statements;

        bool TryRename(string from, string to)
        {
            if (before.Find(t => t.ToString() == from) is { } old && old with { Name = to } is var renamed
                && tables.Exists(t => t.Schema == old.Schema && t.Name == to) && !before.Exists(t => t.ToString() == renamed.ToString()))
            {
                before[before.IndexOf(old)] = renamed;
                before.ForEach(t => Replace(t.ForeignKeys, k => k.Target == from ? k with { Target = renamed.ToString() } : k));
                statements.AddRange(writer.RenameTable(old, to));
                return true;
            }

            if (before.Find(t => t.Columns.Exists(c => $"{t}.{c.Name}" == from)) is { } table
                && tables.Exists(t => t.ToString() == table.ToString() && t.Columns.Exists(c => c.Name == to)) && !table.Columns.Exists(c => c.Name == to))
            {
                var name = from[(table.ToString().Length + 1)..];
                Replace(table.Columns, c => c.Name == name ? c with { Name = to } : c);
                foreach (var names in table.Indexes.Select(i => i.Columns).Concat(table.ForeignKeys.Select(k => k.Columns)).Append(table.Key))
                {
                    Replace(names, n => n == name ? to : n);
                }

                statements.Add(writer.RenameColumn(table, name, to));
                return true;
            }

            return false;
        }
    }

    // The new name may repeat the table or schema of the old.
    private static string NewName(string from, string given, List<Table> tables)
    {
        var prefix = from[..(from.LastIndexOf('.') + 1)];
        return given.StartsWith(prefix, StringComparison.Ordinal) && !tables.Exists(t => t.Name == given || t.Columns.Exists(c => c.Name == given)) ? given[prefix.Length..] : given;
    }

    private static void Replace<T>(List<T> items, Func<T, T> change)
    {
        for (var i = 0; i < items.Count; i++)
        {
            items[i] = change(items[i]);
        }
    }
}
