using Portolan.Storage;

namespace Portolan.Copying;

/// <summary>How one table is copied.</summary>
/// <param name="Columns">The columns that are written.</param>
/// <param name="Late">Those that refer to rows which come later. They are inserted as null, and set once every row is there.</param>
/// <param name="Deferred">Foreign keys that also lead to later rows, but allow no null.</param>
internal sealed record TableCopy(ColumnPair[] Columns, ColumnPair[] Late, ForeignKey[] Deferred)
{
    public Table From => Columns[0].From.Table;

    public Table To => Columns[0].To.Table;

    /// <summary>Puts each table after those that it refers to, and breaks a cycle at an optional link where it has one.</summary>
    public static List<TableCopy> Plan(List<ColumnPair> pairs)
    {
        var waiting = pairs.GroupBy(p => p.To.Table).ToDictionary(g => g.Key, g => g.ToArray());
        List<TableCopy> copies = [];
        while (waiting.Count > 0)
        {
            var table = waiting.Keys.MinBy(t => (Unmet(t).Count(k => k.Target != t && IsRequired(k)), Unmet(t).Count(k => k.Target != t), t.Ordinal))!;
            var columns = waiting[table];
            if (Array.Find(columns, c => c.From.Table != columns[0].From.Table) is { } stray)
            {
                throw new MappingException($"The target keeps in {table} what the source keeps in {columns[0].From.Table} and {stray.From.Table}. Give both stores the same maps.");
            }

            copies.Add(new(columns, Array.FindAll(columns, c => c.To.IsNullable && Unmet(table).Any(k => k.Columns.Contains(c.To))), [.. Unmet(table).Where(IsRequired)]));
            waiting.Remove(table);
        }

        return copies;

        IEnumerable<ForeignKey> Unmet(Table table) => table.ForeignKeys.Where(k => waiting.ContainsKey(k.Target));
    }

    /// <summary>Reads some columns of every row that meets a condition, in key order.</summary>
    public Select Read(IEnumerable<ColumnPair> columns, Func<TableSource, Scalar>? where = null)
    {
        var source = new TableSource(From);
        return new() { From = source, Where = where?.Invoke(source), Outputs = [.. columns.Select(c => source[c.From])], OrderBy = [.. From.Key.Select(c => new Ordering(source[c]))] };
    }

    private static bool IsRequired(ForeignKey key) => !Array.Exists(key.Columns, c => c.IsNullable);
}
